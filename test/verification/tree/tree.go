// Package tree edits JSON and XML bodies through one set of paths, for deliberately broken servers.
//
// A path is names joined by dots. "*" selects every item of a JSON array, and a number one item, counted from the end
// if negative. In XML a name selects an attribute or every such child, and "*" or a number then selects among those.
// The empty path is the whole body. A path that leads nowhere selects nothing, so an edit may list a path per format.
package tree

import (
	"slices"
	"strconv"
	"strings"
)

// Kind is the type of a node.
type Kind int

// The kinds of node. A Literal is a JSON number, boolean or null.
const (
	Object Kind = iota
	Array
	String
	Literal
	Element
	Attribute
)

// Node is a JSON value, or an XML element or attribute.
type Node struct {
	Kind Kind
	// Name is empty for the root and for an array's items. In XML it has its prefix.
	Name     string
	Text     string
	Children []*Node
	parent   *Node
}

// Select returns the nodes at a path.
func (n *Node) Select(path string) []*Node {
	if n == nil {
		return nil
	}
	selected := []*Node{n}
	for step := range strings.SplitSeq(path, ".") {
		if step != "" {
			selected = follow(selected, step)
		}
	}
	return selected
}

func follow(nodes []*Node, step string) []*Node {
	index, err := strconv.Atoi(step)
	indexed := err == nil || step == "*"
	pick := func(items []*Node) []*Node {
		at := index
		if at < 0 {
			at += len(items)
		}
		switch {
		case step == "*":
			return items
		case at < 0 || at >= len(items):
			return nil
		}
		return items[at : at+1]
	}
	if indexed && len(nodes) > 0 && nodes[0].Kind == Element {
		return pick(nodes)
	}
	var next []*Node
	for _, node := range nodes {
		if indexed && node.Kind == Array {
			next = append(next, pick(node.Children)...)
		}
		for _, child := range node.Children {
			if child.Name == step {
				next = append(next, child)
			}
		}
	}
	return next
}

// Has reports whether the path leads anywhere.
func (n *Node) Has(path string) bool { return len(n.Select(path)) > 0 }

// Get returns the text of the first node at the path.
func (n *Node) Get(path string) string {
	if selected := n.Select(path); len(selected) > 0 {
		return selected[0].Text
	}
	return ""
}

// Delete removes the nodes at the paths.
func (n *Node) Delete(paths ...string) {
	for _, path := range paths {
		for _, node := range n.Select(path) {
			node.Remove()
		}
	}
}

// Remove takes the node out of its parent.
func (n *Node) Remove() {
	if n.parent != nil {
		n.parent.Children = slices.DeleteFunc(slices.Clone(n.parent.Children), func(child *Node) bool { return child == n })
	}
}

// Set makes the nodes at the path text, adding the last step where its parent lacks it.
func (n *Node) Set(path, text string) { n.Put(path, &Node{Kind: String, Text: text}) }

// SetJSON is Set for any JSON value.
func (n *Node) SetJSON(path, json string) { n.Put(path, Parse(json)) }

// Put places a copy of value at the path. An XML attribute or element that is given a String takes its text.
func (n *Node) Put(path string, value *Node) {
	parentPath, name := "", path
	if dot := strings.LastIndexByte(path, '.'); dot >= 0 {
		parentPath, name = path[:dot], path[dot+1:]
	}
	for _, parent := range n.Select(parentPath) {
		switch {
		case parent.Has(name):
		case parent.Kind == Element:
			parent.Append(&Node{Kind: Attribute, Name: name})
		case parent.Kind == Object:
			parent.Append(&Node{Name: name})
		}
	}
	for _, node := range n.Select(path) {
		node.become(value)
	}
}

func (n *Node) become(value *Node) {
	if value.Kind != String || n.Kind != Attribute && n.Kind != Element {
		n.Kind = value.Kind
	}
	children := value.Children
	n.Text, n.Children = value.Text, nil
	for _, child := range children {
		n.Append(child)
	}
}

// Append adds a copy of child.
func (n *Node) Append(child *Node) {
	clone := &Node{Kind: child.Kind, Name: child.Name, parent: n}
	clone.become(child)
	n.Children = append(n.Children, clone)
}

// Walk visits every node below this one with its path, in which "*" stands for any item of a JSON array.
func (n *Node) Walk(visit func(path string, node *Node)) { n.walk("", visit) }

func (n *Node) walk(prefix string, visit func(string, *Node)) {
	if n == nil {
		return
	}
	for _, child := range n.Children {
		path := prefix + child.Name
		if n.Kind == Array {
			path = prefix + "*"
		}
		visit(path, child)
		child.walk(path+".", visit)
	}
}
