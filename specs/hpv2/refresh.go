package hpv2

import (
	"net/http"

	. "github.com/onsi/gomega"

	"github.com/keystone-conformance/keystone-conformance/specs/internal/check"
	v2 "github.com/keystone-conformance/keystone-conformance/specs/internal/v2"
)

// refuseRefresh asserts that a refresh is refused while the account can refresh a token of its own.
func refuseRefresh(c *check.C, f v2.Formats, request check.Request, statuses ...int) {
	v2.ExpectRefused(c.Send(request), statuses...)
	obtain(c, refreshRequest(f, logIn(c, asAccount(c)).ID))
}

// otherCaller makes a valid token other than the account's for its tenant.
type otherCaller = check.Row[func(*check.C) check.Token]

var otherCallers = check.Table(
	check.Named("same user", func(c *check.C) check.Token { return logIn(c, asAccount(c)).ID }),
	check.Named("stranger", stranger),
	check.Named("administrator", admin),
)

// refreshRules need leave to revoke, since a server may end the old token, which other clients can hold.
func refreshRules(s *check.Suite) {
	check.Cross(s.Must("hp-v2.refresh.new-token",
		"A refresh answers 200 with a new, working token for the same user and tenant.", refreshSection, check.Password, check.AccountProject, check.SharedRevoke),
		scopes, v2.AllFormats, func(c *check.C, scope tenant, f v2.Formats) {
			project := scope.Value(c)
			old := logIn(c, asAccount(c).To(project))
			t := obtain(c, refreshRequest(f, old.ID)).ExpectTenant(project)
			t.ExpectID().NotTo(Equal(old.ID))
			if t.At(v2.UserPath).Exists() {
				expectToken(c, t, c.Account(), project)
			}
			expectToken(c, validated(c, t.ID), c.Account(), project).ExpectExpires().To(check.BeSameInstant(t.Expires()))
		})

	check.Each(s.Must("hp-v2.refresh.lifetime",
		"The new token expires one lifetime from now, not from the old token's expiry.", refreshSection, check.Password, check.SharedRevoke),
		v2.BothFormats, func(c *check.C, f v2.Formats) {
			old := logIn(c, asAccount(c))
			pause(c)
			expectRenewed(c, obtain(c, refreshRequest(f, old.ID)), old)
		})

	check.Cross(s.Must("hp-v2.refresh.other-caller",
		"An X-Auth-Token that is not the token to refresh is refused with 401, even if it is the same user's or an administrator's.",
		refreshSection, check.Password, check.AccountProject, check.SharedRevoke),
		otherCallers, v2.BothFormats, func(c *check.C, other otherCaller, f v2.Formats) {
			token, caller := homeToken(c), other.Value(c)
			refuseRefresh(c, f, refreshRequest(f, token).As(caller), http.StatusUnauthorized)
		})

	check.Each(s.Must("hp-v2.refresh.no-caller",
		"A refresh without X-Auth-Token is refused, with 401 or 403.", refreshSection, check.Password, check.SharedRevoke),
		v2.BothFormats, func(c *check.C, f v2.Formats) {
			anonymous := refreshRequest(f, logIn(c, asAccount(c)).ID).Without("X-Auth-Token")
			refuseRefresh(c, f, anonymous, http.StatusUnauthorized, http.StatusForbidden)
		})

	check.Cross(s.Must("hp-v2.refresh.not-found",
		"A token that was never issued is refused, with 404 or 403.", refreshSection, check.Password, check.SharedRevoke),
		forgeries, v2.BothFormats, func(c *check.C, forge forgery, f v2.Formats) {
			refuseRefresh(c, f, refreshRequest(f, forge.Value(c)), http.StatusNotFound, http.StatusForbidden)
		})

	check.Each(s.Must("hp-v2.refresh.expired",
		"An expired token is refused with 403.", refreshSection, check.Password, check.SharedRevoke, check.Clock),
		v2.BothFormats, func(c *check.C, f v2.Formats) {
			refuseRefresh(c, f, refreshRequest(f, expired(c)), http.StatusForbidden)
		})

	check.Cross(s.Must("hp-v2.refresh.disabled",
		"A token is refused with 403 while its user or that user's domain is disabled.", refreshSection, check.World, check.Disabling),
		outages, v2.BothFormats, func(c *check.C, o outage, f v2.Formats) {
			token, enable := duringOutage(c, o)
			v2.ExpectRefused(c.Send(refreshRequest(f, token)), http.StatusForbidden)
			enable()
			obtain(c, refreshRequest(f, token))
		})
}
