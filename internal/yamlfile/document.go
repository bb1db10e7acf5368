// Package yamlfile decodes YAML and JSON files strictly. Its errors name the file, the line and the likely fix.
//
// go.yaml.in/yaml parses the text, but its decoder is not safe for files that hold passwords, and nor is that of
// goccy/go-yaml. Both quote values in their errors, and both take the passwords !word and #word for empty ones without
// complaint. This package never quotes a value, refuses what would be misread, and can name the line of any value
// when a later check finds it wrong.
package yamlfile

import (
	"encoding/json"
	"strconv"
	"strings"

	"go.yaml.in/yaml/v3"

	"github.com/keystone-conformance/keystone-conformance/internal/textfile"
)

// Document is a parsed file.
type Document struct {
	name   string
	root   *yaml.Node
	reused map[*yaml.Node]bool
}

// Parse parses one YAML or JSON document, in any encoding that textfile.Decode takes.
func Parse(name string, data []byte) (*Document, error) {
	text, err := textfile.Decode(name, data)
	if err != nil {
		return nil, err
	}
	if err := checkBulk(name, text); err != nil {
		return nil, err
	}
	parse := parseYAML
	if json.Valid(text) {
		parse = parseJSON
	}
	root, err := parse(name, text)
	if err != nil {
		return nil, err
	}
	walked := shape{name: name, reused: map[*yaml.Node]bool{}}
	if err := walked.walk(root, 0, nil); err != nil {
		return nil, err
	}
	return &Document{name: name, root: root, reused: walked.reused}, nil
}

// Root returns the parsed nodes, for a file whose keys and types are not ours to define.
func (d *Document) Root() *yaml.Node { return d.root }

// Empty reports that the file holds nothing but comments.
func (d *Document) Empty() bool { return isNull(d.root) }

// Path names a place in a document, as in "users[2].roles[0].project".
type Path string

// Key returns the path of a key of the mapping at p.
func (p Path) Key(key string) Path {
	if p == "" {
		return Path(key)
	}
	return p + "." + Path(key)
}

// Index returns the path of an item of the list at p.
func (p Path) Index(i int) Path { return p + "[" + Path(strconv.Itoa(i)) + "]" }

// Line returns the line of a path, or of as much of it as the document has.
func (d *Document) Line(path Path) int {
	node, line := d.root, d.root.Line
	for step := range strings.FieldsFuncSeq(string(path), func(r rune) bool { return strings.ContainsRune(".[]", r) }) {
		label, value := child(followAlias(node), step)
		if label == nil {
			break
		}
		node, line = value, label.Line
	}
	return line
}

// Errorf returns an error about the line of a path.
func (d *Document) Errorf(path Path, format string, args ...any) error {
	return textfile.Errorf(d.name, d.Line(path), format, args...)
}

// child returns a value of a mapping or list, and the node that starts it.
func child(node *yaml.Node, step string) (label, value *yaml.Node) {
	if node.Kind == yaml.SequenceNode {
		if i, err := strconv.Atoi(step); err == nil && i >= 0 && i < len(node.Content) {
			return node.Content[i], node.Content[i]
		}
		return nil, nil
	}
	for i := 0; i+1 < len(node.Content); i += 2 {
		if node.Content[i].Value == step {
			return node.Content[i], node.Content[i+1]
		}
	}
	return nil, nil
}

func followAlias(node *yaml.Node) *yaml.Node {
	if node.Kind == yaml.AliasNode {
		return node.Alias
	}
	return node
}

func isNull(node *yaml.Node) bool { return node.Kind == yaml.ScalarNode && node.Tag == nullTag }

const (
	nullTag  = "!!null"
	textTag  = "!!str"
	mergeTag = "!!merge"
)
