package check

import (
	"fmt"
	"net/http"
	"net/url"
	"regexp"
	"slices"
	"strings"
	"unicode"
)

// HeaderChoice is a legal variation on a request's headers.
type HeaderChoice struct {
	Name  string
	Apply func(Request) Request
}

// Header is the choice of setting a header.
func Header(name, value string) HeaderChoice {
	return HeaderChoice{Name: name + ": " + value, Apply: func(r Request) Request { return r.With(name, value) }}
}

// AcceptChoices are the ways to leave the reply's format to the server.
var AcceptChoices = []HeaderChoice{
	{Name: "no Accept", Apply: func(r Request) Request { return r.Without("Accept") }},
	Header("Accept", "*/*"),
}

// Spelling is a way to write a body that holds characters outside ASCII.
type Spelling struct {
	Name  string
	Apply func(body string, format Format) string
}

// Spellings are the ways that both formats have.
var Spellings = []Spelling{
	{Name: "raw", Apply: func(body string, _ Format) string { return body }},
	{Name: "escaped", Apply: escapeNonASCII},
}

func escapeNonASCII(body string, format Format) string {
	escape := map[Format]string{JSON: `\u%04x`, XML: `&#x%x;`}[format]
	var escaped strings.Builder
	for _, r := range body {
		if r <= unicode.MaxASCII {
			escaped.WriteRune(r)
		} else {
			fmt.Fprintf(&escaped, escape, r)
		}
	}
	return escaped.String()
}

var tagStart = regexp.MustCompile(`<(/?)(\w)`)

// WithPrefix binds the default namespace of an XML body to a prefix instead, as many XML libraries do.
func WithPrefix(body string) string {
	return strings.Replace(tagStart.ReplaceAllString(body, "<${1}identity:$2"), ` xmlns="`, ` xmlns:identity="`, 1)
}

// Altered changes a character in the middle of the token, where no format keeps padding.
func (t Token) Altered() Token {
	id := []byte(t)
	middle := len(id) / 2
	if id[middle] == '0' {
		id[middle] = '1'
	} else {
		id[middle] = '0'
	}
	return Token(id)
}

// AbsentIf is the finding of a feature's probe.
func AbsentIf(reply *Reply, statuses ...int) string {
	if slices.Contains(statuses, reply.Status) {
		return "the server answered " + http.StatusText(reply.Status)
	}
	return ""
}

// AbsentIfNoRoute is the finding of a probe that asks whether the server has a route.
func AbsentIfNoRoute(reply *Reply) string {
	return AbsentIf(reply, http.StatusNotFound, http.StatusMethodNotAllowed, http.StatusNotImplemented)
}

// NormalURL drops the differences that do not change where a URL leads.
func NormalURL(text string) string {
	parsed, err := url.Parse(text)
	if err != nil {
		return text
	}
	defaultPort := map[string]string{"http": ":80", "https": ":443"}[parsed.Scheme]
	parsed.Host = strings.TrimSuffix(strings.ToLower(parsed.Host), defaultPort)
	return strings.TrimSuffix(parsed.String(), "/")
}
