package check

import (
	"cmp"
	"context"
	"net/http"
	"strings"
	"sync"
	"time"

	"github.com/keystone-conformance/keystone-conformance/reports"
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
	// once holds the results of Once. The set-ups that run ahead share it.
	once  *sync.Map
	cache map[string]cacheEntry
	// skew is how far the controls have moved the target's clock ahead of ours.
	skew         time.Duration
	waits        int
	stalls       int
	stallsInARow int
	// replies counts the replies so far.
	replies int

	running    *C
	inProgress map[*Case]int
	planned    map[*Case]bool
	// unstarted is the plan, until the first case runs.
	unstarted []*Case
	waiters   []*waiter
	ahead     *setUps

	finished map[*Case]finished
	// firstToMeet names the requirement that failed for a fault which the one that judges it does not report.
	firstToMeet map[fault]reports.RequirementID
	tallies     map[*Requirement]*tally
	flawReports map[flawID]flawReport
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
	return &Session{
		target: t, once: new(sync.Map), cache: map[string]cacheEntry{}, inProgress: map[*Case]int{}, planned: map[*Case]bool{},
		finished: map[*Case]finished{}, firstToMeet: map[fault]reports.RequirementID{},
		tallies: map[*Requirement]*tally{}, flawReports: map[flawID]flawReport{},
	}
}

// Plan promises that the cases will all be run, so that each fault can be left to the one that judges it.
func (s *Session) Plan(cases []*Case) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.unstarted = append(s.unstarted, cases...)
	for _, declared := range cases {
		s.planned[declared] = true
	}
}

// Run carries out a case, and gives its result to conclude, which may panic as ginkgo.Fail does.
func (s *Session) Run(ctx context.Context, declared *Case, conclude func(reports.Case)) {
	s.mu.Lock()
	defer s.mu.Unlock()
	defer func() {
		s.ahead.hold()
		if ctx.Err() != nil {
			s.ahead.abandon()
			s.resumeWaiters(ctx, 0)
		}
	}()
	plan := s.unstarted
	s.unstarted = nil
	s.startWaiters(ctx, plan)
	if s.startSetUps(ctx, plan); s.ahead != nil {
		defer context.AfterFunc(ctx, s.ahead.interrupt)() // so that no case waits for a set-up that hangs
	}
	s.resumeWaiters(ctx, dueSoon)
	if result := s.awaitWaiter(ctx, declared); result != nil {
		conclude(*result)
		return
	}
	c := s.takeUp(ctx, declared)
	s.ahead.proceed()
	c.run(conclude)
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
