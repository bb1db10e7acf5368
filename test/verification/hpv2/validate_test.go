package hpv2

import (
	"cmp"
	"net/http"
	"slices"
	"time"

	"github.com/keystone-conformance/keystone-conformance/fixtures"
	"github.com/keystone-conformance/keystone-conformance/reports"
	"github.com/keystone-conformance/keystone-conformance/test/verification/mutation"
)

const hashHeader = "X-HP-IDM-swift-account-hash"

var (
	withCaller      = mutation.Not(mutation.WithoutHeader("X-Auth-Token"))
	withBelongsTo   = mutation.Where("belongsTo", func(call *mutation.Call) bool { return call.Query.Has("belongsTo") })
	withFilter      = mutation.Where("a filter", func(call *mutation.Call) bool { return call.Query.Has(serviceFilter) })
	ignoreBelongsTo = mutation.IgnoresQuery("belongsTo")

	// extras are the validations with something that a service may add.
	extras = slices.Concat(pairs(validations, []mutation.Condition{withBelongsTo, withCaller}), pairs(pairs([]mutation.Condition{getting}, formats), []mutation.Condition{withFilter}))
)

func addValidationMutants(m *mutation.Mutants) {
	m.Add("hp-v2.validate.same-token", "gives another expiry", shiftExpiry(time.Minute).Only(getting)).OncePer(mutation.WithAndWithout(ofTenant)...).OncePer(formats...)
	m.Add("hp-v2.validate.same-token", "grants a role too many", addAdminRole.Only(getting))
	m.Add("hp-v2.validate.same-token", "insists on a caller", mutation.Refuses(http.StatusUnauthorized).Only(getting, mutation.WithoutHeader("X-Auth-Token")))
	m.Add("hp-v2.validate.head", "answers 200", mutation.ReplacesStatus(http.StatusNoContent, http.StatusOK).Only(heading)).OncePer(mutation.WithAndWithout(ofTenant)...)

	m.Add("hp-v2.validate.until-expiry", "expires tokens five minutes early",
		mutation.Refuses(http.StatusUnauthorized).Only(olderThan(lifetime-5*time.Minute, subject))).OncePer(validations...)
	m.Add("hp-v2.validate.until-expiry", "renews a token that it validates", mutation.After(func(call *mutation.Call, r *mutation.Response) {
		if r.OK() {
			renew(call, subject(call))
		}
	})).OncePer(validations...)

	m.Add("hp-v2.validate.belongs-to", "ignores belongsTo", ignoreBelongsTo).OncePer(validations...)
	m.Add("hp-v2.validate.belongs-to", "asks whether the user, not the token, belongs", ignoreBelongsTo.Only(mutation.Where("the user's tenant", func(call *mutation.Call) bool {
		return slices.ContainsFunc(owner(call).Roles, func(g fixtures.Grant) bool { return string(g.Project) == call.Query.Get("belongsTo") })
	})))
	m.Add("hp-v2.validate.belongs-to", "compares only the start of the id", ignoreBelongsTo.Only(mutation.BelongsToStartOf("8001"))).OncePer(validations...)
	m.Add("hp-v2.validate.belongs-to", "answers as Kilo does", mutation.ReplacesStatus(http.StatusBadRequest, http.StatusUnauthorized))
	m.Add("hp-v2.validate.belongs-to", "refuses every belongsTo", mutation.Refuses(http.StatusBadRequest).Only(withBelongsTo))
	addRefusalMutants(m, "hp-v2.validate.belongs-to-unscoped", "an unscoped token", validating, http.StatusBadRequest).OncePer(validations...)

	m.Add("hp-v2.validate.with-caller", "refuses any caller", mutation.Refuses(http.StatusForbidden).Only(withCaller)).OncePer(validations...)
	m.Add("hp-v2.validate.with-caller", "describes the caller's token", mutation.Before(func(call *mutation.Call) {
		call.Path = tokensPath + "/" + caller(call)
	}).Only(getting))

	m.Add("hp-v2.validate.any-caller", "wants the owner or an admin", mutation.Refuses(http.StatusForbidden).Only(byStranger)).OncePer(validations...)
	m.Add("hp-v2.validate.any-caller", "lets belongsTo name the caller's tenant", ignoreBelongsTo.Only(mutation.Where("the caller's tenant", func(call *mutation.Call) bool {
		return recordOf(call, caller(call)).tenant == call.Query.Get("belongsTo")
	}))).OncePer(validations...)
	m.Add("hp-v2.validate.any-caller", "spares an admin the check of belongsTo", ignoreBelongsTo.Only(byAdmin))
	m.Add("hp-v2.validate.belongs-to-with-filter", "stops at the filter", ignoreBelongsTo).OncePer(formats...)
	m.Add("hp-v2.validate.belongs-to-with-filter", "stops at belongsTo", mutation.IgnoresQuery(serviceFilter).Only(withBelongsTo)).OncePer(formats...)

	m.Add("hp-v2.validate.swift-hash", "sends no hash", dropHeaders(hashHeader)).OncePer(slices.Concat(validations, extras)...)
	m.Add("hp-v2.validate.swift-hash", "sends the tenant's id where there is no hash", mutation.After(func(call *mutation.Call, r *mutation.Response) {
		r.Header.Set(hashHeader, cmp.Or(r.Header.Get(hashHeader), recordOf(call, subject(call)).tenant))
	}).Only(validating))
	m.Add("hp-v2.validate.identity-headers", "sends no user id", dropHeaders("HTTP_X_USER_ID").Only(getting)).OncePer(mutation.WithAndWithout(ofTenant)...).OncePer(formats...)
	m.Add("hp-v2.validate.identity-headers", "sends no tenant name", dropHeaders("HTTP_X_TENANT_NAME").Only(getting))

	addRefusalMutants(m, "hp-v2.validate.not-found", "a forged token", validating, http.StatusNotFound).OncePer(forgeries...).OncePer(validations...)
	addRefusalMutants(m, "hp-v2.validate.malformed", "a malformed id", validating, http.StatusNotFound).OncePer(validations...)
	addRefusalMutants(m, "hp-v2.validate.expired", "an expired token", validating, http.StatusUnauthorized).OncePer(mutation.WithAndWithout(ofTenant)...).OncePer(validations...)
	m.Add("hp-v2.validate.expired", "overlooks the expiry", acceptsDespite(http.StatusUnauthorized)).OncePer(extras...)
	m.Add("hp-v2.validate.expired", "answers as Keystone does", mutation.ReplacesStatus(http.StatusUnauthorized, http.StatusNotFound)).OncePer(validations...)
	addDisablingMutants(m, "hp-v2.validate.disabled", validating).OncePer(validations...)
	m.Add("hp-v2.validate.disabled", "does not look at the user", acceptsDespite(http.StatusForbidden)).OncePer(extras...)
	m.Add("hp-v2.validate.disabled", "caches validations", cacheValidations(http.StatusForbidden)).OncePer(validations...)
	m.Add("hp-v2.validate.disabled", "revokes the token of a disabled user", mutation.After(func(call *mutation.Call, r *mutation.Response) {
		if r.Status == http.StatusForbidden {
			revokeInFake(call, subject(call))
		}
	}).Only(validating))
	for _, id := range []reports.RequirementID{"hp-v2.validate.invalid-caller", "hp-v2.validate.expired-caller"} {
		m.Add(id, "ignores the caller", ignoreCaller).OncePer(validations...)
		m.Add(id, "answers 401", mutation.ReplacesStatus(http.StatusForbidden, http.StatusUnauthorized))
		m.Add(id, "refuses any caller", mutation.Refuses(http.StatusForbidden).Only(withCaller))
	}
}
