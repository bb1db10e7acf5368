package tree

import (
	"encoding/json"
	"encoding/xml"
	"strings"

	"github.com/tidwall/gjson"
)

// Parse reads a JSON or XML body, and returns nil for anything else. The root of an XML body is an Object whose one
// child is the root element.
func Parse(body string) *Node {
	if strings.HasPrefix(strings.TrimSpace(body), "<") {
		return parseXML(body)
	}
	if !gjson.Valid(body) {
		return nil
	}
	return readJSON(gjson.Parse(body))
}

func readJSON(value gjson.Result) *Node {
	switch {
	case value.Type == gjson.String:
		return &Node{Kind: String, Text: value.Str}
	case value.Type != gjson.JSON:
		return &Node{Kind: Literal, Text: strings.TrimSpace(value.Raw)}
	}
	node := &Node{Kind: Array}
	if value.IsObject() {
		node.Kind = Object
	}
	for name, member := range value.ForEach {
		child := readJSON(member)
		child.Name, child.parent = name.Str, node
		node.Children = append(node.Children, child)
	}
	return node
}

func parseXML(body string) *Node {
	document := &Node{}
	open := document
	decoder := xml.NewDecoder(strings.NewReader(body))
	for open != nil {
		token, err := decoder.RawToken()
		if err != nil {
			break
		}
		switch token := token.(type) {
		case xml.StartElement:
			element := &Node{Kind: Element, Name: prefixed(token.Name), parent: open}
			for _, attribute := range token.Attr {
				element.Append(&Node{Kind: Attribute, Name: prefixed(attribute.Name), Text: attribute.Value})
			}
			open.Children, open = append(open.Children, element), element
		case xml.CharData:
			open.Text += strings.TrimSpace(string(token))
		case xml.EndElement:
			open = open.parent
		}
	}
	if open != document || len(document.Children) == 0 {
		return nil
	}
	return document
}

func prefixed(name xml.Name) string { return strings.TrimPrefix(name.Space+":"+name.Local, ":") }

// IsXML reports whether the node is an XML body or part of one.
func (n *Node) IsXML() bool {
	return n != nil && (n.Kind == Element || n.Kind == Attribute || len(n.Children) > 0 && n.Children[0].Kind == Element)
}

// String spells the node as JSON or XML.
func (n *Node) String() string {
	var out strings.Builder
	n.write(&out)
	return out.String()
}

func (n *Node) write(out *strings.Builder) {
	switch {
	case n.Kind == Element:
		n.writeElement(out)
	case n.Kind == Object && n.IsXML():
		n.Children[0].write(out)
	case n.Kind == String:
		writeQuoted(out, n.Text)
	case n.Kind == Object || n.Kind == Array:
		brackets := map[Kind]string{Object: "{}", Array: "[]"}[n.Kind]
		out.WriteByte(brackets[0])
		for i, child := range n.Children {
			if i > 0 {
				out.WriteByte(',')
			}
			if n.Kind == Object {
				writeQuoted(out, child.Name)
				out.WriteByte(':')
			}
			child.write(out)
		}
		out.WriteByte(brackets[1])
	default:
		out.WriteString(n.Text)
	}
}

func (n *Node) writeElement(out *strings.Builder) {
	out.WriteString("<" + n.Name)
	for _, child := range n.Children {
		if child.Kind == Attribute {
			out.WriteString(" " + child.Name + `="` + escape(child.Text) + `"`)
		}
	}
	out.WriteString(">" + escape(n.Text))
	for _, child := range n.Children {
		if child.Kind != Attribute {
			child.write(out)
		}
	}
	out.WriteString("</" + n.Name + ">")
}

func writeQuoted(out *strings.Builder, text string) {
	if strings.ContainsAny(text, `"\<>&`) || strings.ContainsFunc(text, func(c rune) bool { return c < ' ' || c > '~' }) {
		quoted, _ := json.Marshal(text) // a string always marshals
		out.Write(quoted)
		return
	}
	out.WriteByte('"')
	out.WriteString(text)
	out.WriteByte('"')
}

func escape(text string) string {
	var escaped strings.Builder
	_ = xml.EscapeText(&escaped, []byte(text)) // a Builder never fails
	return escaped.String()
}
