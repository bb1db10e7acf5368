package hpv2

import (
	"net/http"
	"slices"

	"github.com/keystone-conformance/keystone-conformance/reports"
	"github.com/keystone-conformance/keystone-conformance/test/verification/mutation"
)

var directions = pairs([]mutation.Condition{rescoping}, slices.Concat([]mutation.Condition{mutation.Not(ofTenant)}, pairs([]mutation.Condition{ofTenant}, mutation.WithAndWithout(toTenant))))

func afterRescope(act func(call *mutation.Call, source string)) mutation.Bug {
	return mutation.After(func(call *mutation.Call, _ *mutation.Response) { act(call, subject(call)) })
}

func addRescopeMutants(m *mutation.Mutants) {
	dropSource := afterRescope(func(call *mutation.Call, source string) { revokeInFake(call, source) })
	keepScope := mutation.Before(func(call *mutation.Call) {
		call.Delete("auth.tenantName")
		call.Set("auth.tenantId", recordOf(call, subject(call)).tenant)
	})
	m.Add("hp-v2.rescope.to-tenant", "keeps the scope", keepScope.Only(rescoping)).OncePer(namings...).OncePer(allFormats...)
	m.Add("hp-v2.rescope.between-tenants", "keeps the scope", keepScope.Only(rescoping)).OncePer(namings...).OncePer(allFormats...)
	m.Add("hp-v2.rescope.between-tenants", "grants a role too many", addAdminRole.Only(rescoping))
	m.Add("hp-v2.rescope.to-unscoped", "keeps the scope", keepScope.Only(rescoping)).OncePer(allFormats...)

	m.Add("hp-v2.rescope.source-unchanged", "revokes the source", dropSource).OncePer(directions...).OncePer(formats...)
	m.Add("hp-v2.rescope.source-unchanged", "renews the source", afterRescope(renew)).OncePer(directions...)
	m.Add("hp-v2.rescope.source-unchanged", "gives the source's id another scope", onToken(func(call *mutation.Call, r *mutation.Response, _ string) {
		setToken(r, subject(call))
	}).Only(rescoping))
	m.Add("hp-v2.rescope.live-token", "always makes a token", onToken(reissue)).OncePer(directions...).OncePer(formats...)
	m.Add("hp-v2.rescope.new-token", "returns the expired token", previousToken).OncePer(directions...).OncePer(formats...)
	m.Add("hp-v2.rescope.new-token", "does not store the new token", revokesIssuedToken.Only(rescoping))
	m.Add("hp-v2.rescope.new-token", "always makes a token", onToken(reissue).Only(rescoping))
	m.Add("hp-v2.rescope.new-token", "makes a token that lasts a day", shiftExpiry(lifetime).Only(rescoping))
	m.Add("hp-v2.rescope.not-revoked", "hands back the revoked token", previousToken).OncePer(directions...)
	m.Add("hp-v2.rescope.own-scope", "renews the token", afterRescope(renew).Only(rescoping)).OncePer(mutation.WithAndWithout(ofTenant)...).OncePer(formats...)
	m.Add("hp-v2.rescope.own-scope", "makes a new token", onToken(reissue).Only(rescoping))

	m.Add("hp-v2.rescope.caller", "ignores the caller", ignoreCaller.Only(rescoping)).OncePer(formats...)
	m.Add("hp-v2.rescope.caller", "refuses any caller", mutation.Refuses(http.StatusUnauthorized).Only(withCaller))
	m.Add("hp-v2.rescope.other-user", "looks only at a caller of the same user", ignoreCaller.Only(rescoping, byStranger)).OncePer(mutation.WithAndWithout(byAdmin)...)
	addRefusalMutants(m, "hp-v2.rescope.id-and-name", "both tenant fields", rescoping, http.StatusBadRequest).OncePer(formats...)
	addRefusalMutants(m, "hp-v2.rescope.no-id", "a token without an id", rescoping, http.StatusBadRequest).OncePer(mutation.WithAndWithout(mutation.BodyHas("auth.token.id"))...).OncePer(formats...)
	for _, id := range []reports.RequirementID{"hp-v2.rescope.unknown-tenant", "hp-v2.rescope.no-role"} {
		addRefusalMutants(m, id, "any tenant", rescoping, http.StatusUnauthorized).OncePer(namings...).OncePer(formats...)
		m.Add(id, "revokes the source when it refuses", dropSource.Only(rescoping, toTenant))
	}
	addRefusalMutants(m, "hp-v2.rescope.not-found", "a forged token", rescoping, http.StatusUnauthorized).OncePer(forgeries...).OncePer(mutation.WithAndWithout(toTenant)...).OncePer(formats...)
	addRefusalMutants(m, "hp-v2.rescope.expired", "an expired token", rescoping, http.StatusUnauthorized).OncePer(mutation.WithAndWithout(toTenant)...).OncePer(formats...)
	addDisablingMutants(m, "hp-v2.rescope.disabled", rescoping).OncePer(mutation.WithAndWithout(toTenant)...).OncePer(formats...)
}
