package yamlfile

import (
	"cmp"

	"go.yaml.in/yaml/v3"

	"github.com/keystone-conformance/keystone-conformance/internal/textfile"
)

const (
	maxDepth = 32
	// maxEntries bounds the parser's memory, which is several hundred bytes an entry however short the entry is.
	maxEntries = 2_500_000
	// maxAliased bounds what aliases add to a document, counting a value as its length plus valueCost.
	maxAliased = 64 * textfile.MiB
	valueCost  = 32
)

// checkBulk counts, before parsing, the marks that can start a key or a list item.
func checkBulk(name string, text []byte) error {
	entries := 0
	for i, c := range text {
		switch c {
		case ':', ',', '[', '{':
			entries++
		case '-', '?':
			if i+1 == len(text) || text[i+1] <= ' ' {
				entries++
			}
		}
	}
	if entries > maxEntries {
		return textfile.Errorf(name, 0, "the file has more than the limit of %d keys and list items", maxEntries)
	}
	return nil
}

// shape walks a document as if its aliases were written out.
type shape struct {
	name    string
	aliased int
	// reused holds the nodes that an alias refers to.
	reused map[*yaml.Node]bool
}

// walk visits node, which was reached through alias unless that is nil.
func (s *shape) walk(node *yaml.Node, depth int, alias *yaml.Node) error {
	if depth > maxDepth {
		return tooDeep(s.name, node.Line)
	}
	if node.Kind == yaml.AliasNode {
		alias, node = cmp.Or(alias, node), node.Alias
		s.reused[node] = true
	}
	if alias != nil {
		if s.aliased += valueCost + len(node.Value); s.aliased > maxAliased {
			return textfile.Errorf(s.name, alias.Line, "aliases expand to more than the limit of %d MiB", maxAliased/textfile.MiB)
		}
	}
	for _, inner := range node.Content {
		if err := s.walk(inner, depth+1, alias); err != nil {
			return err
		}
	}
	return nil
}

func tooDeep(name string, line int) error {
	return textfile.Errorf(name, line, "nested deeper than the limit of %d levels", maxDepth)
}
