package yamlfile

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"regexp"
	"strconv"
	"strings"
	"unicode"

	"go.yaml.in/yaml/v3"

	"github.com/keystone-conformance/keystone-conformance/internal/textfile"
)

func parseYAML(name string, text []byte) (*yaml.Node, error) {
	if at := bytes.IndexFunc(text, isForbidden); at >= 0 {
		return nil, textfile.Errorf(name, lineAt(text, at), `an invisible control character; remove it, or write it as "\uXXXX" in double quotes`)
	}
	root := &yaml.Node{Kind: yaml.ScalarNode, Tag: nullTag}
	decoder := yaml.NewDecoder(bytes.NewReader(text))
	for {
		var document yaml.Node
		switch err := decoder.Decode(&document); {
		case errors.Is(err, io.EOF):
			return root, nil
		case err != nil:
			return nil, syntaxError(name, text, err)
		case isNull(document.Content[0]): // A stray "---" loses nothing.
		case !isNull(root):
			return nil, textfile.Errorf(name, document.Line, `a second document starts here; remove the "---" and merge the two`)
		default:
			root = document.Content[0]
		}
	}
}

// isForbidden covers what YAML refuses without naming a line, and what it would take for a line break.
func isForbidden(r rune) bool {
	return (unicode.IsControl(r) && r != '\n' && r != '\t') || r == '\u2028' || r == '\u2029' || r == 0xfffe || r == 0xffff
}

var (
	errorWithLine = regexp.MustCompile(`(?s)^yaml: (?:line (\d+): )?(.*)$`)
	unknownAnchor = regexp.MustCompile(`unknown anchor '(.*)' referenced`)
)

const quoteHint = "put the value in quotes"

func syntaxError(name string, text []byte, err error) error {
	// The library quotes the anchor, which may be a password that starts with a star.
	if match := unknownAnchor.FindStringSubmatch(err.Error()); match != nil {
		at := max(bytes.Index(text, []byte("*"+match[1])), 0)
		return textfile.Errorf(name, lineAt(text, at), `"*" starts an alias, and no anchor has this name; if it is text, %s`, quoteHint)
	}
	line, cause := 1, err.Error()
	if match := errorWithLine.FindStringSubmatch(cause); match != nil {
		cause = match[2]
		if n, err := strconv.Atoi(match[1]); err == nil {
			line = n
		}
	}
	if strings.Contains(cause, "exceeded max depth") {
		return tooDeep(name, line)
	}
	return textfile.Errorf(name, line, "not valid YAML or JSON: %s; %s", cause, syntaxHint(cause))
}

func syntaxHint(cause string) string {
	switch {
	case strings.Contains(cause, "cannot start any token"), strings.Contains(cause, "tab character"):
		return "indent with spaces, not tabs, and quote a value that starts with % or @"
	case strings.Contains(cause, "mapping values"):
		return `check the indentation, and quote a value that holds ": "`
	case strings.Contains(cause, "escape"), strings.Contains(cause, "hexdecimal"):
		return "use single quotes round a value that holds a backslash"
	default:
		return "check the indentation, commas, brackets and quotes from this line on"
	}
}

func lineAt(text []byte, offset int) int { return bytes.Count(text[:offset], []byte("\n")) + 1 }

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
	default:
		return &yaml.Node{Kind: yaml.ScalarNode, Tag: textTag, Value: fmt.Sprint(token), Line: line}
	}
}
