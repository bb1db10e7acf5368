package reports

import (
	"bytes"
	"crypto/sha256"
	_ "embed"
	"encoding/base64"
	"encoding/json"
	"fmt"
	"html/template"
	"io"
	"regexp"
	"slices"
	"strings"
	"sync"

	"github.com/keystone-conformance/keystone-conformance/internal/plaintext"
)

var (
	//go:embed page/report.html
	pageLayout string
	//go:embed page/result.html
	resultLayout string
	//go:embed page/screen.css
	screenStyle string
	//go:embed page/print.css
	printStyle string
	//go:embed page/report.js
	pageScript string
)

var pageTemplate = sync.OnceValue(func() *template.Template {
	style := screenStyle + printStyle
	// The policy lets the page run its own style and script, and load nothing, whatever a server put in it.
	policy := fmt.Sprintf("default-src 'none'; base-uri 'none'; form-action 'none'; style-src %s; script-src %s", hash(style), hash(pageScript))
	return template.Must(template.New("report").Funcs(template.FuncMap{
		"policy":     func() string { return policy },
		"style":      func() template.CSS { return template.CSS(style) },
		"script":     func() template.JS { return template.JS(pageScript) },
		"levels":     func() []Level { return levels },
		"title":      Status.title,
		"document":   Profile.document,
		"needs":      Requirement.needs,
		"faulty":     Case.faulty,
		"culprit":    Case.culprit,
		"outcome":    Exchange.outcome,
		"curl":       Request.curl,
		"headers":    Message.headerText,
		"body":       Message.readableBody,
		"omission":   Message.omission,
		"orderCases": orderCases,
		"plural":     plural,
		"shorten":    func(s string) string { return plaintext.Shorten(s, reasonLength) },
	}).Parse(indentation.ReplaceAllString(pageLayout+resultLayout, "\n")))
})

var indentation = regexp.MustCompile(`\n\s+`)

func hash(source string) string {
	sum := sha256.Sum256([]byte(source))
	return "'sha256-" + base64.StdEncoding.EncodeToString(sum[:]) + "'"
}

// WriteHTML writes report.html, one page that needs no other file and no network.
func (r *Report) WriteHTML(w io.Writer) error {
	var page strings.Builder
	if err := pageTemplate().Execute(&page, newPageView(r)); err != nil {
		return err
	}
	// The template deals with markup. Hidden characters are spelled out here, in one place for every field.
	_, err := io.WriteString(w, plaintext.Block(page.String()))
	return err
}

func orderCases(cases []Case) []Case {
	return slices.SortedStableFunc(slices.Values(cases), worstFirst)
}

// readableBody indents JSON, and leaves anything else as it came.
func (m Message) readableBody() string {
	var indented bytes.Buffer
	if !shallow(m.Body) || json.Indent(&indented, []byte(m.Body), "", "\t") != nil {
		return plaintext.Block(m.Body)
	}
	return plaintext.Block(strings.TrimSpace(indented.String()))
}

// shallow keeps indenting linear: a body of nothing but brackets would grow with the square of its size.
func shallow(body string) bool {
	const maxDepth = 16
	decoder := json.NewDecoder(strings.NewReader(body))
	decoder.UseNumber()
	for depth := 0; depth <= maxDepth; {
		switch token, err := decoder.Token(); {
		case err != nil:
			return true
		case token == json.Delim('{') || token == json.Delim('['):
			depth++
		case token == json.Delim('}') || token == json.Delim(']'):
			depth--
		}
	}
	return false
}
