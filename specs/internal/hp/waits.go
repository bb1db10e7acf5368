package hp

import (
	"fmt"
	"time"

	"github.com/keystone-conformance/keystone-conformance/specs/internal/check"
)

// HP's servers hand a user the same token again and renew it, so a login in one case would spoil another's wait. Cases
// that wait side by side therefore have a user each.

// LastWaiter is the last of those users. A world that has it has enough for both profiles.
const LastWaiter check.UserName = "conformance-hp-waiter-48"

// Waiter returns a user whose tokens no other case touches while this one waits. It has the account's projects, a
// role on its domain and an access key. Where cases wait in turn, it is the account.
func Waiter(c *check.C) check.User {
	if !c.SharesWaits() {
		return c.Account()
	}
	taken := check.Once(c, "waiters taken", func() *int { return new(int) })
	*taken++
	return c.User(check.UserName(fmt.Sprintf("conformance-hp-waiter-%02d", *taken)))
}

// AwaitExpiry sends a login, and lets time pass until its token has just expired. Cases that give the same key get the
// same token.
func AwaitExpiry(c *check.C, key string, login func(check.User) check.Request, expiry func(*check.Reply) time.Time) *check.Reply {
	if !c.SharesWaits() {
		return c.SendAndAwaitExpiry(login(c.Account()), expiry)
	}
	type expiring struct {
		reply   *check.Reply
		expires time.Time
	}
	token := check.Once(c, "to expire: "+key, func() expiring {
		reply := c.Send(login(Waiter(c)))
		return expiring{reply, expiry(reply)}
	})
	c.Cite(token.reply)
	c.WaitPast(token.expires)
	return token.reply
}

// Margin is what a spec leaves of a lifetime for the requests that must still fall within it.
func Margin(c *check.C) time.Duration { return min(Lifetime(c)/2, 2*time.Minute) }

// SkipIfLate skips the case if the reply came too late to show anything about the time before the deadline.
func SkipIfLate(c *check.C, reply *check.Reply, deadline time.Time) {
	if !reply.Date.Before(deadline) {
		c.Skip("the token lifetime is too short for a server this slow: lengthen it, or give --control-url")
	}
}

// SurelyExpired returns a time by which the token in a reply is dead, even if its stated expiry is missing or too
// early. One that is too late cannot be waited for, so there it calls expectFullLifetime, which ends the case.
func SurelyExpired(c *check.C, reply *check.Reply, stated time.Time, expectFullLifetime func()) time.Time {
	due := reply.Date.Add(Lifetime(c))
	if stated.Before(due) {
		return due
	}
	expectFullLifetime()
	return stated
}

// Pause lets enough time pass for an expiry that is renewed to differ, even in whole seconds.
func Pause(c *check.C) { c.Pause(c.Now().Add(2 * time.Second)) }
