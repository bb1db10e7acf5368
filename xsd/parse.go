// Package xsd validates XML replies with libxml2, against the project's own XSD 1.0 schemas.
//
// The schemas are embedded and import nothing, and a document with a DOCTYPE is refused before libxml2 sees it, so
// no file is read or written and nothing is fetched. The package needs cgo, and is safe for concurrent use.
package xsd

import (
	"bytes"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/keystone-conformance/keystone-conformance/internal/bodylimit"
)

var errDoctype = errors.New("a DOCTYPE is not allowed")

// Document is a well-formed XML document.
type Document struct{ root *element }

// Root is the name of the document's root element.
func (d *Document) Root() xml.Name { return d.root.name }

// HasChild reports whether the root has a child of that name in its own namespace.
func (d *Document) HasChild(name string) bool {
	return slices.ContainsFunc(d.root.children, func(child *element) bool {
		return child.name == xml.Name{Space: d.root.name.Space, Local: name}
	})
}

// Parse reads a document in UTF-8, UTF-16 or the encoding that it declares.
func Parse(body []byte) (*Document, error) {
	if len(body) > bodylimit.Size {
		return nil, bodylimit.ErrSize
	}
	text, err := toUTF8(body)
	if err != nil {
		return nil, err
	}
	root, err := readTree(text)
	if err != nil {
		return nil, err
	}
	// encoding/xml lets some faults through, such as a late declaration or attributes with no space between them.
	if !wellFormed(text) {
		return nil, errors.New("not well-formed XML: check the declaration, which must come first, and the attributes")
	}
	return &Document{root}, nil
}

func readTree(text []byte) (*element, error) {
	decoder := xml.NewDecoder(bytes.NewReader(text))
	tree := treeBuilder{declared: map[string]bool{"": true, "xmlns": true, "http://www.w3.org/XML/1998/namespace": true}}
	for {
		token, err := decoder.Token()
		if err == nil {
			err = tree.add(token)
		}
		var syntax *xml.SyntaxError
		switch {
		case err == nil:
			continue
		case errors.Is(err, io.EOF) && tree.root != nil:
			return tree.root, nil
		case errors.Is(err, io.EOF):
			return nil, errors.New("the body has no XML element")
		case errors.Is(err, bodylimit.ErrExceeded), errors.Is(err, errDoctype):
			return nil, err
		case errors.As(err, &syntax):
			err = errors.New(syntax.Msg)
		}
		line, _ := decoder.InputPos()
		return nil, fmt.Errorf("not well-formed XML: line %d: %s", line, printable(err.Error()))
	}
}

// printable shortens a message that may quote a document, and escapes its control characters.
func printable(message string) string {
	quoted := fmt.Sprintf("%.160q", message)
	return quoted[1 : len(quoted)-1]
}

type treeBuilder struct {
	root, open   *element
	depth, count int
	// declared holds the namespaces seen so far. encoding/xml leaves an unbound prefix where its namespace belongs.
	declared map[string]bool
}

func (t *treeBuilder) add(token xml.Token) error {
	switch token := token.(type) {
	case xml.Directive:
		return errDoctype
	case xml.StartElement:
		return t.start(token)
	case xml.EndElement:
		t.open = t.open.parent
		t.depth--
	case xml.CharData:
		if t.open != nil {
			t.open.text = append(t.open.text, token...)
		} else if len(bytes.TrimSpace(token)) > 0 {
			return errors.New("text outside the root element")
		}
	}
	return nil
}

func (t *treeBuilder) start(token xml.StartElement) error {
	if t.depth++; t.depth > bodylimit.Depth {
		return bodylimit.ErrDepth
	}
	if t.count++; t.count > bodylimit.XMLElements {
		return bodylimit.ErrXMLElements
	}
	e := &element{name: token.Name, parent: t.open}
	if err := t.readAttributes(e, token.Attr); err != nil {
		return err
	}
	switch {
	case !t.declared[e.name.Space]:
		return fmt.Errorf("the prefix %s is not declared", e.name.Space)
	case t.open != nil:
		t.open.children = append(t.open.children, e)
	case t.root != nil:
		return errors.New("a second root element")
	default:
		t.root = e
	}
	t.open = e
	return nil
}

// readAttributes keeps the attributes that have no namespace. The others are foreign, or are hints such as xsi:type
// that name the sender's schema and not ours.
func (t *treeBuilder) readAttributes(e *element, attributes []xml.Attr) error {
	if len(attributes) > bodylimit.XMLAttributes {
		return bodylimit.ErrXMLAttributes
	}
	for _, a := range attributes {
		if a.Name.Space == "xmlns" || a.Name == (xml.Name{Local: "xmlns"}) {
			t.declared[a.Value] = true
		} else if a.Name.Space == "" {
			e.attributes = append(e.attributes, a)
		}
	}
	seen := map[xml.Name]bool{}
	for _, a := range attributes {
		if !t.declared[a.Name.Space] {
			return fmt.Errorf("the prefix %s is not declared", a.Name.Space)
		}
		if seen[a.Name] {
			return fmt.Errorf("the attribute %s is repeated", a.Name.Local)
		}
		seen[a.Name] = true
	}
	return nil
}
