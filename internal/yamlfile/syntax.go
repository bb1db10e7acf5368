package yamlfile

import (
	"bytes"
	"errors"
	"io"
	"regexp"
	"slices"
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
	if strings.HasPrefix(cause, "did not find expected") {
		line = firstBadLine(text, err)
	}
	return textfile.Errorf(name, line, "not valid YAML or JSON: %s; %s", cause, syntaxHint(cause, nearLine(text, line)))
}

// firstBadLine finds the line at which a parse goes wrong. The library names only the start of the enclosing list,
// which may be thousands of lines earlier.
func firstBadLine(text []byte, failure error) int {
	input := &lineReader{text: text}
	_ = parseAll(input) // Only how far it reads matters.
	// The parser reads a few tokens ahead, so drop lines from the end for as long as the failure stays the same.
	const lookahead = 4
	bad := withoutTrailingComments(text[:input.offset])
	for range lookahead {
		shorter := withoutTrailingComments(bad[:bytes.LastIndexByte(bad, '\n')+1])
		if err := parseAll(bytes.NewReader(slices.Concat(shorter, []byte("\n")))); err.Error() != failure.Error() {
			break
		}
		bad = shorter
	}
	return lineAt(bad, len(bad))
}

// parseAll returns the error that ends a parse, which is io.EOF for good input.
func parseAll(input io.Reader) error {
	for decoder := yaml.NewDecoder(input); ; {
		if err := decoder.Decode(&yaml.Node{}); err != nil {
			return err
		}
	}
}

func withoutTrailingComments(text []byte) []byte {
	for {
		text = bytes.TrimRight(text, " \t\n")
		start := bytes.LastIndexByte(text, '\n') + 1
		if !bytes.HasPrefix(bytes.TrimSpace(text[start:]), []byte("#")) {
			return text
		}
		text = text[:start]
	}
}

// lineReader hands out no more than one line at a time.
type lineReader struct {
	text   []byte
	offset int
}

func (r *lineReader) Read(into []byte) (int, error) {
	if r.offset == len(r.text) {
		return 0, io.EOF
	}
	n := copy(into, r.text[r.offset:])
	if end := bytes.IndexByte(into[:n], '\n'); end >= 0 {
		n = end + 1
	}
	r.offset += n
	return n, nil
}

// nearLine returns a line and the one before it, where the cause of a syntax error may lie.
func nearLine(text []byte, line int) (near string) {
	for each := range bytes.Lines(text) {
		if line--; line == 0 || line == 1 {
			near += string(each)
		}
	}
	return near
}

var (
	markdownFence = regexp.MustCompile("(?m)^```")
	slashComment  = regexp.MustCompile(`(?m)(^|\s)/[/*]`)
)

func syntaxHint(cause, near string) string {
	switch {
	case strings.ContainsRune(near, '\u00a0'):
		return "look for no-break spaces, as text copied from a web page has, and type plain ones"
	case markdownFence.MatchString(near):
		return "remove the Markdown fence"
	case slashComment.MatchString(near):
		return `start a comment with "#"`
	case strings.Contains(cause, "cannot start any token"), strings.Contains(cause, "tab character"):
		return "indent with spaces, not tabs, and quote a value that starts with % or @"
	case strings.Contains(cause, "mapping values"):
		return `check the indentation, and quote a value that holds ": "`
	case strings.Contains(cause, "escape"), strings.Contains(cause, "hexdecimal"):
		return "use single quotes round a value that holds a backslash"
	default:
		return "check the indentation, commas, brackets and quotes on this line and the next"
	}
}

func lineAt(text []byte, offset int) int { return bytes.Count(text[:offset], []byte("\n")) + 1 }
