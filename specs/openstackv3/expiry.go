package openstackv3

import (
	"net/http"
	"time"

	"github.com/keystone-conformance/keystone-conformance/specs/internal/check"
	v3 "github.com/keystone-conformance/keystone-conformance/specs/internal/v3"
)

func expiryRules(s *check.Suite) {
	s.Must("openstack-v3.expiry.valid-until-then",
		"A token is valid until its expires_at, which use does not move.", authenticateSection, check.Clock).
		Specify(func(c *check.C) {
			t := logIn(c, asAccount(c))
			c.WaitUntilNear(t.expires())
			expectSameToken(get.succeed(c, examiner(c), t.id), t)
		})

	check.Each(s.Must("openstack-v3.expiry.subject",
		"An expired subject token is answered with 404.", authenticateSection, check.Clock),
		verbs, func(c *check.C, v verb) {
			old := lapsed(c)
			expectNotFound(c, v, old.id)
			control(c, v)
		})

	check.Each(s.Must("openstack-v3.expiry.caller",
		"A caller whose token has expired is refused with 401.", authenticateSection, check.Clock),
		verbs, func(c *check.C, v verb) {
			old := lapsed(c)
			subject := subjectFor(c, v).id
			v.send(c, old.id, subject).ExpectStatus(http.StatusUnauthorized)
			expectUnharmed(c, v, subject)
			refuseOwnWord(c, v, old.id)
			control(c, v)
		})

	check.Each(s.May(authRoutes, "openstack-v3.expiry.auth-routes",
		"The /v3/auth routes refuse an expired token with 401.", keystone22, check.Clock, check.AccountProject),
		availableRoutes, func(c *check.C, route authRoute) {
			c.Send(route.Value.As(lapsed(c).id)).ExpectStatus(http.StatusUnauthorized)
			c.SendCached(route.Value.As(shared(c, asAccount(c)).id), check.KeepAny).ExpectStatus(http.StatusOK)
		})

	check.Each(s.Must("openstack-v3.expiry.token-login",
		"A login with an expired token is refused, with 401 or 404.", authenticateSection, check.Clock, check.Password),
		scopes, func(c *check.C, s scope) {
			refuseExchange(c, expired(c, v3.AsUser(c.Account())).id, s)
		})

	check.Each(s.May(allowExpired, "openstack-v3.expiry.allow-expired",
		"With ?allow_expired=1 a token that has just expired still validates, and without it does not.", keystone22, check.Clock, check.World),
		validations, func(c *check.C, v verb) {
			old := lapsed(c)
			reply := c.Send(v.request(examiner(c), old.id).Query("allow_expired", "1")).ExpectStatus(v.success...)
			if v.method == http.MethodGet {
				expectSameToken(reply, old)
			}
			v.send(c, examiner(c), old.id).ExpectStatus(http.StatusNotFound)
			c.Send(v.request(examiner(c), old.id).Query("allow_expired", "0")).ExpectStatus(http.StatusNotFound)
		})

	s.May(allowExpired, "openstack-v3.expiry.allow-expired-limits",
		"?allow_expired=1 brings back neither a revoked token nor an expired caller.", keystone22, check.Clock, check.World).
		It("revoked subject", func(c *check.C) {
			dead := revoked(c)
			c.Send(get.request(examiner(c), dead).Query("allow_expired", "1")).ExpectStatus(http.StatusNotFound)
		}).
		It("expired caller", func(c *check.C) {
			old := lapsed(c)
			c.Send(get.request(old.id, shared(c, asAccount(c)).id).Query("allow_expired", "1")).ExpectStatus(http.StatusUnauthorized)
		})
}

// expired returns a token that was valid, and has just expired.
func expired(c *check.C, login v3.Login) token {
	return issued(c.SendAndAwaitExpiry(post(login), func(reply *check.Reply) time.Time {
		t := issued(reply)
		expectUsed(c, t.id)
		return t.expires()
	}))
}

func lapsed(c *check.C) token { return expired(c, asAccount(c)) }

var allowExpired = &check.Feature{Name: "allow-expired", Absent: func(c *check.C) string {
	old := lapsed(c)
	return check.AbsentIf(c.SendCached(get.request(examiner(c), old.id).Query("allow_expired", "1"), check.KeepAny), http.StatusNotFound)
}}
