package check

import (
	"regexp"
	"slices"
	"strings"

	"github.com/keystone-conformance/keystone-conformance/specs/internal/raw"
	"github.com/keystone-conformance/keystone-conformance/specs/schemas"
)

// violation is one way in which a reply breaks its shape.
type violation struct {
	// text has [*] for each index, so that a flaw in every item of a list reads the same.
	text string
	// schema is zero for a violation in Content-Type or Content-Encoding.
	schema schemas.Schema
	// tolerated violations only warn.
	tolerated bool
	// path holds the names that lead to the flawed value, in lower case. It is nil if no value is flawed, and empty
	// if the whole body is.
	path []string
}

var (
	listIndex = regexp.MustCompile(`\[\d+\]`)
	pathStep  = regexp.MustCompile(`\["[^"]*"\]|[^$./@\[\]*]+`)
)

// bodyViolation reads a message of the schemas, which starts with a JSONPath or an XPath.
func bodyViolation(schema schemas.Schema, message string) violation {
	v := violation{text: listIndex.ReplaceAllString(message, "[*]"), schema: schema}
	if path, problem, found := strings.Cut(v.text, ": "); found && strings.IndexAny(path, "$/") == 0 {
		// An XML element that stands where another was expected says that its parent may lack that one.
		if strings.HasPrefix(problem, "is not expected here; expected") {
			path = path[:strings.LastIndex(path, "/")]
		}
		v.path = []string{}
		for _, name := range pathStep.FindAllString(strings.ToLower(path), -1) {
			v.path = append(v.path, strings.Trim(name, `[]"`))
		}
	}
	return v
}

// spoils reports whether the violation leaves a spec without the value that it read at a path.
func (v violation) spoils(path []string, value raw.Node, whole bool) bool {
	shared := min(len(path), len(v.path))
	switch {
	case v.path == nil || v.tolerated || !slices.Equal(path[:shared], v.path[:shared]):
		return false
	case len(v.path) < len(path):
		return !value.Exists()
	case len(v.path) > len(path):
		return whole
	}
	return value.Time().IsZero() // a time that could be read is as good as any
}

// At is the value at a path in the body.
func (r *Reply) At(path string) raw.Node {
	value := r.Node.At(path)
	// A spec takes the root only to read on from there.
	r.noteRead(path, value, strings.Contains(path, "."))
	return value
}

// All is the list at a path in the body.
func (r *Reply) All(path string) []raw.Node {
	r.noteRead(path, r.Node.At(path), true)
	return r.Node.All(path)
}

// noteRead remembers that the spec has read a flawed value, which explains the failure of its next assertion.
func (r *Reply) noteRead(path string, value raw.Node, whole bool) {
	if r.session == nil || r.session.running == nil || len(r.violations) == 0 {
		return
	}
	names := strings.FieldsFunc(strings.ToLower(path), func(c rune) bool { return c == '.' })
	for i := range r.violations {
		if r.violations[i].spoils(names, value, whole) {
			r.session.running.flawRead = &r.violations[i]
			return
		}
	}
}
