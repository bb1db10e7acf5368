package check

import (
	"fmt"
	"maps"
	"time"
)

// MaxReuse is how long a reply is kept for other cases.
const MaxReuse = time.Minute

// kept is a reply that other cases may reuse.
type kept struct {
	reply *Reply
	since time.Time
	// promised is the time that the clock was moved to after the reply, if it was.
	promised time.Time
}

// SendOnce is Send for a request whose reply many cases only read, such as the administrator's login. A reply that
// keep approves serves the same request again, until time passes on the target. It stays in each case's evidence.
func (c *C) SendOnce(request Request, keep func(*Reply) bool) *Reply {
	key := request.key()
	if reply := c.reuse(key, "this exchange is from earlier in the run"); reply != nil {
		return reply
	}
	reply := c.Send(request)
	if keep(reply) {
		c.session.reusable[key] = kept{reply: reply, since: time.Now()}
	}
	return reply
}

// Aged sends a login, and lets time pass until its token has just expired. Cases share the result, as each would
// otherwise wait out a lifetime of its own, so they must not count on the token being stored for long.
func (c *C) Aged(login Request, expiry func(*Reply) time.Time) *Reply {
	c.use(Clock)
	key := "aged " + login.key()
	if reply := c.reuse(key, "this exchange is from earlier in the run, and its token has expired since"); reply != nil {
		return reply
	}
	reply := c.Send(login)
	c.WaitPast(expiry(reply))
	c.session.reusable[key] = kept{reply, time.Now(), c.promised}
	return reply
}

// Forget stops the reuse of the replies that match, as when their token is about to be revoked.
func (c *C) Forget(matches func(*Reply) bool) {
	maps.DeleteFunc(c.session.reusable, func(_ string, k kept) bool { return matches(k.reply) })
}

func (c *C) reuse(key, note string) *Reply {
	earlier, found := c.session.reusable[key]
	if !found || time.Since(earlier.since) >= MaxReuse {
		return nil
	}
	if earlier.promised.After(c.promised) {
		c.promised = earlier.promised
	}
	for _, own := range c.replies {
		if own.sent.Equal(earlier.reply.sent) {
			return own
		}
	}
	reused := *earlier.reply
	c.remark(note)
	c.record(&reused)
	return &reused
}

func (r Request) key() string { return fmt.Sprint(r.Method, r.Path, r.header, r.Body) }
