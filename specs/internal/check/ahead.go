package check

import (
	"cmp"
	"context"
	"slices"
	"sync/atomic"

	"github.com/keystone-conformance/keystone-conformance/specs/target"
)

// Creating throwaways takes much of a run on a real server, and a case that sends one request at a time leaves the
// server's other workers idle. So throwaways are created ahead of their case's turn, while earlier cases run. Nothing
// is judged then: a set-up that goes wrong is dropped, and done again in its turn.

// ItAfter adds a case in two parts. The set-up may run long before the rest, which it returns. So it may touch only
// throwaways, may take nothing from those that other cases use, and must hand on no token for later use.
func (r *Requirement) ItAfter(name string, setUp func(*C) (rest func())) {
	r.add(name, func(c *C) { setUp(c)() }).setUp = setUp
}

// SpecifyAfter is ItAfter for the requirement's only case.
func (r *Requirement) SpecifyAfter(setUp func(*C) (rest func())) {
	r.add("", func(c *C) { setUp(c)() }).setUp = setUp
}

// Alone keeps other cases' set-up off the server until this case ends, or calls the function. Any change may empty the
// server's caches, and so hide that one of them goes stale.
func (c *C) Alone() (done func()) {
	c.session.ahead.hush()
	return c.session.ahead.proceed
}

// setUps are those that run ahead. It is nil in a session that has none.
type setUps struct {
	gate      *gate
	interrupt context.CancelFunc
	stopping  atomic.Bool
	stopped   chan struct{}
	// session and ready may be read once they have stopped.
	session *Session
	ready   map[*Case]*C
}

// startSetUps gives them a session of their own, which shares only the results of Once with the running case. It does
// not start them on a target whose clock a control moves, which would outdate their tokens at any moment.
func (s *Session) startSetUps(ctx context.Context, plan []*Case) {
	plan = slices.DeleteFunc(slices.Clone(plan), func(declared *Case) bool { return declared.setUp == nil })
	if _, sleeps := s.target.Clock.(target.RealWait); len(plan) == 0 || s.ahead != nil || s.target.Clock != nil && !sleeps {
		return
	}
	ahead := &setUps{gate: newGate(s.target.Transport), stopped: make(chan struct{}), ready: map[*Case]*C{}}
	ctx, ahead.interrupt = context.WithCancel(context.WithoutCancel(ctx))
	gated := s.target
	gated.Transport = ahead.gate
	ahead.session, s.ahead = NewSession(gated), ahead
	ahead.session.once = s.once
	go func() {
		defer close(ahead.stopped)
		for _, declared := range plan {
			if ahead.stopping.Load() {
				return
			}
			ahead.try(&C{ctx: ctx, session: ahead.session, declared: declared})
		}
	}()
}

func (a *setUps) try(c *C) {
	defer func() { _ = recover() }() // the case meets the same in its turn, and reports it
	c.session.running = c
	c.meetNeeds()
	c.rest = c.declared.setUp(c)
	if !slices.ContainsFunc(c.steps, step.brokeDown) {
		a.ready[c.declared] = c
	}
}

// proceed lets the set-ups send requests, until hold or hush.
func (a *setUps) proceed() {
	if a != nil && !a.stopping.Load() {
		a.gate.setOpen(true)
	}
}

// hold lets no further request out.
func (a *setUps) hold() {
	if a != nil {
		a.gate.setOpen(false)
	}
}

// hush also waits for the request in flight.
func (a *setUps) hush() {
	if a != nil {
		a.hold()
		a.gate.awaitQuiet()
	}
}

// stop lets the set-up in progress finish, and starts no other.
func (a *setUps) stop() {
	a.stopping.Store(true)
	a.gate.setOpen(true)
	<-a.stopped
	a.gate.setOpen(false)
}

// abandon is stop for a run that was interrupted.
func (a *setUps) abandon() {
	if a != nil {
		a.interrupt()
		a.stop()
	}
}

// RunsAhead reports whether the case is in a set-up ahead of its turn.
func (c *C) RunsAhead() bool {
	_, gated := c.session.target.Transport.(*gate)
	return gated
}

// sharesServer reports whether a request of the case may have met one of another.
func (c *C) sharesServer() bool {
	return c.RunsAhead() || c.session.ahead != nil && c.session.ahead.gate.isOpen()
}

// takeUp returns a case that is about to run. The first one with a set-up ends the running ahead, since the cases from
// there on change the server themselves.
func (s *Session) takeUp(ctx context.Context, declared *Case) *C {
	if declared.setUp == nil || s.ahead == nil {
		return &C{ctx: ctx, session: s, declared: declared}
	}
	s.ahead.stop()
	c := cmp.Or(s.ahead.ready[declared], &C{declared: declared})
	delete(s.ahead.ready, declared)
	c.ctx, c.session = ctx, s
	for _, earlier := range c.steps {
		s.number(earlier.Reply)
	}
	return c
}
