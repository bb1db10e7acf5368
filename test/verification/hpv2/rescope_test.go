package hpv2

import (
	"net/http"

	"github.com/keystone-conformance/keystone-conformance/reports"
	"github.com/keystone-conformance/keystone-conformance/test/verification/mutation"
)

var directions = rescoping.and(oneOf(not(ofTenant), ofTenant.and(either(toTenant))))

func afterRescope(act func(call *mutation.Call, source string)) mutation.Bug {
	return mutation.After(func(call *mutation.Call, _ *mutation.Response) { act(call, subject(call)) })
}

func rescopeMutants(m *mutants) {
	dropSource := afterRescope(func(call *mutation.Call, source string) { drop(call, source) })
	keepScope := mutation.Before(func(call *mutation.Call) {
		call.Delete("auth.tenantName")
		call.Set("auth.tenantId", recall(call, subject(call)).tenant)
	})
	m.add("hp-v2.rescope.to-tenant", "keeps the scope", keepScope, rescoping, namings, allFormats)
	m.add("hp-v2.rescope.between-tenants", "keeps the scope", keepScope, rescoping, namings, allFormats)
	m.add("hp-v2.rescope.between-tenants", "grants a role too many", addAdminRole, rescoping)
	m.add("hp-v2.rescope.to-unscoped", "keeps the scope", keepScope, rescoping, allFormats)

	m.add("hp-v2.rescope.source-unchanged", "revokes the source", dropSource, directions, formats)
	m.add("hp-v2.rescope.source-unchanged", "renews the source", afterRescope(renew), directions)
	m.add("hp-v2.rescope.source-unchanged", "gives the source's id another scope", onToken(func(call *mutation.Call, r *mutation.Response, _ string) {
		setToken(r, subject(call))
	}), rescoping)
	m.add("hp-v2.rescope.live-token", "always makes a token", onToken(reissue), directions, formats)
	m.add("hp-v2.rescope.new-token", "returns the expired token", previousToken, directions, formats)
	m.add("hp-v2.rescope.new-token", "does not store the new token", deadToken, rescoping)
	m.add("hp-v2.rescope.new-token", "always makes a token", onToken(reissue), rescoping)
	m.add("hp-v2.rescope.new-token", "makes a token that lasts a day", shiftExpiry(lifetime), rescoping)
	m.add("hp-v2.rescope.own-scope", "renews the token", afterRescope(renew), rescoping, either(ofTenant), formats)
	m.add("hp-v2.rescope.own-scope", "makes a new token", onToken(reissue), rescoping)

	m.add("hp-v2.rescope.caller", "ignores the caller", ignoreCaller, rescoping, formats)
	m.add("hp-v2.rescope.caller", "refuses any caller", mutation.Refuses(http.StatusUnauthorized), withCaller)
	m.addRefusal("hp-v2.rescope.id-and-name", "both tenant fields", rescoping, http.StatusBadRequest, formats)
	m.addRefusal("hp-v2.rescope.no-id", "a token without an id", rescoping, http.StatusBadRequest, either(with("auth.token.id")), formats)
	for _, id := range []reports.RequirementID{"hp-v2.rescope.unknown-tenant", "hp-v2.rescope.no-role"} {
		m.addRefusal(id, "any tenant", rescoping, http.StatusUnauthorized, namings, formats)
		m.add(id, "revokes the source when it refuses", dropSource, rescoping, toTenant)
	}
	m.addRefusal("hp-v2.rescope.not-found", "a forged token", rescoping, http.StatusUnauthorized, forgeries, either(toTenant), formats)
	m.addRefusal("hp-v2.rescope.expired", "an expired token", rescoping, http.StatusUnauthorized, either(toTenant), formats)
	m.addOutage("hp-v2.rescope.disabled", rescoping, either(toTenant), formats)
}
