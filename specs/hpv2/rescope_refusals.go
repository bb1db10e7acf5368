package hpv2

import (
	"net/http"

	"github.com/keystone-conformance/keystone-conformance/specs/internal/check"
	v2 "github.com/keystone-conformance/keystone-conformance/specs/internal/v2"
)

// exchange is a login with a live, unscoped token of the account.
func exchange(c *check.C) v2.Login { return v2.WithToken(logIn(c, asAccount(c)).ID) }

func rescopeRefusalRules(s *check.Suite) {
	check.Each(s.Must("hp-v2.rescope.caller",
		"An X-Auth-Token may be sent if it is the token to re-scope. Another is refused with 401.", rescopeSection, check.Password, check.AccountProject),
		v2.BothFormats, func(c *check.C, f v2.Formats) {
			source, other := logIn(c, asAccount(c)).ID, logIn(c, atHome(c)).ID
			rescope := post(f, v2.WithToken(source).To(c.AccountProject()))
			refuse(c, rescope.As(other), rescope.As(source), http.StatusUnauthorized)
		})

	check.Each(s.Must("hp-v2.rescope.id-and-name",
		"A re-scope with both tenantId and tenantName is refused with 400.", rescopeSection, check.Password, check.AccountProject),
		v2.BothFormats, func(c *check.C, f v2.Formats) {
			login := exchange(c)
			refuseLogin(c, f, login.ToNamed(c.AccountProject(), v2.ByBoth), login.To(c.AccountProject()), http.StatusBadRequest)
		})

	check.Cross(s.Must("hp-v2.rescope.no-id",
		"A token whose id is missing is refused with 400.", rescopeSection, check.Password),
		check.Table(check.Named("absent", v2.WithToken("").Without("id")), check.Named("empty", v2.WithToken(""))), v2.BothFormats,
		func(c *check.C, login check.Row[v2.Login], f v2.Formats) {
			refuseLogin(c, f, login.Value, exchange(c), http.StatusBadRequest)
		})

	check.Cross(s.Must("hp-v2.rescope.unknown-tenant",
		"An unknown tenant is refused with 401, and the token stays as it was.", rescopeSection, check.Password, check.AccountProject),
		v2.Namings, v2.BothFormats, refuseRescopeTo(unknownTenant))

	check.Cross(s.Must("hp-v2.rescope.no-role",
		"A tenant on which the user has no role is refused with 401, and the token stays as it was.", rescopeSection, check.World),
		v2.Namings, v2.BothFormats, refuseRescopeTo(foreignTenant))

	check.Cross3(s.Must("hp-v2.rescope.not-found",
		"A token that was never issued is refused, with 401 or 404.", rescopeSection, check.Password),
		forgeries, scopes, v2.BothFormats, func(c *check.C, forge forgery, scope tenant, f v2.Formats) {
			refuseSource(c, f, forge.Value(c), scope)
		})

	check.Cross(s.Must("hp-v2.rescope.expired",
		"An expired token is refused, with 401 or 404.", rescopeSection, check.Password, check.Clock),
		scopes, v2.BothFormats, func(c *check.C, scope tenant, f v2.Formats) { refuseSource(c, f, expired(c), scope) })

	check.Cross3(s.Must("hp-v2.rescope.disabled",
		"A token is refused with 403 while its user or that user's domain is disabled.", rescopeSection, check.World, check.Disabling),
		outages, scopes, v2.BothFormats, func(c *check.C, o outage, scope tenant, f v2.Formats) {
			token, enable := duringOutage(c, o)
			rescope := post(f, v2.WithToken(token).To(scope.Value(c)))
			v2.ExpectRefused(c.Send(rescope), http.StatusForbidden)
			enable()
			obtain(c, rescope)
		})
}

func refuseRescopeTo(closed tenant) func(*check.C, v2.Naming, v2.Formats) {
	return func(c *check.C, naming v2.Naming, f v2.Formats) {
		source := logIn(c, atHome(c))
		login := v2.WithToken(source.ID)
		refuseLogin(c, f, login.ToNamed(closed.Value(c), naming), login, http.StatusUnauthorized)
		expectWorking(c, source)
	}
}

// refuseSource asks for a scope for which the account holds a live token, which a careless server would hand out.
func refuseSource(c *check.C, f v2.Formats, dead check.Token, scope tenant) {
	project := scope.Value(c)
	live := logIn(c, asAccount(c).To(project)).ID
	refuseLogin(c, f, v2.WithToken(dead).To(project), v2.WithToken(live).To(project), http.StatusUnauthorized, http.StatusNotFound)
}
