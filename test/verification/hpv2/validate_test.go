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
	withCaller      = not(without("X-Auth-Token"))
	withBelongsTo   = where("belongsTo", func(call *mutation.Call) bool { return call.Query.Has("belongsTo") })
	withFilter      = where("a filter", func(call *mutation.Call) bool { return call.Query.Has(serviceFilter) })
	ignoreBelongsTo = mutation.IgnoresQuery("belongsTo")

	// extras are the validations with something that a service may add.
	extras = oneOf(validations.and(oneOf(withBelongsTo, withCaller)), getting.and(formats).and(withFilter))
)

func validationMutants(m *mutants) {
	m.add("hp-v2.validate.same-token", "gives another expiry", shiftExpiry(time.Minute), getting, either(ofTenant), formats)
	m.add("hp-v2.validate.same-token", "grants a role too many", addAdminRole, getting)
	m.add("hp-v2.validate.same-token", "insists on a caller", mutation.Refuses(http.StatusUnauthorized), getting, without("X-Auth-Token"))
	m.add("hp-v2.validate.head", "answers 200", mutation.ReplacesStatus(http.StatusNoContent, http.StatusOK), heading, either(ofTenant))

	m.add("hp-v2.validate.until-expiry", "expires tokens an hour early", mutation.Refuses(http.StatusUnauthorized), validations,
		where("old token", func(call *mutation.Call) bool { return recall(call, subject(call)).age(call) > lifetime-time.Hour }))
	m.add("hp-v2.validate.until-expiry", "renews a token that it validates", mutation.After(func(call *mutation.Call, r *mutation.Response) {
		if r.OK() {
			renew(call, subject(call))
		}
	}), validations)

	m.add("hp-v2.validate.belongs-to", "ignores belongsTo", ignoreBelongsTo, validations)
	m.add("hp-v2.validate.belongs-to", "asks whether the user, not the token, belongs", ignoreBelongsTo,
		where("the user's tenant", func(call *mutation.Call) bool {
			return slices.ContainsFunc(owner(call).Roles, func(g fixtures.Grant) bool { return string(g.Project) == call.Query.Get("belongsTo") })
		}))
	m.add("hp-v2.validate.belongs-to", "compares only the start of the id", ignoreBelongsTo, corners{mutation.BelongsToStartOf("8001")}, validations)
	m.add("hp-v2.validate.belongs-to", "answers as Kilo does", mutation.ReplacesStatus(http.StatusBadRequest, http.StatusUnauthorized))
	m.add("hp-v2.validate.belongs-to", "refuses every belongsTo", mutation.Refuses(http.StatusBadRequest), withBelongsTo)
	m.addRefusal("hp-v2.validate.belongs-to-unscoped", "an unscoped token", validating, http.StatusBadRequest, validations)

	m.add("hp-v2.validate.with-caller", "refuses any caller", mutation.Refuses(http.StatusForbidden), withCaller, validations)
	m.add("hp-v2.validate.with-caller", "describes the caller's token", mutation.Before(func(call *mutation.Call) {
		call.Path = tokensPath + "/" + caller(call)
	}), getting)

	m.add("hp-v2.validate.any-caller", "wants the owner or an admin", mutation.Refuses(http.StatusForbidden), byStranger, validations)
	m.add("hp-v2.validate.any-caller", "lets belongsTo name the caller's tenant", ignoreBelongsTo, validations,
		where("the caller's tenant", func(call *mutation.Call) bool {
			return recall(call, caller(call)).tenant == call.Query.Get("belongsTo")
		}))
	m.add("hp-v2.validate.any-caller", "spares an admin the check of belongsTo", ignoreBelongsTo, byAdmin)
	m.add("hp-v2.validate.belongs-to-with-filter", "stops at the filter", ignoreBelongsTo, formats)
	m.add("hp-v2.validate.belongs-to-with-filter", "stops at belongsTo", mutation.IgnoresQuery(serviceFilter), withBelongsTo, formats)

	m.add("hp-v2.validate.swift-hash", "sends no hash", dropHeaders(hashHeader), oneOf(validations, extras))
	m.add("hp-v2.validate.swift-hash", "sends the tenant's id where there is no hash", mutation.After(func(call *mutation.Call, r *mutation.Response) {
		r.Header.Set(hashHeader, cmp.Or(r.Header.Get(hashHeader), recall(call, subject(call)).tenant))
	}), validating)
	m.add("hp-v2.validate.identity-headers", "sends no user id", dropHeaders("HTTP_X_USER_ID"), getting, either(ofTenant), formats)
	m.add("hp-v2.validate.identity-headers", "sends no tenant name", dropHeaders("HTTP_X_TENANT_NAME"), getting)

	m.addRefusal("hp-v2.validate.not-found", "a forged token", validating, http.StatusNotFound, forgeries, validations)
	m.addRefusal("hp-v2.validate.malformed", "a malformed id", validating, http.StatusNotFound, validations)
	m.addRefusal("hp-v2.validate.expired", "an expired token", validating, http.StatusUnauthorized, either(ofTenant), validations)
	m.add("hp-v2.validate.expired", "overlooks the expiry", admit(http.StatusUnauthorized), extras)
	m.add("hp-v2.validate.expired", "answers as Keystone does", mutation.ReplacesStatus(http.StatusUnauthorized, http.StatusNotFound), validations)
	m.addOutage("hp-v2.validate.disabled", validating, validations)
	m.add("hp-v2.validate.disabled", "does not look at the user", admit(http.StatusForbidden), extras)
	m.add("hp-v2.validate.disabled", "caches validations", cacheValidations(http.StatusForbidden), validations)
	m.add("hp-v2.validate.disabled", "revokes the token of a disabled user", mutation.After(func(call *mutation.Call, r *mutation.Response) {
		if r.Status == http.StatusForbidden {
			drop(call, subject(call))
		}
	}), validating)
	for _, id := range []reports.RequirementID{"hp-v2.validate.invalid-caller", "hp-v2.validate.expired-caller"} {
		m.add(id, "ignores the caller", ignoreCaller, validations)
		m.add(id, "answers 401", mutation.ReplacesStatus(http.StatusForbidden, http.StatusUnauthorized))
		m.add(id, "refuses any caller", mutation.Refuses(http.StatusForbidden), withCaller)
	}
}
