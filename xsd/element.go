package xsd

import (
	"bytes"
	"encoding/xml"
	"fmt"
	"iter"
)

type element struct {
	name       xml.Name
	attributes []xml.Attr
	text       []byte
	parent     *element
	children   []*element
}

func (e *element) attribute(name string) (value string, present bool) {
	for _, a := range e.attributes {
		if a.Name.Local == name {
			return a.Value, true
		}
	}
	return "", false
}

// all yields e and its descendants in document order.
func (e *element) all() iter.Seq[*element] {
	return func(yield func(*element) bool) { e.walk(yield) }
}

func (e *element) walk(yield func(*element) bool) bool {
	if !yield(e) {
		return false
	}
	for _, child := range e.children {
		if !child.walk(yield) {
			return false
		}
	}
	return true
}

// paths gives each element under root its XPath, with an index where it has siblings of the same name.
func paths(root *element) map[*element]string {
	step := func(e *element) string { return fmt.Sprintf("/%.40s", e.name.Local) }
	found := map[*element]string{root: step(root)}
	for e := range root.all() {
		total, seen := map[string]int{}, map[string]int{}
		for _, child := range e.children {
			total[child.name.Local]++
		}
		for _, child := range e.children {
			found[child] = found[e] + step(child)
			if seen[child.name.Local]++; total[child.name.Local] > 1 {
				found[child] += fmt.Sprintf("[%d]", seen[child.name.Local])
			}
		}
	}
	return found
}

// listing is an element written out again with one start tag on each line, since a line number is all that
// libxml2 says of where a fault is.
type listing struct {
	bytes.Buffer
	lines []*element
}

// write appends e under the given name. What a foreign element holds is left out, as no schema looks at it.
func (l *listing) write(e *element, name string) {
	l.lines = append(l.lines, e)
	l.WriteString("<" + name)
	foreign := len(l.lines) > 1 && e.name.Space != e.parent.name.Space
	if foreign || len(l.lines) == 1 {
		l.writeAttribute("xmlns", e.name.Space)
	}
	if foreign {
		l.WriteString("/>")
		return
	}
	for _, a := range e.attributes {
		l.writeAttribute(a.Name.Local, a.Value)
	}
	l.WriteString(">")
	_ = xml.EscapeText(l, e.text) // a Buffer does not fail
	for _, child := range e.children {
		l.WriteString("\n")
		l.write(child, child.name.Local)
	}
	l.WriteString("</" + name + ">")
}

func (l *listing) writeAttribute(name, value string) {
	l.WriteString(" " + name + `="`)
	_ = xml.EscapeText(l, []byte(value))
	l.WriteString(`"`)
}

// at returns the element on a line.
func (l *listing) at(line int) *element {
	if line < 1 || line > len(l.lines) {
		return l.lines[0]
	}
	return l.lines[line-1]
}
