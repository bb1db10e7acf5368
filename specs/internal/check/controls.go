package check

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/keystone-conformance/keystone-conformance/fixtures"
	"github.com/keystone-conformance/keystone-conformance/specs/target"
)

// DeclaredLifetime is the token lifetime that the operator declares, or zero.
func (c *C) DeclaredLifetime() time.Duration { return c.session.target.TokenLifetime }

// URL is the target's root.
func (c *C) URL() string { return c.session.target.URL }

// Now is the time by the target's clock, as of its latest reply in this case. The clock may be a second further on.
func (c *C) Now() time.Time {
	var now time.Time
	for _, reply := range c.steps {
		if reply.Date.After(now) {
			now = reply.Date
		}
	}
	if c.waitedUntil.After(now) {
		return c.waitedUntil
	}
	return now
}

// Wait lets time pass on the target.
func (c *C) Wait(duration time.Duration) {
	c.mustHave(Clock)
	if duration <= 0 {
		return
	}
	before, started := c.Now(), time.Now()
	if realWait, sleeps := c.session.target.Clock.(target.RealWait); sleeps && duration <= realWait.Budget {
		c.sleep(duration)
	} else {
		c.endIfControlFailed(c.session.target.Clock.Advance(c.ctx, duration), "let time pass")
		c.session.skew += max(0, duration-time.Since(started))
	}
	if c.suspend == nil {
		clear(c.session.cache)
	}
	c.session.waits++
	if !before.IsZero() {
		c.waitedUntil = before.Add(duration)
	}
	c.Note(duration.String() + " passed")
}

// sleep lets real time pass from the moment that Now tells, which for a cached reply is a while ago.
func (c *C) sleep(duration time.Duration) {
	since := c.resumed
	for _, reply := range c.steps {
		if arrived := reply.sent.Add(reply.elapsed); arrived.After(since) {
			since = arrived
		}
	}
	if since.IsZero() {
		since = time.Now()
	}
	c.resumed = since.Add(duration)
	if c.suspend != nil {
		c.suspend(c.resumed)
	} else {
		c.session.sleep(c.ctx, c.resumed, c.resumed)
	}
	if c.ctx.Err() != nil {
		c.abort("interrupted")
	}
}

// WaitPast lets time pass until the target's clock is beyond a moment, such as a token's expiry.
func (c *C) WaitPast(moment time.Time) {
	c.Wait(moment.Sub(c.Now()).Truncate(time.Second) + 2*time.Second)
}

// WaitUntilNear lets time pass until shortly before a moment. The margin is for the requests that follow, on a busy
// server.
func (c *C) WaitUntilNear(moment time.Time) {
	left := moment.Sub(c.Now())
	c.Wait((left - max(left/20, min(left*2/3, time.Minute))).Truncate(time.Second))
}

// Pause lets a moment of a few seconds ahead arrive, by the clock control if there is one and by sleeping if not.
func (c *C) Pause(until time.Time) {
	short := until.Sub(c.Now())
	if _, sleeps := c.session.target.Clock.(target.RealWait); c.Has(Clock) && !sleeps {
		c.Wait(short)
		return
	}
	// The target's clock has run on since each reply, and the first one of a second tells it best.
	for _, reply := range c.steps {
		short = min(short, until.Sub(reply.Date)-time.Since(reply.sent.Add(reply.elapsed)))
	}
	c.endIfControlFailed(target.RealWait{Budget: short}.Advance(c.ctx, short), "pause")
}

// clockStoodStill tells a control that does nothing from a server that ignores expiry.
func (c *C) clockStoodStill() bool {
	const slack = 2 * time.Second
	if c.waitedUntil.IsZero() {
		return false
	}
	// Only a reply that came after the wait can tell.
	last := c.lastReply()
	return last.waits == c.session.waits && last.Date.Add(slack).Before(c.waitedUntil)
}

// Switchable is a user, project or domain of the world.
type Switchable interface {
	entity() (target.Kind, target.Named)
}

func named(id, name string) target.Named { return target.Named{ID: fixtures.ID(id), Name: name} }

func (u User) entity() (target.Kind, target.Named)    { return target.User, named(u.ID, u.Name) }
func (p Project) entity() (target.Kind, target.Named) { return target.Project, named(p.ID, p.Name) }
func (d Domain) entity() (target.Kind, target.Named)  { return target.Domain, named(d.ID, d.Name) }

// Disable disables an entity until the case ends, or until the spec calls the function that it returns.
func (c *C) Disable(subject Switchable) (enable func()) {
	c.mustHave(Disabling)
	kind, entity := subject.entity()
	switchboard := c.session.target.Switchboard
	undo := len(c.cleanups)
	// Registered first, since a request that failed may still have taken effect.
	c.DeferCleanup(func(ctx context.Context) error {
		if err := switchboard.SetEnabled(ctx, kind, entity, true); err != nil && !errors.Is(err, target.ErrUnavailable) {
			return fmt.Errorf("could not enable the %s %s again: %w", kind, entity.Name, err)
		}
		return nil
	})
	c.endIfControlFailed(switchboard.SetEnabled(c.ctx, kind, entity, false), "disable the "+string(kind))
	c.Note(fmt.Sprintf("the %s %s was disabled", kind, entity.Name))
	return func() {
		c.endIfControlFailed(c.cleanups[undo](c.ctx), "enable the "+string(kind))
		c.cleanups = slices.Replace(c.cleanups, undo, undo+1, func(context.Context) error { return nil })
		c.Note(fmt.Sprintf("the %s %s was enabled again", kind, entity.Name))
	}
}

func (c *C) endIfControlFailed(err error, task string) {
	switch {
	case errors.Is(err, target.ErrUnavailable):
		c.Skip(strings.TrimPrefix(err.Error(), target.ErrUnavailable.Error()+": "))
	case err != nil:
		c.abort(fmt.Sprintf("could not %s: %v", task, err))
	}
}
