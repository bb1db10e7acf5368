package reports

import (
	"crypto/sha256"
	_ "embed"
	"encoding/base64"
	"fmt"
	"html/template"
	"io"
	"regexp"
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
	reportScript string
	//go:embed page/evidence.js
	evidenceScript string
)

var pageTemplate = sync.OnceValue(func() *template.Template {
	style, script := screenStyle+printStyle, evidenceScript+reportScript
	// The policy lets the page run its own style and script, and load nothing, whatever a server put in it.
	policy := fmt.Sprintf("default-src 'none'; base-uri 'none'; form-action 'none'; style-src %s; script-src %s", hash(style), hash(script))
	return template.Must(template.New("report").Funcs(template.FuncMap{
		"policy":   func() string { return policy },
		"style":    func() template.CSS { return template.CSS(style) },
		"script":   func() template.JS { return template.JS(script) },
		"levels":   func() []Level { return levels },
		"title":    Status.title,
		"document": Profile.document,
		"needs":    Requirement.needs,
		"spec":     Requirement.location,
		"features": Features.lists,
		"excerpt":  Case.excerpt,
		"plural":   plural,
		"shorten":  func(s string) string { return plaintext.Shorten(s, reasonLength) },
	}).Parse(indentation.ReplaceAllString(pageLayout+resultLayout, "\n")))
})

var indentation = regexp.MustCompile(`\n\s+`)

func hash(source string) string {
	sum := sha256.Sum256([]byte(source))
	return "'sha256-" + base64.StdEncoding.EncodeToString(sum[:]) + "'"
}

// WriteHTML writes report.html, one page that needs no other file and no network.
func (r *Report) WriteHTML(w io.Writer) error {
	view, err := newPageView(r)
	if err != nil {
		return err
	}
	var page strings.Builder
	if err := pageTemplate().Execute(&page, view); err != nil {
		return err
	}
	// The template deals with markup. Hidden characters are spelled out here, in one place for every field.
	_, err = io.WriteString(w, plaintext.Block(page.String()))
	return err
}
