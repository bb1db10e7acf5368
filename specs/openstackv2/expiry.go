package openstackv2

import (
	"net/http"
	"slices"
	"time"

	. "github.com/onsi/gomega"

	"github.com/keystone-conformance/keystone-conformance/specs/internal/check"
	v2 "github.com/keystone-conformance/keystone-conformance/specs/internal/v2"
	v3 "github.com/keystone-conformance/keystone-conformance/specs/internal/v3"
)

// describeExpiry has a requirement for each route that can show whether tokens expire. The document has none of these
// routes, so each is optional; but where one is offered, the profile is incomplete until it has been tried.
func describeExpiry(s *check.Suite) {
	s.Describe("listing tenants with an expired token", func() {
		s.May(tenantList, "openstack-v2.tenants.expired-caller",
			"A request with an expired token is refused, with 401 or 403.", kilo, check.Password, check.Clock).
			RequireIfOffered().
			Specify(func(c *check.C) {
				expectTenantListRefused(c, expiredToken(c), forExpiredCaller.either()...)
			})
	})

	s.Describe("a login with an expired token", func() {
		rule := s.May(tokenLogin, "openstack-v2.token-login.expired",
			"An expired token is refused, with 401, 403 or 404.", kilo, check.Password, check.Clock).RequireIfOffered()
		for _, choice := range tenantChoices {
			rule.It(choice.name, func(c *check.C) {
				exchange := choice.apply(c, v2.WithToken(expiredToken(c)))
				expectExchangeRefused(c, exchange, http.StatusUnauthorized, http.StatusForbidden, http.StatusNotFound)
			})
		}
	})

	s.Describe("validating an expired token", func() {
		rule := s.May(validation, "openstack-v2.validate.expired",
			"An expired token is answered with 404 or 403, and is refused as a caller with 401 or 403.", kilo, check.World, check.Clock).
			RequireIfOffered()
		for _, op := range validations {
			rule.It(op.name, func(c *check.C) {
				unscoped, scoped := logIn(c, accountLogin(c)), logIn(c, scopedLogin(c))
				caller := logIn(c, toTenant(c, v2.AsUser(c.User(check.Admin)), c.Project(check.AdminProject)))
				c.Given(op.judge, func() { op.expectSuccess(c, caller.ID, unscoped.ID) }) // so that a cache would hold both

				c.WaitPast(slices.MaxFunc([]time.Time{expiryOf(unscoped), expiryOf(scoped), expiryOf(caller)}, time.Time.Compare))

				assumeExpiryIsEnforced(c, unscoped.ID)
				expectWorks(c, op)
				admin := adminToken(c)
				v2.ExpectRefused(op.send(c, admin, unscoped.ID), forExpiredSubject.either()...)
				v2.ExpectRefused(op.sendWithBelongsTo(c, admin, scoped.ID, c.AccountProject()), forExpiredSubject.either()...)
				v2.ExpectRefused(op.send(c, caller.ID, admin), forExpiredCaller.either()...)
			})
		}
	})

	s.Describe("listing an expired token's endpoints", func() {
		s.May(tokenEndpoints, "openstack-v2.endpoints.expired",
			"An expired token is answered with 404 or 403.", kilo, check.World, check.Clock).
			RequireIfOffered().
			Specify(func(c *check.C) {
				expired := expiredToken(c)
				expectEndpointsRefused(c, adminToken(c), expired, forExpiredSubject.either()...)
			})
	})

	s.Describe("an expired token in the other API version", func() {
		s.May(bothVersions, "openstack-v2.cross-version.expired",
			"A v2.0 token that has expired cannot be exchanged in v3.", kilo, check.World, check.Clock).
			RequireIfOffered().
			Specify(func(c *check.C) {
				exchange := v3.WithToken(expiredToken(c)).ToProject(c.AccountProject())
				expectV3ExchangeRefused(c, exchange, http.StatusUnauthorized, http.StatusNotFound)
			})
	})

	s.Describe("the status for an expired token", func() {
		rule := s.Should("openstack-v2.status.expired-token",
			"An expired token is refused with 401 as a caller, 404 as a subject, and either in a login.", kilo, check.Password, check.Clock)
		rule.It("tenant list", func(c *check.C) {
			c.NeedFeature(tenantList)
			expectTenantListRefused(c, expiredToken(c), forExpiredCaller.usual)
		})
		rule.It("token login", func(c *check.C) {
			c.NeedFeature(tokenLogin)
			expectExchangeRefused(c, v2.WithToken(expiredToken(c)), http.StatusUnauthorized, http.StatusNotFound)
		})
		rule.It("validation", func(c *check.C) {
			c.Need(check.World)
			c.NeedFeature(validation)
			expired := expiredToken(c)
			expectWorks(c, validate)
			validate.send(c, adminToken(c), expired).ExpectStatus(forExpiredSubject.usual)
		})
	})
}

// expiryOf asserts that the token's expiry can be read, so that no case waits for the wrong time.
func expiryOf(t v2.Access) time.Time {
	t.ExpectExpires().NotTo(check.Be("a time that cannot be read", BeZero()))
	return t.Expires()
}

// expiredToken returns a token of the account that has just expired.
func expiredToken(c *check.C) check.Token {
	issued := func(reply *check.Reply) v2.Access {
		return check.Given(c, passwordRule, func() v2.Access { return expectIssued(reply) })
	}
	expiry := func(reply *check.Reply) time.Time { return expiryOf(issued(reply)) }
	token := issued(c.SendAndAwaitExpiry(loginRequest(c, v2.JSON, accountLogin(c)), expiry)).ID
	assumeExpiryIsEnforced(c, token)
	return token
}

// assumeExpiryIsEnforced leaves a token that outlives its expiry on every route to one requirement.
func assumeExpiryIsEnforced(c *check.C, expired check.Token) {
	c.Assuming(func(c *check.C) {
		if reply := c.Send(tenantsRequest.As(expired).AnyFault()); !reply.IsFault() {
			c.Given(expiredCallerRule, func() { reply.ExpectStatus(forExpiredCaller.either()...) })
		}
	})
}
