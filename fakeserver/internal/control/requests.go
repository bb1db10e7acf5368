package control

import (
	"net/http"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/keystone-conformance/keystone-conformance/fakeserver/internal/redact"
)

// MaxRequests is how many of the latest requests are kept. Counts cover them all.
const MaxRequests = 10_000

// maxSentBytes bounds the headers and bodies of all the requests together.
const maxSentBytes = 16 << 20

// Request is the record of a request. fakeserver.Request describes the fields.
type Request struct {
	Time   time.Time `json:"time"`
	Method string    `json:"method"`
	Path   string    `json:"path"`
	Query  string    `json:"query"`
	User   string    `json:"user"`
	Status int       `json:"status"`
	Reason string    `json:"reason"`
}

// FullRequest is a Request with what the client sent. fakeserver.FullRequest describes the fields.
type FullRequest struct {
	Request
	Header http.Header `json:"headers"`
	Body   string      `json:"body"`
}

// record holds a request as it came, secrets and all. They are hidden when it is read, which few records ever are.
type record struct {
	Request
	// sent is the headers, as packHeader writes them, and from bodyStart on the body.
	sent      []byte
	bodyStart int
}

type requestLog struct {
	mu sync.Mutex
	// ring grows to MaxRequests. The nth request, counting from zero, is at n % MaxRequests.
	ring  []record
	total int
	// sentBytes is the memory that headers and bodies take. The requests before firstSent have lost theirs.
	sentBytes, firstSent int
	counts               map[call]int
}

func (l *requestLog) add(request Request, kind call, header http.Header, body []byte) {
	l.mu.Lock()
	defer l.mu.Unlock()
	if l.counts == nil {
		l.counts = map[call]int{}
	}
	l.counts[kind]++
	if len(l.ring) < MaxRequests {
		l.ring = append(l.ring, record{})
	}
	r := &l.ring[l.total%MaxRequests]
	l.total++
	l.sentBytes -= cap(r.sent)
	r.overwrite(request, header, body)
	l.sentBytes += cap(r.sent)
	for l.firstSent = max(l.firstSent, l.total-MaxRequests); l.sentBytes > maxSentBytes; l.firstSent++ {
		oldest := &l.ring[l.firstSent%MaxRequests]
		l.sentBytes -= cap(oldest.sent)
		oldest.sent, oldest.bodyStart = nil, 0
	}
}

// overwrite reuses a small buffer, so that a fake under load allocates nothing here.
func (r *record) overwrite(request Request, header http.Header, body []byte) {
	const usualHeaderBytes = 224
	if cap(r.sent) > maxSentBytes/MaxRequests {
		r.sent = nil
	}
	r.sent = packHeader(slices.Grow(r.sent[:0], usualHeaderBytes+len(body)), header)
	r.Request, r.bodyStart = request, len(r.sent)
	r.sent = append(r.sent, body...)
}

// packHeader appends a line for each value. Neither a name nor a value that came over HTTP can hold a line break.
func packHeader(packed []byte, header http.Header) []byte {
	for name, values := range header {
		for _, value := range values {
			packed = append(append(append(append(packed, name...), ':'), value...), '\n')
		}
	}
	return packed
}

func unpackHeader(packed []byte) http.Header {
	if len(packed) == 0 {
		return nil
	}
	header := http.Header{}
	for line := range strings.Lines(string(packed)) {
		name, value, _ := strings.Cut(strings.TrimSuffix(line, "\n"), ":")
		header.Add(name, value)
	}
	return header
}

// each visits the records under the lock, oldest first.
func (l *requestLog) each(visit func(*record)) {
	l.mu.Lock()
	defer l.mu.Unlock()
	for n := l.total - len(l.ring); n < l.total; n++ {
		visit(&l.ring[n%MaxRequests])
	}
}

// Requests returns the latest requests, oldest first.
func (c *Controller) Requests() (requests []Request) {
	c.requests.each(func(r *record) { requests = append(requests, r.Request) })
	hider := redact.Hider{IsToken: c.Store.MentionsToken}
	for i := range requests {
		requests[i].Query = hider.Form(requests[i].Query)
	}
	return requests
}

// FullRequests is Requests with the headers and the bodies.
func (c *Controller) FullRequests() []FullRequest {
	requests := []FullRequest{}
	c.requests.each(func(r *record) {
		requests = append(requests, FullRequest{r.Request, unpackHeader(r.sent[:r.bodyStart]), string(r.sent[r.bodyStart:])})
	})
	hider := redact.Hider{IsToken: c.Store.MentionsToken}
	for i := range requests {
		r := &requests[i]
		r.Query, r.Body = hider.Form(r.Query), hider.Body(r.Header.Get("Content-Type"), r.Body)
		hider.Header(r.Header)
	}
	return requests
}

// Count returns the number of requests on a route by a user. Either may be empty.
func (c *Controller) Count(route, user string) (int, error) {
	s, err := c.newSelector(route, user)
	if err != nil {
		return 0, err
	}
	// A user who has made requests may since have been renamed or deleted.
	if c.requests.count(selector{user: user}) == 0 {
		return 0, c.checkUser(user)
	}
	return c.requests.count(s), nil
}

func (l *requestLog) count(s selector) (total int) {
	l.mu.Lock()
	defer l.mu.Unlock()
	for kind, count := range l.counts {
		if s.matches(kind) {
			total += count
		}
	}
	return total
}

// ClearRequests forgets the requests and their counts.
func (c *Controller) ClearRequests() {
	l := &c.requests
	l.mu.Lock()
	defer l.mu.Unlock()
	l.ring, l.counts = nil, nil
	l.total, l.sentBytes, l.firstSent = 0, 0, 0
}
