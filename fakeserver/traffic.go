package fakeserver

import (
	"time"

	"github.com/keystone-conformance/keystone-conformance/fakeserver/internal/control"
)

// Fault makes some requests fail. It needs a Status, a Delay or Drop; a Delay goes with either of the others.
// A request that fails has no effect.
type Fault struct {
	// Route is "POST /v3/auth/tokens", or a path alone for any method, or empty for every route. It leaves out the
	// prefix. Write an id or a token as *, which matches any.
	Route string
	// User is whoever logs in, or owns the X-Auth-Token. Empty means anyone.
	User string
	// Times is the number of requests that fail. Zero means all.
	Times int

	// Status, from 400 to 599, is sent with the API's own fault body.
	Status int
	// RetryAfter becomes a Retry-After header, in whole seconds. A 429 gets one second by default.
	RetryAfter time.Duration
	// Delay comes before the request has any effect. It is real time, whatever the fake's clock does.
	Delay time.Duration
	// Drop closes the connection without a reply.
	Drop bool
}

// Inject adds a fault. A request meets the oldest one that matches it.
func (f *Fake) Inject(fault Fault) error { return f.control.Inject(control.Fault(fault)) }

// ClearFaults removes every fault.
func (f *Fake) ClearFaults() { f.control.ClearFaults() }

// Request is the record of a request to the identity APIs. It holds no headers and no body.
type Request struct {
	// Time is by the fake's clock.
	Time   time.Time
	Method string
	// Path leaves out the prefix, and shows a token as {token}.
	Path  string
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

// Count returns how many requests there were on a route by a user, both written as in a Fault. It panics on a
// route or a user that the fake does not know, since zero would pass for an answer.
func (f *Fake) Count(route, user string) int {
	count, err := f.control.Count(route, user)
	panicOn(err)
	return count
}

// ClearRequests forgets the requests and their counts.
func (f *Fake) ClearRequests() { f.control.ClearRequests() }
