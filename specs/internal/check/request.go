package check

import (
	"encoding/json"
	"net/http"
	"net/url"
	"strings"

	"github.com/keystone-conformance/keystone-conformance/specs/schemas"
)

// Format is the media type of a body.
type Format string

// The formats.
const (
	JSON Format = "application/json"
	XML  Format = "application/xml"
)

func (f Format) String() string { return strings.ToUpper(f.subtype()) }

func (f Format) subtype() string { return strings.TrimPrefix(string(f), "application/") }

// ReplyShape is what every reply to a request is held to, whatever the spec goes on to ask.
type ReplyShape struct {
	// Success and Fault are the schemas for a status below 400, and from 400 up. A zero schema allows any body.
	Success, Fault schemas.Schema
	// Inspect lists further violations, such as a fault whose name does not go with its status.
	Inspect func(*Reply) []string
	// Tolerated approves the violations that a ruling lets off with a warning.
	Tolerated func(reply *Reply, violation string) bool
}

// Request is an HTTP request. Its methods return a changed copy.
type Request struct {
	Method string
	// Path is relative to the target's root, escaped, and may hold a query.
	Path string
	// Admin sends the request to the target's administrative URL.
	Admin      bool
	Body       string
	ReplyShape ReplyShape
	// RawHead makes the reply's Body whatever follows the headers of the reply to a HEAD.
	RawHead bool
	header  http.Header
}

// With sets a header.
func (r Request) With(name, value string) Request {
	r = r.Without(name)
	r.header.Set(name, value)
	return r
}

// Without removes a header.
func (r Request) Without(name string) Request {
	if r.header = r.header.Clone(); r.header == nil {
		r.header = http.Header{}
	}
	r.header.Del(name)
	return r
}

// As sends a caller's token, or no header for an empty one.
func (r Request) As(caller Token) Request {
	if caller == "" {
		return r.Without("X-Auth-Token")
	}
	return r.With("X-Auth-Token", string(caller))
}

// Sending sets the body and its Content-Type.
func (r Request) Sending(format Format, body string) Request {
	r.Body = body
	return r.With("Content-Type", string(format))
}

// Accepting asks for a reply in a format, and holds the reply to it. Any other request must be answered in JSON.
func (r Request) Accepting(format Format) Request { return r.With("Accept", string(format)) }

// Query appends a parameter to the query.
func (r Request) Query(name, value string) Request {
	return r.RawQuery(url.QueryEscape(name) + "=" + url.QueryEscape(value))
}

// RawQuery appends to the query as it is.
func (r Request) RawQuery(query string) Request {
	separator := "?"
	if strings.Contains(r.Path, "?") {
		separator = "&"
	}
	r.Path += separator + query
	return r
}

// AnyFault lifts the schema from error replies, for a status that often comes from a web server in front.
func (r Request) AnyFault() Request {
	r.ReplyShape.Fault = 0
	return r
}

func (r Request) replyFormat() Format {
	if r.header.Get("Accept") == string(XML) {
		return XML
	}
	return JSON
}

// MarshalJSON spells a request body, or part of one.
func MarshalJSON[Body any](body Body) string {
	encoded, err := json.Marshal(body)
	if err != nil {
		panic(err) // only a fault in the suite leads here, and the case ends as an error
	}
	return string(encoded)
}
