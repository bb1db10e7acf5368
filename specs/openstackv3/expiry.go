package openstackv3

import (
	"net/http"

	"github.com/keystone-conformance/keystone-conformance/specs/internal/check"
	v3 "github.com/keystone-conformance/keystone-conformance/specs/internal/v3"
)

// expiringLogin gets a token that is kept while other checks run. Where there is a world it is that of a user whose
// tokens no check revokes, since a server may give one token to all of a user's logins.
func expiringLogin(c *check.C) v3.Login {
	if c.OwnToken() != "" {
		c.Need(check.Password) // the account's only way in would expire too
	}
	if !c.Has(check.World) {
		return accountLogin(c)
	}
	return projectLogin(c, c.User(check.TwinUser, check.DefaultDomain), c.Project(check.TwinProject, check.DefaultDomain))
}

var allowExpired = &check.Feature{Name: "allow-expired", Absent: func(c *check.C) string {
	expired := expiredToken(c, expiringLogin(c)).id
	request := validate.request(validatorToken(c), expired).Query("allow_expired", "1")
	return check.AbsentIf(c.SendCached(request, check.KeepAny), http.StatusNotFound)
}}

func describeExpiry(s *check.Suite) {
	s.Describe("the expiry of a token", func() {
		rule := s.Must("openstack-v3.expiry.valid-until-then",
			"A token is valid until its expires_at, which use does not move.", authenticateSection, check.Clock)
		rule.Specify(func(c *check.C) {
			t := logIn(c, expiringLogin(c))
			c.WaitUntilNear(t.expectExpiry())
			expectSameToken(expectValid(c, t.id), t)
		})

		rule = s.Must("openstack-v3.expiry.subject", "An expired subject token is answered with 404.", authenticateSection, check.Clock)
		for _, op := range operations {
			rule.It(op.name, func(c *check.C) {
				expectSubjectNotFound(c, op, expiredToken(c, expiringLogin(c)).id)
				expectWorks(c, op)
			})
		}

		rule = s.Must("openstack-v3.expiry.caller", "A caller whose token has expired is refused with 401.", authenticateSection, check.Clock)
		for _, op := range operations {
			rule.It(op.name, func(c *check.C) {
				expectCallerRefused(c, op, expiredToken(c, expiringLogin(c)).id, expiringLogin(c))
				expectWorks(c, op)
			})
		}

		rule = s.May(authRoutes, "openstack-v3.expiry.auth-routes",
			"The /v3/auth routes refuse an expired token with 401.", keystone22, check.Clock, check.AccountProject)
		for _, route := range availableRoutes {
			rule.It(route.name, func(c *check.C) {
				reply := c.Send(route.request.As(expiredToken(c, expiringLogin(c)).id))
				route.expectWorks(c)
				reply.ExpectStatus(http.StatusUnauthorized)
			})
		}

		rule = s.Must("openstack-v3.expiry.token-login",
			"A login with an expired token is refused, with 401 or 404.", authenticateSection, check.Clock, check.Password)
		for _, scope := range scopes {
			rule.It(scope.name, func(c *check.C) {
				expectRescopeRefused(c, expiredToken(c, exchangeableLogin(c)).id, scope)
			})
		}
	})

	s.Describe("validation with ?allow_expired", func() {
		rule := s.May(allowExpired, "openstack-v3.expiry.allow-expired",
			"With ?allow_expired=1 a token that has just expired still validates, and without it does not.", keystone22, check.Clock, check.World)
		for _, op := range validations {
			rule.It(op.name, func(c *check.C) {
				expired := expiredToken(c, expiringLogin(c))
				request := op.request(validatorToken(c), expired.id)
				reply := op.expectDone(c.Send(request.Query("allow_expired", "1")))
				if op.method == http.MethodGet {
					expectSameToken(reply, expired)
				}
				expectNoSuchToken(c.Send(request))
				expectNoSuchToken(c.Send(request.Query("allow_expired", "0")))
			})
		}

		rule = s.May(allowExpired, "openstack-v3.expiry.allow-expired-limits",
			"?allow_expired=1 brings back neither a revoked token nor an expired caller.", keystone22, check.Clock, check.World)
		rule.It("revoked subject", func(c *check.C) {
			revoked := revokedToken(c)
			expectNoSuchToken(c.Send(validate.request(validatorToken(c), revoked).Query("allow_expired", "1")))
		})
		rule.It("expired caller", func(c *check.C) {
			expired := expiredToken(c, expiringLogin(c)).id
			request := validate.request(expired, cachedToken(c, expiringLogin(c)).id).Query("allow_expired", "1")
			expectFault(c.Send(request), deadCallerRule, http.StatusUnauthorized)
		})
	})
}
