package check

import (
	"context"
	"iter"
	"slices"
	"time"

	"github.com/keystone-conformance/keystone-conformance/fixtures"
	"github.com/keystone-conformance/keystone-conformance/reports"
	"github.com/keystone-conformance/keystone-conformance/specs/target"
)

// Where time passes only by waiting, the cases that need the clock all start before any other. Each runs as a
// coroutine up to its wait, the other cases run meanwhile, and together they cost one token lifetime. Still only one
// case runs at any moment.

// dueSoon is how near the end of a wait must be for the session to stand by for it. Another case could overrun it.
const dueSoon = 2 * time.Minute

// ShareWaits lets the profile's cases that need the Clock wait together. None of them may then change what another
// case uses.
func (s *Suite) ShareWaits() { s.profile.sharesWaits = true }

// ShareWaitsWith is ShareWaits for cases that need users of their own. It holds only where the world has the user.
func (s *Suite) ShareWaitsWith(user UserName) {
	s.profile.sharesWaits, s.profile.waitersNeed = true, user
}

// SharesWaits reports whether other cases run while this one waits.
func (c *C) SharesWaits() bool { return c.suspend != nil }

func (s *Session) sharesWaits(declared *Case) bool {
	profile, world := declared.Requirement.InProfile, s.target.World
	isNeeded := func(user fixtures.User) bool { return user.Name == string(profile.waitersNeed) }
	return profile.sharesWaits && slices.Contains(slices.Concat(declared.Requirement.Needs, declared.needs), Clock) &&
		(profile.waitersNeed == "" || world != nil && slices.ContainsFunc(world.Users, isNeeded))
}

// waiter is a case that was started early.
type waiter struct {
	c      *C
	resume func() (until time.Time, waiting bool)
	until  time.Time
	// result is nil until the case has ended.
	result *reports.Case
}

// startWaiters runs each planned case that shares its waits, as far as its first one.
func (s *Session) startWaiters(ctx context.Context, plan []*Case) {
	if _, sleeps := s.target.Clock.(target.RealWait); !sleeps {
		return
	}
	for _, declared := range plan {
		if s.sharesWaits(declared) {
			s.waiters = append(s.waiters, s.newWaiter(declared))
			s.resumeWaiters(ctx, 0)
		}
	}
}

func (s *Session) newWaiter(declared *Case) *waiter {
	w := &waiter{c: &C{session: s, declared: declared}}
	w.resume, _ = iter.Pull(func(yield func(time.Time) bool) {
		w.c.suspend = func(until time.Time) { yield(until) }
		w.c.run(func(result reports.Case) { w.result = &result })
	})
	return w
}

// resumeWaiters carries on with each case whose wait ends within the given time. After an interrupt that is all of
// them, so that they clean up.
func (s *Session) resumeWaiters(ctx context.Context, within time.Duration) {
	for w := s.nextWaiter(); w != nil && (time.Until(w.until) <= within || ctx.Err() != nil); w = s.nextWaiter() {
		s.resume(ctx, w)
	}
}

// awaitWaiter returns the result of a case that was started early, or nil for any other.
func (s *Session) awaitWaiter(ctx context.Context, declared *Case) *reports.Case {
	at := slices.IndexFunc(s.waiters, func(w *waiter) bool { return w.c.declared == declared })
	if at < 0 {
		return nil
	}
	w := s.waiters[at]
	for w.result == nil {
		s.resume(ctx, s.nextWaiter())
	}
	s.waiters = slices.Delete(s.waiters, at, at+1)
	return w.result
}

func (s *Session) nextWaiter() (next *waiter) {
	for _, w := range s.waiters {
		if w.result == nil && (next == nil || w.until.Before(next.until)) {
			next = w
		}
	}
	return next
}

func (s *Session) resume(ctx context.Context, w *waiter) {
	s.ahead.hush()
	if time.Until(w.until) > 0 {
		s.sleep(ctx, w.until, s.lastWaitEnds())
	}
	w.c.ctx, s.running = ctx, w.c
	w.until, _ = w.resume()
	s.running = nil
}

func (s *Session) lastWaitEnds() (last time.Time) {
	for _, w := range s.waiters {
		if w.until.After(last) {
			last = w.until
		}
	}
	return last
}

// sleep waits in real time. During a long wait it tells the target's owner now and then when all waiting will end.
func (s *Session) sleep(ctx context.Context, until, allEnds time.Time) {
	const long, interval = 20 * time.Second, time.Minute
	for left := time.Until(until); left > 0 && ctx.Err() == nil; left = time.Until(until) {
		if s.target.Waiting != nil && left >= long {
			s.target.Waiting(allEnds)
		}
		select {
		case <-time.After(min(left, interval)):
		case <-ctx.Done():
		}
	}
}
