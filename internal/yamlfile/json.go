package yamlfile

import (
	"bytes"
	"encoding/json"
	"fmt"

	"go.yaml.in/yaml/v3"

	"github.com/keystone-conformance/keystone-conformance/internal/textfile"
)

// parseJSON reads valid JSON, some of which a YAML parser refuses: tabs, and escaped surrogate pairs.
func parseJSON(name string, text []byte) (*yaml.Node, error) {
	decoder := json.NewDecoder(bytes.NewReader(text))
	decoder.UseNumber()
	document := &yaml.Node{}
	open := []*yaml.Node{document}
	for line, read := 1, int64(0); len(open) > 1 || len(document.Content) == 0; read = decoder.InputOffset() {
		token, err := decoder.Token()
		if err != nil {
			return nil, textfile.Errorf(name, line, "not valid JSON: %v", err)
		}
		line += bytes.Count(text[read:decoder.InputOffset()], []byte("\n"))
		if token == json.Delim('}') || token == json.Delim(']') {
			open = open[:len(open)-1]
			continue
		}
		node, parent := jsonNode(token, line), open[len(open)-1]
		parent.Content = append(parent.Content, node)
		if node.Kind != yaml.ScalarNode {
			open = append(open, node)
		}
	}
	return document.Content[0], nil
}

func jsonNode(token json.Token, line int) *yaml.Node {
	switch token {
	case json.Delim('{'):
		return &yaml.Node{Kind: yaml.MappingNode, Line: line}
	case json.Delim('['):
		return &yaml.Node{Kind: yaml.SequenceNode, Line: line}
	case nil:
		return &yaml.Node{Kind: yaml.ScalarNode, Tag: nullTag, Line: line}
	}
	node := &yaml.Node{Kind: yaml.ScalarNode, Tag: textTag, Value: fmt.Sprint(token), Line: line}
	if _, quoted := token.(string); quoted {
		node.Style = yaml.DoubleQuotedStyle
	}
	return node
}
