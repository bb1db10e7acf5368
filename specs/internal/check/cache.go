package check

import (
	"fmt"
	"maps"
	"slices"
	"time"
)

// maxCacheAge is how long a result is kept for other cases.
const maxCacheAge = time.Minute

// cacheEntry is the result of some steps that other cases may reuse, with the steps as evidence.
type cacheEntry struct {
	result any
	steps  []step
	until  time.Time
	// waitedUntil is the time that the steps moved the clock to, if they did.
	waitedUntil time.Time
}

// Cached carries out steps whose result many cases only read, such as a revoked token. A real server takes a tenth of
// a second for each request, so the result serves other cases that give the same key, until time passes on the
// target. The exchanges stay in each case's evidence.
func Cached[Result any](c *C, key string, steps func() (result Result, keep bool)) Result {
	return cachedFor(c, key, func() (Result, time.Duration) {
		result, keep := steps()
		if !keep {
			return result, 0
		}
		return result, maxCacheAge
	})
}

func cachedFor[Result any](c *C, key string, steps func() (result Result, age time.Duration)) Result {
	if earlier, found := c.session.cache[key]; found && time.Now().Before(earlier.until) {
		c.replay(earlier)
		return earlier.result.(Result)
	}
	first, waitedUntil := len(c.steps), c.waitedUntil
	result, age := steps()
	if age > 0 {
		made := cacheEntry{result: result, steps: slices.Clone(c.steps[first:]), until: time.Now().Add(age)}
		if c.waitedUntil != waitedUntil {
			made.waitedUntil = c.waitedUntil
		}
		c.session.cache[key] = made
	}
	return result
}

func (c *C) replay(earlier cacheEntry) {
	note := "this exchange is from earlier in the run"
	if !earlier.waitedUntil.IsZero() {
		note += ", and time has passed since"
	}
	for _, old := range earlier.steps {
		if !slices.ContainsFunc(c.steps, func(own step) bool { return own.Reply == old.Reply }) {
			c.Note(note)
			c.record(old.Reply)
		}
	}
	if earlier.waitedUntil.After(c.waitedUntil) {
		c.waitedUntil = earlier.waitedUntil
	}
}

// Once carries out steps once a run, for a result that time does not outdate. Only the case that carries them out has
// their exchanges in its evidence; another can Cite those that it needs.
func Once[Result any](c *C, key string, steps func() Result) Result {
	if earlier, found := c.session.once.Load(key); found {
		return earlier.(Result)
	}
	result := steps()
	if c.trial { // whose violations nobody would hear of
		return result
	}
	first, _ := c.session.once.LoadOrStore(key, result) // a set-up that runs ahead may have been quicker
	return first.(Result)
}

// Cite puts exchanges from earlier in the run into the case's evidence.
func (c *C) Cite(replies ...*Reply) {
	for _, reply := range replies {
		c.replay(cacheEntry{steps: []step{{Reply: reply}}})
	}
}

// SendCached is Cached for a single request, whose reply is kept if keep approves.
func (c *C) SendCached(request Request, keep func(*Reply) bool) *Reply {
	return c.sendCachedFor(request, func(reply *Reply) time.Duration {
		if !keep(reply) {
			return 0
		}
		return maxCacheAge
	})
}

// SendCachedLogin is SendCached for a reply that issues a token. It is kept for no more than a tenth of the token's
// life, and not at all if that is very short.
func (c *C) SendCachedLogin(request Request, expiry func(*Reply) time.Time) *Reply {
	const shortest = 30 * time.Second
	return c.sendCachedFor(request, func(reply *Reply) time.Duration {
		lifetime := expiry(reply).Sub(reply.Date)
		if lifetime < shortest {
			return 0
		}
		return min(maxCacheAge, lifetime/10)
	})
}

func (c *C) sendCachedFor(request Request, ageOf func(*Reply) time.Duration) *Reply {
	return cachedFor(c, request.key(), func() (*Reply, time.Duration) {
		reply, flawRead := c.Send(request), c.flawRead
		age := ageOf(reply)
		c.flawRead = flawRead // what ageOf reads is not the spec's doing
		return reply, age
	})
}

// KeepAny approves any reply for SendCached.
func KeepAny(*Reply) bool { return true }

// SendAndAwaitExpiry sends a login, and lets time pass until its token has just expired. Cases share the result,
// as each would otherwise wait out a lifetime of its own.
func (c *C) SendAndAwaitExpiry(login Request, expiry func(*Reply) time.Time) *Reply {
	c.mustHave(Clock)
	return Cached(c, "expired "+login.key(), func() (*Reply, bool) {
		// Cases that share their waits all get here before the first of them has waited.
		young := Cached(c, "to expire "+login.key(), func() (expiring, bool) {
			reply := c.Send(login)
			return expiring{reply, expiry(reply)}, c.suspend != nil
		})
		c.WaitPast(young.expires)
		return young.reply, true
	})
}

type expiring struct {
	reply   *Reply
	expires time.Time
}

// Uncache stops the reuse of whatever involved a reply that matches, as when its token is about to be revoked.
func (c *C) Uncache(matches func(*Reply) bool) {
	maps.DeleteFunc(c.session.cache, func(_ string, k cacheEntry) bool {
		return slices.ContainsFunc(k.steps, func(s step) bool { return matches(s.Reply) })
	})
}

func (r Request) key() string { return fmt.Sprint(r.Method, r.Path, r.Admin, r.header, r.Body) }
