package xsd

import (
	"encoding/xml"
	"fmt"
	"regexp"
	"slices"
	"strings"
)

// Validate returns every violation of the schema of the root's namespace, each with its path and in document
// order, or nil if there is none.
func (d *Document) Validate() []string { return d.ValidateAs(d.root.name.Local) }

// ValidateAs is Validate, with the root judged by the declaration of another element.
func (d *Document) ValidateAs(declaration string) []string {
	if schemas[d.root.name.Space] == nil {
		return []string{fmt.Sprintf("/: there is no schema for the namespace %.64q", d.root.name.Space)}
	}
	found := findings{}
	found.validate(d.root, declaration)
	found.checkBeyondSchema(d.root)
	if len(found) == 0 {
		return nil
	}
	var violations []string
	path := paths(d.root)
	for e := range d.root.all() {
		slices.Sort(found[e])
		for _, finding := range slices.Compact(found[e]) {
			violations = append(violations, path[e]+finding)
		}
	}
	return violations
}

// findings holds the violations of each element, less its path: ": …" or "/@attribute: …".
type findings map[*element][]string

func (f findings) add(e *element, attribute, message string) {
	if attribute != "" {
		attribute = "/@" + attribute
	}
	f[e] = append(f[e], attribute+": "+message)
}

const (
	unexpected = "is not expected here"
	undeclared = "is not a documented element"
)

// validate has libxml2 judge e. At a misplaced element it gives up on the parent, so that element and the ones
// after it are then judged one by one.
func (f findings) validate(e *element, declaration string) {
	s := schemas[e.name.Space]()
	var text listing
	text.write(e, declaration)
	for _, fault := range s.validate(text.Bytes()) {
		at := text.at(fault.line)
		attribute, message := s.reword(fault.message)
		f.add(at, attribute, message)
		if at == e || !strings.HasPrefix(message, unexpected) {
			continue
		}
		for _, skipped := range at.parent.children[slices.Index(at.parent.children, at):] {
			if skipped.name.Space == e.name.Space {
				f.validate(skipped, skipped.name.Local)
			}
		}
	}
}

// checkBeyondSchema applies the rules that a self-contained XSD 1.0 file cannot state.
func (f findings) checkBeyondSchema(e *element) {
	spellings := schemas[e.name.Space]().spellings
	for _, a := range e.attributes {
		if proper, known := spellings[strings.ToLower(a.Name.Local)]; known && proper != a.Name.Local {
			f.add(e, a.Name.Local, "is a documented attribute in the wrong case")
		}
	}
	f.checkScope(e)
	for _, child := range e.children {
		switch {
		case child.name.Space == e.name.Space:
			f.checkBeyondSchema(child)
		case child.name.Space == Atom && strings.EqualFold(child.name.Local, "link"):
			f.validate(child, child.name.Local)
			f.checkBeyondSchema(child)
		case child.name.Space == IdentityV2, child.name.Space == IdentityV3:
			f.add(child, "", "must be in the namespace "+e.name.Space)
		}
	}
}

// checkScope requires an element that may be empty to be complete if it is not.
func (f findings) checkScope(e *element) {
	if !slices.Contains([]string{"tenant", "project", "domain"}, e.name.Local) {
		return
	}
	_, hasID := e.attribute("id")
	_, hasName := e.attribute("name")
	if !hasID && !hasName && (e.parent == nil || e.parent.name.Local == "token") {
		return
	}
	if !hasID {
		f.add(e, "id", "is required")
	}
	if !hasName {
		f.add(e, "name", "is required")
	}
	isDomain := func(child *element) bool { return child.name == xml.Name{Space: e.name.Space, Local: "domain"} }
	if e.name.Local == "project" && !slices.ContainsFunc(e.children, isDomain) {
		f.add(e, "", "lacks the child domain")
	}
}

var (
	subject          = regexp.MustCompile(`(?s)^Element '[^']*'(?:, attribute '([^']*)')?: (.*)`)
	missingAttribute = regexp.MustCompile(`^The attribute '(.*)' is required`)
	badValue         = regexp.MustCompile(`(?s)(?:by the pattern|of the atomic type) '(?:\{[^']*\}|xs:)?([^']*)'\.$`)
	fixedValue       = regexp.MustCompile(`fixed value constraint '([^']*)'\.$`)
	expectedElement  = regexp.MustCompile(`\}([\w-]+)[, ]`)
)

// reword turns a message of libxml2 into a short one that quotes no value, which might be long or secret.
func (s *schema) reword(original string) (attribute, message string) {
	parts := subject.FindStringSubmatch(original)
	if parts == nil {
		return "", printable(original)
	}
	attribute, message = parts[1], parts[2]
	if match := badValue.FindStringSubmatch(message); match != nil {
		if expectation, ok := s.expectations[match[1]]; ok {
			return attribute, "must be " + expectation
		}
		return attribute, "must be of the type " + match[1]
	}
	if match := fixedValue.FindStringSubmatch(message); match != nil {
		return attribute, "must be " + match[1]
	}
	if match := missingAttribute.FindStringSubmatch(message); match != nil {
		return match[1], "is required"
	}
	var expected []string
	for _, match := range expectedElement.FindAllStringSubmatch(message, -1) {
		expected = append(expected, match[1])
	}
	switch {
	case strings.HasPrefix(message, "This element is not expected") && len(expected) > 0:
		return "", unexpected + "; expected " + strings.Join(expected, " or ")
	case strings.HasPrefix(message, "This element is not expected"):
		return "", unexpected
	case strings.HasPrefix(message, "Missing child"):
		return "", "lacks the child " + strings.Join(expected, " or ")
	case strings.HasPrefix(message, "No matching global declaration"):
		return "", undeclared
	case strings.HasPrefix(message, "Character content"):
		return "", "must not hold text"
	}
	return attribute, printable(message)
}
