package control

import (
	"slices"
	"sync"
	"time"
)

// MaxRequests is how many of the latest requests are kept. Counts cover them all.
const MaxRequests = 10_000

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

type requestLog struct {
	mu sync.Mutex
	// ring grows to MaxRequests. After that, oldest is the next to be overwritten.
	ring   []Request
	oldest int
	counts map[call]int
}

func (l *requestLog) add(request Request, kind call) {
	l.mu.Lock()
	defer l.mu.Unlock()
	if l.counts == nil {
		l.counts = map[call]int{}
	}
	l.counts[kind]++
	if len(l.ring) < MaxRequests {
		l.ring = append(l.ring, request)
		return
	}
	l.ring[l.oldest] = request
	l.oldest = (l.oldest + 1) % MaxRequests
}

// Requests returns the latest requests, oldest first.
func (c *Controller) Requests() []Request {
	l := &c.requests
	l.mu.Lock()
	defer l.mu.Unlock()
	return slices.Concat(l.ring[l.oldest:], l.ring[:l.oldest])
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
	l.ring, l.oldest, l.counts = nil, 0, nil
}
