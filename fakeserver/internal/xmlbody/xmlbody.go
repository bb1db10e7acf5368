// Package xmlbody decodes an XML request as if it were the JSON that says the same, so that each login has one
// parser.
package xmlbody

import (
	"bytes"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/keystone-conformance/keystone-conformance/fakeserver/internal/web"
)

// Vocabulary is what an API's XML needs beyond the common mapping, in which an element is an object, its attributes
// and children are the members, and an element that holds only text is a string.
type Vocabulary struct {
	// Namespaces are those that the root may be in. Elements of any other are left out.
	Namespaces []string
	// Lists names the elements that may be repeated.
	Lists []string
}

// Decode reads a document. The charset, from Content-Type, applies if the document does not name its encoding.
func (v Vocabulary) Decode(document []byte, charset string) (map[string]any, error) {
	text, err := toUTF8(document, charset)
	if err != nil {
		return nil, err
	}
	decoder := xml.NewDecoder(bytes.NewReader(text))
	decoder.CharsetReader = func(_ string, decoded io.Reader) (io.Reader, error) { return decoded, nil }
	top, err := v.readContent(decoder, 0)
	switch {
	case err != nil:
		return nil, err
	case top.text != "" || top.elements != 1:
		return nil, errors.New("an XML document must be one root element")
	case len(top.members) == 0:
		return nil, fmt.Errorf("the root element must be in the namespace %s", v.Namespaces[0])
	}
	return top.members, nil
}

type content struct {
	members  map[string]any
	text     string
	elements int
}

// readContent reads up to the end of the open element, or of the document at depth 0.
func (v Vocabulary) readContent(decoder *xml.Decoder, depth int) (content, error) {
	if depth > web.MaxNesting {
		return content{}, fmt.Errorf("elements are nested more than %d deep", web.MaxNesting)
	}
	c := content{members: map[string]any{}}
	var text strings.Builder
	for {
		token, err := decoder.Token()
		if err != nil && !errors.Is(err, io.EOF) {
			// The decoder's message can quote part of a password.
			line, column := decoder.InputPos()
			return c, fmt.Errorf("the XML is not well formed at line %d, column %d", line, column)
		}
		switch token := token.(type) {
		case xml.Directive:
			return c, errors.New("a DOCTYPE is not allowed")
		case xml.CharData:
			text.Write(token)
		case xml.StartElement:
			if err := v.readChild(decoder, token, depth+1, &c); err != nil {
				return c, err
			}
		case xml.EndElement, nil:
			c.text = strings.TrimSpace(text.String())
			return c, nil
		}
	}
}

func (v Vocabulary) readChild(decoder *xml.Decoder, start xml.StartElement, depth int, parent *content) error {
	child, err := v.readContent(decoder, depth)
	if err != nil {
		return err
	}
	parent.elements++
	if !slices.Contains(v.Namespaces, start.Name.Space) {
		return nil
	}
	for _, attribute := range start.Attr {
		if attribute.Name.Space == "" && attribute.Name.Local != "xmlns" {
			if err := child.add(attribute.Name.Local, attribute.Value); err != nil {
				return err
			}
		}
	}
	var value any = child.members
	if len(child.members) == 0 && child.text != "" {
		value = child.text
	}
	name := start.Name.Local
	if !slices.Contains(v.Lists, name) {
		return parent.add(name, value)
	}
	list, _ := parent.members[name].([]any)
	parent.members[name] = append(list, value)
	return nil
}

func (c *content) add(name string, value any) error {
	if _, taken := c.members[name]; taken {
		return fmt.Errorf("%.40q is given twice", name)
	}
	c.members[name] = value
	return nil
}
