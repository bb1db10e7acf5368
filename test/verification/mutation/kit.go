package mutation

import (
	"compress/gzip"
	"html"
	"net/http"
	"slices"
	"strconv"
	"strings"
)

// Bugs and conditions that the mutants of several profiles are made from.

// Refuses answers with a fault of the API that was called, in the format asked for, and does nothing.
func Refuses(status int) Bug {
	return func(call *Call) *Response {
		guarded := "/v3/projects"
		if strings.HasPrefix(call.Path, "/v2.0") {
			guarded = "/v2.0/tokens/none"
		}
		fault := call.AskFake(http.MethodGet, guarded, "", "Accept", call.Header.Get("Accept"))
		fault.SetStatus(status)
		return fault
	}
}

// PretendsSuccess reports success, and does nothing.
func PretendsSuccess(status int) Bug {
	return func(*Call) *Response { return &Response{Status: status, Message: Message{Header: http.Header{}}} }
}

// Rewrites edits the text of the fields that a successful response has at the paths.
func Rewrites(edit func(string) string, paths ...string) Bug {
	return OnSuccess(func(r *Response) {
		for _, path := range paths {
			for _, node := range r.Select(path) {
				node.Text = edit(node.Text)
			}
		}
	})
}

// Sets replaces a field of a successful response, if it has the field.
func Sets(path, text string) Bug {
	return OnSuccess(func(r *Response) {
		if r.Has(path) {
			r.Set(path, text)
		}
	})
}

// Ignores overlooks fields of the request.
func Ignores(paths ...string) Bug { return Before(func(call *Call) { call.Delete(paths...) }) }

// IgnoresQuery overlooks a parameter of the query.
func IgnoresQuery(name string) Bug { return Before(func(call *Call) { call.Query.Del(name) }) }

// DropsHeader removes a header from every response.
func DropsHeader(name string) Bug { return After(func(_ *Call, r *Response) { r.Header.Del(name) }) }

// PlainTextFor answers some statuses as a web server in front would.
func PlainTextFor(statuses ...int) Bug {
	return After(func(_ *Call, r *Response) {
		if slices.Contains(statuses, r.Status) {
			r.Header.Set("Content-Type", "text/plain")
			r.SetBody(http.StatusText(r.Status))
		}
	})
}

// Compresses gzips a successful response.
var Compresses = OnSuccess(func(r *Response) {
	var body strings.Builder
	writer := gzip.NewWriter(&body)
	_, _ = writer.Write([]byte(r.Body())) // a Builder never fails
	_ = writer.Close()
	r.SetRawBody(body.String())
	r.Header.Set("Content-Encoding", "gzip")
})

// LeavesXMLUnescaped pastes names into its XML as they are.
var LeavesXMLUnescaped = After(func(_ *Call, r *Response) {
	if r.IsXML() {
		r.SetRawBody(html.UnescapeString(r.Body()))
	}
})

// SentWith is the condition of the requests whose body, as it arrived, contains some text.
func SentWith(text string) Condition {
	return Where(strconv.Quote(text), func(call *Call) bool { return strings.Contains(call.Sent, text) })
}

// FieldHas is the condition of the requests in which a field of the body contains some text.
func FieldHas(path, text string) Condition {
	return Where(path+" has "+strconv.Quote(text), func(call *Call) bool { return strings.Contains(call.Get(path), text) })
}

// Latin1 is what becomes of UTF-8 that is read as ISO 8859-1.
func Latin1(text string) string {
	runes := make([]rune, len(text))
	for i := range len(text) {
		runes[i] = rune(text[i])
	}
	return string(runes)
}

// Find returns the first entry that matches, or else the zero value.
func Find[Entry any](entries []Entry, matches func(Entry) bool) (found Entry) {
	if at := slices.IndexFunc(entries, matches); at >= 0 {
		found = entries[at]
	}
	return found
}

// OnRoute is the condition of one route.
func OnRoute(method, path string) Condition {
	return Where(method+" "+path, func(call *Call) bool { return call.Method == method && call.Path == path })
}

// WithoutHeader is the condition of the requests without a header.
func WithoutHeader(header string) Condition {
	return Where("no "+header, func(call *Call) bool { return call.Header.Get(header) == "" })
}

// WithAndWithout is a condition and everything outside it.
func WithAndWithout(condition Condition) []Condition { return []Condition{condition, Not(condition)} }

// FirstMatching narrows each step of a parser to the requests that no earlier step has stopped.
func FirstMatching(steps ...Condition) []Condition {
	conditions := make([]Condition, len(steps))
	for i, step := range steps {
		conditions[i] = Where(step.Name, func(call *Call) bool {
			return slices.IndexFunc(steps, func(s Condition) bool { return s.Holds(call) }) == i
		})
	}
	return conditions
}

// AnyFormatAccepted are the ways to leave the format of the response to the server.
var AnyFormatAccepted = []Condition{WithoutHeader("Accept"), HeaderHas("Accept", "*/*")}

// BelongsToStartOf is the condition of the requests in which belongsTo is a tenant's id cut short.
func BelongsToStartOf(id string) Condition {
	return Where("belongsTo cut short", func(call *Call) bool {
		asked := call.Query.Get("belongsTo")
		return asked != "" && asked != id && strings.HasPrefix(id, asked)
	})
}

// Escaped is the condition of the requests that spell a character by its number, in JSON or XML.
var Escaped = Where("escaped", func(call *Call) bool { return strings.Contains(call.Sent, `\u`) || strings.Contains(call.Sent, "&#") })

// Prefixed is the condition of the XML requests whose root has a prefix.
var Prefixed = Where("a prefixed root", func(call *Call) bool { return strings.Contains(call.Sent, ":auth ") })

// PrefersXML answers in XML, whatever the call accepts.
var PrefersXML = Before(func(call *Call) { call.Header.Set("Accept", "application/xml") })
