package fakeserver

import (
	"net/http"
	"time"

	"github.com/keystone-conformance/keystone-conformance/fakeserver/internal/control"
)

// Fault makes some requests fail. It needs a Status, a Delay, Drop or LoseReply; a Delay goes with any of the
// others. A request that fails has no effect, unless LoseReply is set.
type Fault struct {
	// Route is "POST /v3/auth/tokens", or a path alone for any method, or empty for every route. It leaves out the
	// prefix. Write an id or a token as *, which matches any.
	Route string
	// User is whoever logs in, or owns the X-Auth-Token. Empty means anyone.
	User string
	// Times is the number of requests that fail. Zero means all.
	Times int

	// Status, from 400 to 599, is sent with the API's own fault body. With a Body or a Header it may be from 200.
	Status int
	// RetryAfter becomes a Retry-After header, in whole seconds. A 429 gets one second by default.
	RetryAfter time.Duration
	// Delay comes before the request has any effect. It is real time, whatever the fake's clock does.
	Delay time.Duration
	// Drop closes the connection without a reply.
	Drop bool

	// From is the first request that fails, counting from 1 those that match after Inject. Zero means the next.
	From int
	// LoseReply carries the request out, and then waits for the Delay and closes the connection, or sends the Status
	// in place of the reply.
	LoseReply bool
	// Body replaces the API's fault body. Its Content-Type is guessed, unless Header has one.
	Body string
	// Header adds to the reply's headers, or replaces them. A Content-Length of 0 asks for no body. It is a pointer
	// so that faults can be compared, and Inject takes a copy.
	Header *http.Header
}

// Inject adds a fault. A request meets the oldest one that matches it.
func (f *Fake) Inject(fault Fault) error { return f.control.Inject(control.Fault(fault)) }

// ClearFaults removes every fault.
func (f *Fake) ClearFaults() { f.control.ClearFaults() }

// Request is the record of a request to the identity APIs. FullRequest adds its headers and body.
type Request struct {
	// Time is by the fake's clock.
	Time   time.Time
	Method string
	// Path leaves out the prefix, and shows a token as {token}.
	Path string
	// Query shows a token as {token}, and another secret as {secret}.
	Query string
	// User is the name of whoever logged in, or owns the X-Auth-Token. It is empty if there is no such user.
	User string
	// Status is zero for a dropped connection.
	Status int
	// Reason says why the request was refused, which the reply may not.
	Reason string
}

// Requests returns the latest 10,000 requests, oldest first.
func (f *Fake) Requests() []Request {
	records := f.control.Requests()
	requests := make([]Request, len(records))
	for i, record := range records {
		requests[i] = Request(record)
	}
	return requests
}

// FullRequest is a Request with what the client sent. Tokens are shown as {token}, and other secrets as {secret}.
type FullRequest struct {
	Request
	// Header and Body are empty on the oldest requests once all of them together pass 16 MiB.
	Header http.Header
	// Body is otherwise as it was sent. One that is not JSON, XML or a form in UTF-8 is shown as {unreadable}, since
	// its secrets cannot be told.
	Body string
}

// FullRequests is Requests with the headers and the bodies.
func (f *Fake) FullRequests() []FullRequest {
	records := f.control.FullRequests()
	requests := make([]FullRequest, len(records))
	for i, record := range records {
		requests[i] = FullRequest{Request(record.Request), record.Header, record.Body}
	}
	return requests
}

// Count returns how many requests there were on a route by a user, both written as in a Fault. It panics on a
// route or a user that the fake does not know, since zero would pass for an answer.
func (f *Fake) Count(route, user string) int {
	count, err := f.control.Count(route, user)
	panicOn(err)
	return count
}

// ClearRequests forgets the requests and their counts.
func (f *Fake) ClearRequests() { f.control.ClearRequests() }
