package hpv2

import (
	"net/http"
	"slices"
	"time"

	. "github.com/onsi/gomega"

	"github.com/keystone-conformance/keystone-conformance/specs/internal/check"
	"github.com/keystone-conformance/keystone-conformance/specs/internal/hp"
	v2 "github.com/keystone-conformance/keystone-conformance/specs/internal/v2"
)

// tokenUse is a request that only a live token gets an answer to.
type tokenUse struct {
	name    string
	request func(*check.C, check.Token) check.Request
}

var (
	validationUses = []tokenUse{
		{name: "GET", request: func(_ *check.C, token check.Token) check.Request { return validate.request(token) }},
		{name: "HEAD", request: func(_ *check.C, token check.Token) check.Request { return head.request(token) }},
	}
	otherUses = []tokenUse{
		{name: "as a caller", request: func(c *check.C, token check.Token) check.Request { return validate.request(scopedToken(c)).As(token) }},
		{name: "re-scope", request: func(c *check.C, token check.Token) check.Request {
			return loginRequest(v2.JSON, withToken(c, token).To(c.AccountProject()))
		}},
		{name: "refresh", request: func(_ *check.C, token check.Token) check.Request { return refreshRequest(v2.JSON, token) }},
		{name: "revocation", request: func(_ *check.C, token check.Token) check.Request { return revokeRequest(v2.JSON, token) }},
	}
)

// expectWorksBefore asserts that the token is still of this use. The token that a refresh makes is revoked, or a later
// run could be handed it.
func (u tokenUse) expectWorksBefore(c *check.C, token check.Token, deadline time.Time) {
	reply := send(c, u.request(c, token)).before(c, deadline).expectSuccess()
	if reply.call.Judge == refreshRule {
		c.SendAtEnd(revokeRequest(v2.JSON, reply.ID))
	}
}

func describeLeaseEnds(s *check.Suite) {
	s.Describe("the end of a lease", func() {
		rule := s.Must("hp-v2.lease.ends",
			"A token is handed out for one lifetime from its creation, to its last minutes and however often renewed. Later logins share a new one.",
			generationSection, check.World, check.Clock)
		for _, login := range leasedLogins {
			rule.It(login.name, func(c *check.C) {
				user := hp.Waiter(c)
				// In durations, since the whole seconds of a Date header are too coarse for a short lifetime.
				old, _ := renewAfter(c, login, user, hp.Lifetime(c)-hp.Margin(c))
				c.Wait(hp.Margin(c) + max(time.Second, min(hp.Lifetime(c)/100, hp.Margin(c))))

				next := login.logInAs(c, user)
				next.ExpectID().NotTo(Equal(old.ID))
				next.expectFullLifetime(c)
				login.logInAs(c, user).ExpectID().To(Equal(next.ID))
			})
		}

		rule = s.Must("hp-v2.lease.old-token-lives",
			"A token that is no longer handed out stays valid until its renewed expiry, and no longer.", generationSection, check.Password, check.Clock)
		for _, login := range passwordLogins[:len(v2.BothFormats)] {
			rule.It(login.name, func(c *check.C) {
				user := hp.Waiter(c)
				old, firstExpiry := renewAfter(c, login, user, hp.Margin(c))
				c.WaitPast(firstExpiry)
				login.logInAs(c, user)

				send(c, validate.request(old.ID)).before(c, old.Expires()).expectSuccess().expectSameToken(old)
				c.WaitPast(old.Expires())
				validate.expectRefused(c, old.ID, http.StatusUnauthorized)
			})
		}

		rule = s.Must("hp-v2.lease.renewal-holds",
			"Every operation goes by a token's renewed expiry, and not by the one that it was created with.", generationSection, check.World, check.Clock)
		for _, use := range slices.Concat(validationUses, otherUses) {
			rule.It(use.name, func(c *check.C) {
				renewed, firstExpiry := renewAfter(c, passwordLogins[0], hp.Waiter(c), hp.Margin(c))
				c.WaitPast(firstExpiry)
				use.expectWorksBefore(c, renewed.ID, renewed.Expires())
			})
		}

		rule = s.Must("hp-v2.lease.last-minutes",
			"In its last minutes a token can still be a caller's, and be re-scoped, refreshed and revoked.", generationSection, check.World, check.Clock)
		for _, use := range otherUses {
			rule.It(use.name, func(c *check.C) {
				t := logIn(c, asUser(c, hp.Waiter(c)))
				expires := t.trustedExpiry(c)
				c.Wait(hp.Lifetime(c) - hp.Margin(c))
				use.expectWorksBefore(c, t.ID, expires)
			})
		}
	})
}

// renewAfter gets a new token, and has a second login renew it after a wait.
func renewAfter(c *check.C, login leasedLogin, user check.User, wait time.Duration) (renewed answer, firstExpiry time.Time) {
	endLease(c, login.logInAs(c, user))
	created := login.logInAs(c, user)
	firstExpiry = created.trustedExpiry(c)
	c.Wait(wait)
	renewed = login.logInAs(c, user).before(c, firstExpiry)
	c.Given("hp-v2.lease.renewed", func() { renewed.ExpectID().To(Equal(created.ID)) })
	return renewed, firstExpiry
}

// endLease leaves a user without a token for the scope. Revoking saves a lifetime, but the account may hold further
// tokens from a refresh, so only a user who is there to wait gets by with it.
func endLease(c *check.C, held answer) {
	if !c.SharesWaits() || !c.Succeeds(revocationRule, func() { expectRevokes(c, v2.JSON, held.ID, held.ID) }) {
		waitForExpiry(c, held)
	}
}
