package openstackv2

import (
	"net/http"
	"time"

	"github.com/keystone-conformance/keystone-conformance/specs/internal/check"
	v2 "github.com/keystone-conformance/keystone-conformance/specs/internal/v2"
)

var tokenLogin = &check.Feature{Name: "v2-token-login", Absent: func(c *check.C) string {
	reply := c.Send(post(c, v2.JSON, v2.WithToken(logIn(c, asAccount(c)).ID)))
	return check.AbsentIf(reply, http.StatusBadRequest, http.StatusNotImplemented)
}}

// tenantChoice is what an exchange says about its tenant.
type tenantChoice = check.Row[func(*check.C, v2.Login) v2.Login]

var tenantChoices = check.Table(
	check.Named("no tenant", func(_ *check.C, login v2.Login) v2.Login { return login }), homeNamed(v2.ByID), homeNamed(v2.ByName),
)

func homeNamed(naming v2.Naming) tenantChoice {
	return check.Named(naming.Name, func(c *check.C, login v2.Login) v2.Login {
		c.Need(check.AccountProject)
		return login.ToNamed(c.AccountProject(), naming)
	})
}

func tokenLoginRules(s *check.Suite) {
	check.Each(s.May(tokenLogin, "openstack-v2.token-login.tenant",
		"A token, scoped or not, is exchanged for one of the same user, scoped to the tenant asked for.",
		kilo, check.Password, check.AccountProject),
		v2.Namings, func(c *check.C, naming v2.Naming) {
			source := logIn(c, asAccount(c))
			for _, tenant := range ownTenants(c) {
				source = logIn(c, v2.WithToken(source.ID).ToNamed(tenant, naming)).ExpectUser(c.Account())
				expectScope(c, source.ExpectTenant(tenant), c.Account(), tenant)
			}
		})

	check.Each(s.May(tokenLogin, "openstack-v2.token-login.same-expiry",
		"The new token expires when the one that it was exchanged for does.", kilo, check.Password, check.AccountProject),
		tenantChoices, func(c *check.C, choice tenantChoice) {
			source := logIn(c, asAccount(c))
			c.Pause(source.Date.Add(2 * time.Second))
			logIn(c, choice.Value(c, v2.WithToken(source.ID))).ExpectExpires().To(check.BeSameInstant(source.Expires()))
		})

	closed := s.May(tokenLogin, "openstack-v2.token-login.closed-tenant",
		"An exchange for an unknown tenant, or one on which the user has no role, is refused with 401, and for a disabled one with 401 or 403.",
		kilo, check.Password)
	check.Cross(closed, check.Table(unknownTenant, foreignTenant), v2.Namings, func(c *check.C, tenant closedTenant, naming v2.Naming) {
		exchange := v2.WithToken(logIn(c, asAccount(c)).ID)
		refuseExchange(c, exchange.ToNamed(tenant.Value(c), naming), http.StatusUnauthorized)
	})
	for _, naming := range v2.Namings {
		closed.It("disabled tenant, "+naming.Name, func(c *check.C) {
			c.Need(check.World)
			exchange := v2.WithToken(logIn(c, asAccount(c)).ID)
			refuseExchange(c, exchange.ToNamed(c.Project(check.DisabledProject), naming), http.StatusUnauthorized, http.StatusForbidden)
		})
	}

	check.Cross(s.May(tokenLogin, "openstack-v2.token-login.dead-token",
		"A token that was never issued is refused, with 401 or 404.", kilo, check.Password),
		deadTokens, tenantChoices, func(c *check.C, dead deadToken, choice tenantChoice) {
			refuseExchange(c, choice.Value(c, v2.WithToken(dead.Value(c))), http.StatusUnauthorized, http.StatusNotFound)
		})

	check.Each(s.May(tokenLogin, "openstack-v2.token-login.expired",
		"An expired token is refused, with 401 or 404.", kilo, check.Password, check.Clock),
		tenantChoices, func(c *check.C, choice tenantChoice) {
			refuseExchange(c, choice.Value(c, v2.WithToken(expired(c))), http.StatusUnauthorized, http.StatusNotFound)
		})

	s.May(tokenLogin, "openstack-v2.token-login.no-id",
		"A token without an id is refused with 400.", kilo, check.Password).
		Specify(func(c *check.C) {
			refuseExchange(c, v2.WithToken("").Without("id"), http.StatusBadRequest)
		})
}

func refuseExchange(c *check.C, exchange v2.Login, statuses ...int) {
	v2.ExpectRefused(c.Send(post(c, v2.JSON, exchange)), statuses...)
	logIn(c, v2.WithToken(logIn(c, asAccount(c)).ID))
}
