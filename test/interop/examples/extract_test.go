//go:build documents

// Package examples_test shows that the schemas agree with the API documents. The documents are not part of the
// project: API_DOCUMENTS_DIR names the folder that holds them.
package examples_test

import (
	"encoding/json"
	"encoding/xml"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

// example is one response body of a document.
type example struct {
	line int
	body string
}

func (e example) isXML() bool { return strings.HasPrefix(e.body, "<") }

func readDocument(t *testing.T, name string) string {
	t.Helper()
	folder := os.Getenv("API_DOCUMENTS_DIR")
	if folder == "" {
		t.Fatal("set API_DOCUMENTS_DIR to the folder that holds the API documents")
	}
	text, err := os.ReadFile(filepath.Join(folder, name))
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

// bodyStart matches the start of a JSON object up to its first key, or of an XML document up to its root.
var bodyStart = regexp.MustCompile(`(?m)^[ \t]*(\{\s*"(\w+)"|(?:<\?xml[^>]*>\s*)?<(\w+)\s+xmlns)`)

// notResponses are the first keys and roots of requests, and of a fragment of a catalog.
var notResponses = map[string]bool{"auth": true, "ec2Credentials": true, "name": true}

// extract finds the response bodies in a document. It does not use the code under test to tell which are well-formed.
func extract(document string) (wellFormed []example, malformedLines []int) {
	for offset := 0; ; {
		match := bodyStart.FindStringSubmatchIndex(document[offset:])
		if match == nil {
			return wellFormed, malformedLines
		}
		start, root := offset+match[2], bodyStart.ExpandString(nil, "$2$3", document[offset:], match)
		line := 1 + strings.Count(document[:start], "\n")
		length, ok := measure(document[start:])
		switch {
		case notResponses[string(root)]:
		case ok:
			wellFormed = append(wellFormed, example{line, document[start : start+length]})
		default:
			malformedLines = append(malformedLines, line)
		}
		offset = start + length
	}
}

var blockEnd = regexp.MustCompile(`\n\n|</pre>|\z`)

// measure returns the length of the body at the start of text, or that of its block if it is malformed.
func measure(text string) (length int, ok bool) {
	if text[0] == '{' {
		if decoder := json.NewDecoder(strings.NewReader(text)); decoder.Decode(new(json.RawMessage)) == nil {
			return int(decoder.InputOffset()), true
		}
	} else if decoder := xml.NewDecoder(strings.NewReader(text)); decoder.Decode(new(struct{})) == nil {
		return int(decoder.InputOffset()), true
	}
	return blockEnd.FindStringIndex(text)[0], false
}
