package schemas

import (
	"bytes"
	"regexp"
	"slices"
	"time"

	"github.com/keystone-conformance/keystone-conformance/specs/internal/raw"
	"github.com/keystone-conformance/keystone-conformance/xsd"
)

// olderForm is a way in which a release of Keystone departs from a schema. For v2.0 that release is 2011.3, the server
// that the document describes.
type olderForm struct {
	schemas []Schema
	// violation matches what the schema says of the form.
	violation *regexp.Regexp
	// isIn tells a body that has the form from any other that draws the same violation.
	isIn func(schema Schema, body []byte) bool
}

var olderForms = []olderForm{
	{
		// Keystone 22 writes the time so when the credential's own expiry cuts the token short.
		schemas:   []Schema{V3Token},
		violation: regexp.MustCompile(`^\$\.token\.expires_at: must be an RFC 3339 time$`),
		isIn: func(_ Schema, body []byte) bool {
			token := raw.ParseJSON(body).At("token")
			_, err := time.Parse("2006-01-02T15:04:05", token.At("expires_at").Text())
			return err == nil && token.At("application_credential").Exists()
		},
	},
	{
		schemas:   []Schema{V2Access},
		violation: regexp.MustCompile(`^\W+access\Wtoken\W+expires: must be an RFC 3339 time$`),
		isIn: func(_ Schema, body []byte) bool {
			_, err := time.Parse("2006-01-02T15:04:05", parseEither(body).At("access.token.expires").Text())
			return err == nil
		},
	},
	{
		schemas:   []Schema{V2Access},
		violation: regexp.MustCompile(`^\W+access\Wuser\W+name: is required$`),
		isIn:      func(_ Schema, body []byte) bool { return parseEither(body).At("access.user.username").Text() != "" },
	},
	{
		schemas:   []Schema{V2Tenants},
		violation: regexp.MustCompile(`^\$\.tenants: must be array, not object$`),
		isIn:      func(_ Schema, body []byte) bool { return raw.ParseJSON(body).At("tenants.values").Exists() },
	},
	{
		schemas:   []Schema{V2Extensions},
		violation: regexp.MustCompile(`^\$\.extensions\.values\[[\d*]+\]\.\w+: is required$`),
		isIn: func(_ Schema, body []byte) bool {
			isBare := func(item raw.Node) bool { return !item.At("extension").Exists() }
			return !slices.ContainsFunc(raw.ParseJSON(body).All("extensions.values"), isBare)
		},
	},
	{
		schemas:   []Schema{V2Version, V2Extensions},
		violation: regexp.MustCompile(`^/\w+: must be in the namespace `),
		isIn:      isValidWith("http://docs.openstack.org/common/api/v2.0", xsd.Common),
	},
	{
		schemas:   []Schema{V2Fault},
		violation: regexp.MustCompile(`^(\$: must have exactly one|\$\.IdentityFault: |/: the root must be )`),
		isIn:      isValidWith("IdentityFault", "identityFault"),
	},
}

// isValidWith recognises a body whose only flaw is one name.
func isValidWith(older, usual string) func(Schema, []byte) bool {
	return func(schema Schema, body []byte) bool {
		renamed := bytes.ReplaceAll(body, []byte(older), []byte(usual))
		return !bytes.Equal(renamed, body) && (len(schema.CheckJSON(renamed)) == 0 || len(schema.CheckXML(renamed)) == 0)
	}
}

func parseEither(body []byte) raw.Node {
	if node := raw.ParseJSON(body); node.Exists() {
		return node
	}
	return raw.ParseXML(body)
}

// Tolerates reports whether a violation that the schema found in the body is one that a ruling lets off with a warning.
func (s Schema) Tolerates(body []byte, violation string) bool {
	return slices.ContainsFunc(olderForms, func(form olderForm) bool {
		return slices.Contains(form.schemas, s) && form.violation.MatchString(violation) && form.isIn(s, body)
	})
}

// tolerating moves the tolerated violations of a finding to its warnings.
func (s Schema) tolerating(body []byte, finding Finding) Finding {
	violations := finding.Violations
	finding.Violations = nil
	for _, violation := range violations {
		if s.Tolerates(body, violation) {
			finding.Warnings = append(finding.Warnings, violation)
		} else {
			finding.Violations = append(finding.Violations, violation)
		}
	}
	return finding
}
