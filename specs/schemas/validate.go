package schemas

import (
	"bytes"
	"errors"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"

	"github.com/keystone-conformance/keystone-conformance/internal/bodylimit"
	"github.com/keystone-conformance/keystone-conformance/internal/textfile"
	"github.com/keystone-conformance/keystone-conformance/reports"
	"github.com/keystone-conformance/keystone-conformance/xsd"
)

// MaxSize is the size in bytes of the largest body that is judged.
const MaxSize = bodylimit.Size

// Finding is what Validate makes of a body. The body is valid if there are no violations.
type Finding struct {
	// Schema names the schema that the body was judged by. It is empty if none could be chosen.
	Schema     string
	Violations []string
	// Note says what had to be assumed, since the request is not known.
	Note string
	// Warnings are violations that a ruling allows, since a reference server had them.
	Warnings []string
}

const refreshNote = "an access body with no user is taken as the reply to a refresh, the only one that may omit it"

var candidates = map[reports.Profile][]Schema{
	reports.OpenStackV3: {V3Token, V3Fault, V3Versions, V3Version, V3Projects, V3Domains, V3Catalog, V3System},
	reports.OpenStackV2: {V2Access, V2Fault, V2Tenants, V2Endpoints, V3Versions, V2Version, V2Extensions},
	reports.HPV2:        {HPV2Access, HPFault},
	reports.HPV3:        {HPV3Token, HPV3Projects, HPV3Project, HPFault},
}

// Validate judges a saved JSON or XML body by the schema of the profile that has the body's root. The body may have
// a byte order mark, be in UTF-16 or a declared XML encoding, and start with blank lines.
//
// A malformed body is a violation. The error is for an unknown profile, and for a body past the limits on size and
// nesting.
func Validate(profile reports.Profile, body []byte) (Finding, error) {
	schemas, ok := candidates[profile]
	if !ok {
		return Finding{}, fmt.Errorf("unknown profile %q: choose from %v", profile, reports.Profiles())
	}
	if len(body) > MaxSize {
		return Finding{}, bodylimit.ErrSize
	}
	finding, err := validateSaved(schemas, body)
	if err != nil && !errors.Is(err, bodylimit.ErrExceeded) {
		return Finding{Violations: []string{err.Error()}}, nil
	}
	return finding, err
}

// The blank lines move behind the declaration, so that line numbers stay true.
var lateDeclaration = regexp.MustCompile(`^(\s+)(<\?xml\s[^>]*>)`)

func validateSaved(schemas []Schema, body []byte) (Finding, error) {
	startsWith := func(text []byte, prefix string) bool { return bytes.HasPrefix(bytes.TrimSpace(text), []byte(prefix)) }
	declarationFirst := func(text []byte) []byte { return lateDeclaration.ReplaceAll(text, []byte("$2$1")) }
	if startsWith(body, "<") && !bytes.Contains(body, []byte{0}) {
		return validateXML(schemas, declarationFirst(body))
	}
	text, err := textfile.Decode("body", body)
	switch {
	case err != nil:
		return Finding{}, err
	case startsWith(text, "HTTP/"):
		return Finding{}, errors.New("the file starts with HTTP headers: save the body alone")
	case startsWith(text, "<"):
		// The text is UTF-8 by now, whatever it declares, and the mark says so.
		return validateXML(schemas, append([]byte("\uFEFF"), declarationFirst(text)...))
	}
	return validateJSON(schemas, text)
}

func validateJSON(schemas []Schema, text []byte) (Finding, error) {
	doc, err := parseJSON(text)
	if err != nil {
		return Finding{}, err
	}
	object, _ := doc.value.(map[string]any)
	schema, err := choose(schemas, slices.Collect(maps.Keys(object)))
	if err != nil {
		return Finding{}, err
	}
	access, isObject := object["access"].(map[string]any)
	_, hasUser := access["user"]
	k, note := allowForRefresh(schema, isObject && !hasUser)
	return schema.tolerating(text, Finding{Schema: k.name, Violations: k.checkJSON(doc), Note: note}), nil
}

func validateXML(schemas []Schema, text []byte) (Finding, error) {
	doc, err := xsd.Parse(text)
	if err != nil {
		return Finding{}, err
	}
	roots := []string{doc.Root().Local}
	if roots[0] == "projects" {
		roots = append(roots, "ArrayList") // HP documents the root of its project list for JSON alone
	}
	schema, err := choose(schemas, roots)
	if err != nil {
		return Finding{}, err
	}
	k, note := allowForRefresh(schema, !doc.HasChild("user"))
	if k.namespace == undocumented {
		note = "the XML form of this reply is undocumented, so it has only to be well-formed"
	}
	return schema.tolerating(text, Finding{Schema: k.name, Violations: k.checkXML(doc), Note: note}), nil
}

func allowForRefresh(schema Schema, lacksUser bool) (k kind, note string) {
	if schema == HPV2Access && lacksUser {
		return kinds[HPV2Refresh], refreshNote
	}
	return kinds[schema], ""
}

// choose picks the schema whose root is among names. A root in the wrong case will do, since the schema then says
// what is wrong with it.
func choose(schemas []Schema, names []string) (Schema, error) {
	var roots []string
	var nearly Schema
	for _, schema := range schemas {
		for _, root := range kinds[schema].roots {
			if slices.Contains(names, root) {
				return schema, nil
			}
			if slices.ContainsFunc(names, func(name string) bool { return strings.EqualFold(name, root) }) {
				nearly = schema
			}
			roots = append(roots, root)
		}
	}
	if nearly == 0 {
		return 0, errors.New("no reply of this profile has such a root; they have " + strings.Join(roots, ", "))
	}
	return nearly, nil
}
