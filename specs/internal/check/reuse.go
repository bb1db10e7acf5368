package check

import (
	"fmt"
	"maps"
	"slices"
	"time"
)

// MaxReuse is how long a result is kept for other cases.
const MaxReuse = time.Minute

// kept is the result of some steps that other cases may reuse, with the steps as evidence.
type kept struct {
	result any
	steps  []step
	since  time.Time
	// promised is the time that the steps moved the clock to, if they did.
	promised time.Time
}

// Once carries out steps whose result many cases only read, such as a revoked token. A real server takes a tenth of
// a second for each request, so the result serves other cases that give the same key, until time passes on the
// target. The exchanges stay in each case's evidence, and their violations count against each.
func Once[Result any](c *C, key string, steps func() (result Result, keep bool)) Result {
	if earlier, found := c.session.reusable[key]; found && time.Since(earlier.since) < MaxReuse {
		c.replay(earlier)
		return earlier.result.(Result)
	}
	first, promised := len(c.steps), c.promised
	result, keep := steps()
	if keep {
		made := kept{result: result, steps: slices.Clone(c.steps[first:]), since: time.Now()}
		if c.promised != promised {
			made.promised = c.promised
		}
		c.session.reusable[key] = made
	}
	return result
}

func (c *C) replay(earlier kept) {
	note := "this exchange is from earlier in the run"
	if !earlier.promised.IsZero() {
		note += ", and time has passed since"
	}
	for _, old := range earlier.steps {
		if !slices.ContainsFunc(c.steps, func(own step) bool { return own.Reply == old.Reply }) {
			c.remark(note)
			c.record(old.Reply)
		}
	}
	if earlier.promised.After(c.promised) {
		c.promised = earlier.promised
	}
}

// SendOnce is Once for a single request, whose reply is kept if keep approves.
func (c *C) SendOnce(request Request, keep func(*Reply) bool) *Reply {
	return Once(c, request.key(), func() (*Reply, bool) {
		reply := c.Send(request)
		return reply, keep(reply)
	})
}

// Always approves any reply for SendOnce.
func Always(*Reply) bool { return true }

// Aged sends a login, and lets time pass until its token has just expired. Cases share the result, as each would
// otherwise wait out a lifetime of its own.
func (c *C) Aged(login Request, expiry func(*Reply) time.Time) *Reply {
	c.use(Clock)
	return Once(c, "aged "+login.key(), func() (*Reply, bool) {
		reply := c.Send(login)
		c.WaitPast(expiry(reply))
		return reply, true
	})
}

// Forget stops the reuse of whatever involved a reply that matches, as when its token is about to be revoked.
func (c *C) Forget(matches func(*Reply) bool) {
	maps.DeleteFunc(c.session.reusable, func(_ string, k kept) bool {
		return slices.ContainsFunc(k.steps, func(s step) bool { return matches(s.Reply) })
	})
}

func (r Request) key() string { return fmt.Sprint(r.Method, r.Path, r.Admin, r.header, r.Body) }
