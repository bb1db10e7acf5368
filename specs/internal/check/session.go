package check

import (
	"cmp"
	"net/http"
	"strings"
	"sync"
	"time"

	"github.com/keystone-conformance/keystone-conformance/specs/redact"
	"github.com/keystone-conformance/keystone-conformance/specs/target"
)

// A target that hangs, or never ends a body, would hold up every case, so the session gives up on it.
const (
	maxStallsInARow = 3
	maxStalls       = 12
)

// Session is what the cases that run against one target have in common. They run one at a time, since they move
// the target's clock and disable its users.
type Session struct {
	mu     sync.Mutex
	target target.Target
	cache  map[string]cacheEntry
	// skew is how far the controls have moved the target's clock ahead of ours.
	skew         time.Duration
	waits        int
	stalls       int
	stallsInARow int
}

// NewSession fills in the target's defaults and learns its secrets.
func NewSession(t target.Target) *Session {
	t.URL = strings.TrimRight(t.URL, "/")
	t.AdminURL = cmp.Or(strings.TrimRight(t.AdminURL, "/"), t.URL)
	t.Timeout = cmp.Or(t.Timeout, target.DefaultTimeout)
	if t.Transport == nil {
		t.Transport = http.DefaultTransport
	}
	if t.Redactor == nil {
		t.Redactor = new(redact.Redactor)
	}
	learnTarget(t)
	return &Session{target: t, cache: map[string]cacheEntry{}}
}

func (s *Session) gaveUp() bool {
	return s.stalls >= maxStalls || s.stallsInARow >= maxStallsInARow
}

func (s *Session) countStall(stalled bool) {
	if !stalled {
		s.stallsInARow = 0
		return
	}
	s.stalls++
	s.stallsInARow++
	// The next case then starts with a real login, which tells one route that hangs from a server that does.
	clear(s.cache)
}
