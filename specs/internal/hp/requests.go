package hp

import (
	"bytes"
	"encoding/json"
	"strings"

	"github.com/keystone-conformance/keystone-conformance/specs/internal/check"
	v2 "github.com/keystone-conformance/keystone-conformance/specs/internal/v2"
)

// Layout is a way to write a body that does not change its meaning.
type Layout struct {
	Name    string
	Formats v2.Formats
	Apply   func(body string) string
}

// Layouts are those of the documents' examples and of common libraries.
var Layouts = []Layout{
	{Name: "JSON on several lines", Formats: v2.JSON, Apply: func(body string) string {
		var indented bytes.Buffer
		_ = json.Indent(&indented, []byte(body), "", "    ") // the suite wrote it
		return indented.String() + "\n"
	}},
	{Name: "XML on several lines", Formats: v2.XML, Apply: strings.NewReplacer("><", ">\n  <").Replace},
	{Name: "XML with single quotes and a declaration", Formats: v2.XML, Apply: func(body string) string {
		_, rest, _ := strings.Cut(body, "<auth")
		return `<?xml version='1.0' encoding='utf-8'?><auth` + strings.ReplaceAll(rest, `"`, `'`)
	}},
}

// AwkwardProjects have names that a URL, XML or SQL must escape. check.EmailUser has a role on each.
var AwkwardProjects = []struct {
	Name    string
	Project check.ProjectName
}{
	{Name: "a space and an apostrophe", Project: check.SpacedProject},
	{Name: "an ampersand and angle brackets", Project: check.MarkupProject},
}

// FormatsOf returns the formats of a request and its reply. A request without a body takes the reply's.
func FormatsOf(request check.Request, reply *check.Reply) v2.Formats {
	switch {
	case strings.HasPrefix(request.Body, "<"):
		return v2.Formats{Request: check.XML, Reply: reply.Format}
	case request.Body != "":
		return v2.Formats{Request: check.JSON, Reply: reply.Format}
	}
	return v2.Formats{Request: reply.Format, Reply: reply.Format}
}
