// Package raw reads JSON and XML bodies as they were sent. Go structs would hide the case of a key, and null.
package raw

import (
	"slices"
	"strconv"
	"strings"
	"time"
)

type kind int

const (
	absent kind = iota
	null
	literal // a JSON number or boolean
	text
	list
	object
)

// Node is a JSON value, or an XML element or attribute. The zero Node is absent, and so is everything under it.
type Node struct {
	kind    kind
	text    string
	items   []Node
	members []Member
}

// Member is a key of an object, or an attribute or child of an element, by its local name.
type Member struct {
	Name string
	Node
}

// At follows a path of names joined by dots. In XML a name selects an attribute, else the first such child.
func (n Node) At(path string) Node {
	for name := range strings.SplitSeq(path, ".") {
		at := slices.IndexFunc(n.members, func(member Member) bool { return member.Name == name })
		if at < 0 {
			return Node{}
		}
		n = n.members[at].Node
	}
	return n
}

// All returns the items of the JSON array at path, or every XML element there.
func (n Node) All(path string) []Node {
	if dot := strings.LastIndexByte(path, '.'); dot >= 0 {
		n, path = n.At(path[:dot]), path[dot+1:]
	}
	found := n.named(path)
	if len(found) == 1 && (found[0].kind == list || found[0].kind == null) {
		return found[0].items
	}
	return found
}

func (n Node) named(name string) []Node {
	var found []Node
	for _, member := range n.members {
		if member.Name == name {
			found = append(found, member.Node)
		}
	}
	return found
}

// Members returns the keys of an object, or the attributes and children of an element, in order.
func (n Node) Members() []Member { return n.members }

// Keeping returns the node with only the members of these names, at every depth.
func (n Node) Keeping(names ...string) Node {
	kept := Node{kind: n.kind, text: n.text}
	for _, item := range n.items {
		kept.items = append(kept.items, item.Keeping(names...))
	}
	for _, member := range n.members {
		if slices.Contains(names, member.Name) {
			kept.members = append(kept.members, Member{member.Name, member.Keeping(names...)})
		}
	}
	return kept
}

// Items returns the items of a JSON array.
func (n Node) Items() []Node { return n.items }

// Exists reports whether the node is there at all, even as null.
func (n Node) Exists() bool { return n.kind != absent }

// Text returns a string, a number or boolean as written, or the text of an attribute or element.
func (n Node) Text() string { return n.text }

// Time reads an RFC 3339 time, or one without a zone, which clients take for UTC. It is zero for anything else.
func (n Node) Time() time.Time {
	if zoneless, err := time.Parse("2006-01-02T15:04:05", n.text); err == nil {
		return zoneless
	}
	parsed, _ := time.Parse(time.RFC3339Nano, strings.ToUpper(n.text))
	return parsed
}

// Texts returns the text at path in each of the nodes.
func Texts(nodes []Node, path string) []string {
	texts := make([]string, len(nodes))
	for i, node := range nodes {
		texts[i] = node.At(path).Text()
	}
	return texts
}

// String spells the node with keys and items sorted, so that two nodes that differ only in order read the same.
func (n Node) String() string {
	var parts []string
	switch n.kind {
	case absent:
		return "absent"
	case null:
		return "null"
	case literal:
		return n.text
	case text:
		return strconv.Quote(n.text)
	case list:
		for _, item := range n.items {
			parts = append(parts, item.String())
		}
		slices.Sort(parts)
		return "[" + strings.Join(parts, ", ") + "]"
	default:
		for _, member := range n.members {
			parts = append(parts, member.Name+": "+member.String())
		}
		slices.Sort(parts)
		return "{" + strings.Join(parts, ", ") + "}"
	}
}
