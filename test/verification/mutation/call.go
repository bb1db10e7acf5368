// Package mutation proves the suite: it wraps the fake in deliberate bugs, which the specs must catch, and in
// permitted variations, which they must let pass.
package mutation

import (
	"maps"
	"net/http"
	"net/http/httptest"
	"net/url"
	"strings"

	"github.com/keystone-conformance/keystone-conformance/fakeserver"
	"github.com/keystone-conformance/keystone-conformance/test/verification/tree"
)

// Message is the part that a call and its response share. Edit the body through Node, or replace it with SetBody.
type Message struct {
	Header http.Header
	// Node is nil when the body is neither JSON nor XML.
	*tree.Node
	text string
}

// Body spells the body as it now is.
func (m *Message) Body() string {
	if m.Node == nil {
		return m.text
	}
	return m.String()
}

// SetBody replaces the body.
func (m *Message) SetBody(body string) { m.Node, m.text = tree.Parse(body), body }

// SetRawBody replaces the body with text that is sent exactly as given.
func (m *Message) SetRawBody(body string) { m.Node, m.text = nil, body }

// Call is a request on its way to the fake. It is all that a bug sees: it cannot tell which spec sent it.
type Call struct {
	Method, Path string
	Query        url.Values
	Message
	// Sent is the body as it arrived.
	Sent string
	// Fake is the server behind the bug, and Memory what the bug keeps from one call to the next.
	Fake   *fakeserver.Fake
	Memory map[string]string

	// parsed is how the body read before any edit, to tell whether there was one.
	parsed string
	next   func(*Call) *Response
}

// Response is a reply on its way to the suite.
type Response struct {
	Status int
	Message
	// BodyAfterHead sends the body even in reply to HEAD, where only a raw connection shows it.
	BodyAfterHead bool
}

// OK reports whether the status is below 400.
func (r *Response) OK() bool { return r.Status < http.StatusBadRequest }

// Forward hands the call, as it now is, to the server behind the bug.
func (c *Call) Forward() *Response { return c.next(c) }

// Clone returns a copy that can be edited and forwarded on its own.
func (c *Call) Clone() *Call {
	clone := *c
	clone.Header, clone.Query = c.Header.Clone(), maps.Clone(c.Query)
	clone.SetBody(c.Body())
	return &clone
}

// AskFake makes a request of the bug's own to the fake. Headers come as name and value in turn.
func (c *Call) AskFake(method, pathAndQuery, body string, headers ...string) *Response {
	header := http.Header{}
	if body != "" {
		header.Set("Content-Type", "application/json")
	}
	for i := 0; i+1 < len(headers); i += 2 {
		header.Set(headers[i], headers[i+1])
	}
	return serve(c.Fake, method, pathAndQuery, header, body)
}

func toFake(c *Call) *Response {
	body := c.Body()
	if body == c.parsed {
		body = c.Sent
	}
	target := url.URL{Path: c.Path, RawQuery: c.Query.Encode()}
	return serve(c.Fake, c.Method, target.RequestURI(), c.Header, body)
}

func serve(handler http.Handler, method, pathAndQuery string, header http.Header, body string) *Response {
	request := httptest.NewRequest(method, Root+pathAndQuery, strings.NewReader(body))
	request.Header = header.Clone()
	recorder := httptest.NewRecorder()
	handler.ServeHTTP(recorder, request)
	response := &Response{Status: recorder.Code, Message: Message{Header: http.Header{}}}
	for name, values := range recorder.Header() {
		// As a client does on reading a reply.
		response.Header[http.CanonicalHeaderKey(name)] = values
	}
	response.Header.Del("Content-Length")
	response.SetBody(recorder.Body.String())
	return response
}
