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

func tokenLoginRules(b *check.Book) {
	check.Each(b.May(tokenLogin, "openstack-v2.token-login.tenant",
		"A token, scoped or not, is exchanged for one of the same user, scoped to the tenant asked for.",
		kilo, check.Password, check.Home),
		v2.Namings, func(c *check.C, naming v2.Naming) {
			source := logIn(c, asAccount(c))
			for _, tenant := range ownTenants(c) {
				source = logIn(c, v2.WithToken(source.ID).ToNamed(tenant, naming)).ExpectUser(c.Account())
				expectScope(c, source.ExpectTenant(tenant), c.Account(), tenant)
			}
		})

	b.May(tokenLogin, "openstack-v2.token-login.same-expiry",
		"The new token expires when the one that it was exchanged for does.", kilo, check.Password, check.Home).
		Spec(func(c *check.C) {
			source := logIn(c, asAccount(c))
			c.Pause(source.Date.Add(2 * time.Second))
			logIn(c, v2.WithToken(source.ID).To(c.Home())).ExpectExpires().To(check.BeSameInstant(source.Expires()))
		})

	check.Each(b.May(tokenLogin, "openstack-v2.token-login.closed-tenant",
		"An exchange for an unknown tenant, or one on which the user has no role, is refused with 401.", kilo, check.Password),
		check.Table(unknownTenant, foreignTenant), func(c *check.C, tenant closedTenant) {
			exchange := v2.WithToken(logIn(c, asAccount(c)).ID)
			refuseExchange(c, exchange.To(tenant.Value(c)), http.StatusUnauthorized)
		})

	check.Each(b.May(tokenLogin, "openstack-v2.token-login.dead-token",
		"A token that was never issued is refused, with 401 or 404.", kilo, check.Password),
		deadTokens, func(c *check.C, dead deadToken) {
			refuseExchange(c, v2.WithToken(dead.Value(c)), http.StatusUnauthorized, http.StatusNotFound)
		})

	b.May(tokenLogin, "openstack-v2.token-login.expired",
		"An expired token is refused, with 401 or 404.", kilo, check.Password, check.Clock).
		Spec(func(c *check.C) {
			refuseExchange(c, v2.WithToken(expired(c)), http.StatusUnauthorized, http.StatusNotFound)
		})

	b.May(tokenLogin, "openstack-v2.token-login.no-id",
		"A token without an id is refused with 400.", kilo, check.Password).
		Spec(func(c *check.C) {
			refuseExchange(c, v2.WithToken("").Without("id"), http.StatusBadRequest)
		})
}

func refuseExchange(c *check.C, exchange v2.Login, statuses ...int) {
	v2.Refused(c.Send(post(c, v2.JSON, exchange)), statuses...)
	logIn(c, v2.WithToken(logIn(c, asAccount(c)).ID))
}
