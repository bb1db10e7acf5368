package reports

import (
	"bytes"
	"fmt"
	"regexp"
	"strings"

	"github.com/keystone-conformance/keystone-conformance/internal/plaintext"
)

// markdown builds a page in GitHub's dialect. Text goes in through prose or code.
type markdown struct{ bytes.Buffer }

func (m *markdown) startBlock() {
	if m.Len() > 0 {
		m.WriteString("\n")
	}
}

func (m *markdown) paragraph(format string, args ...any) {
	m.startBlock()
	fmt.Fprintf(m, format+"\n", args...)
}

func (m *markdown) header(titles ...string) {
	m.startBlock()
	m.row(titles...)
	m.WriteString(strings.Repeat("|---", len(titles)) + "|\n")
}

// row escapes bars, which end a cell even inside a code span.
func (m *markdown) row(cells ...string) {
	for _, text := range cells {
		m.WriteString("| " + strings.ReplaceAll(text, "|", `\|`) + " ")
	}
	m.WriteString("|\n")
}

// cell puts lines into one cell of a table.
func cell(lines ...string) string { return joinPresent("<br>", lines...) }

// markup matches what could start inline markup. An underscore inside a word cannot.
var markup = regexp.MustCompile("[\\\\`*\\[\\]<>&~$#]|\\b_+|_+\\b")

// prose escapes our own or the operator's words, for use after the start of a line.
func prose(text string) string {
	return markup.ReplaceAllStringFunc(plaintext.Line(text), func(found string) string {
		return strings.Repeat(`\`+found[:1], len(found))
	})
}

var backticks = regexp.MustCompile("`+")

// code quotes a server's words. Only a code span also keeps URLs, @names and :emoji: from coming alive.
func code(text string) string {
	if text == "" {
		return ""
	}
	// Renderers disagree on whether a bar after a backslash ends a table cell.
	text = strings.ReplaceAll(plaintext.Line(text), `\|`, `\x5c|`)
	fence := "`"
	for _, run := range backticks.FindAllString(text, -1) {
		fence = max(fence, run+"`")
	}
	if len(fence) > 1 {
		text = " " + text + " "
	}
	return fence + text + fence
}
