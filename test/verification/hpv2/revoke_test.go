package hpv2

import (
	"net/http"
	"time"

	"github.com/keystone-conformance/keystone-conformance/fixtures"
	"github.com/keystone-conformance/keystone-conformance/reports"
	"github.com/keystone-conformance/keystone-conformance/test/verification/mutation"
)

var (
	byOtherToken = where("another caller", func(call *mutation.Call) bool { return caller(call) != subject(call) })

	revokeAnyway = mutation.After(func(call *mutation.Call, _ *mutation.Response) { drop(call, subject(call)) })
	revokeCaller = mutation.After(func(call *mutation.Call, _ *mutation.Response) { drop(call, caller(call)) })
)

// cacheValidations answers a validation as it did the first time, where the status would now be right.
func cacheValidations(status int) mutation.Bug {
	return func(call *mutation.Call) *mutation.Response {
		if call.Memory["valid "+subject(call)] != "" {
			return admit(status)(call)
		}
		call.Memory["valid "+subject(call)] = "yes"
		return call.Forward()
	}
}

// evictCaller caches validations, and a revocation clears the entry of its caller instead of its subject.
var evictCaller = mutation.Chain(
	mutation.Before(func(call *mutation.Call) { delete(call.Memory, "valid "+caller(call)) }).Only(revoking...),
	cacheValidations(http.StatusNotFound).Only(validating...),
)

func revocationMutants(m *mutants) {
	m.add("hp-v2.revoke.own", "answers 204 and does nothing", mutation.PretendsSuccess(http.StatusNoContent), revoking, either(ofTenant), formats)
	m.add("hp-v2.revoke.own", "answers 200", mutation.ReplacesStatus(http.StatusNoContent, http.StatusOK), revoking)
	m.add("hp-v2.revoke.sibling", "revokes all of the user's tokens", revokeCaller, revoking, formats)
	m.add("hp-v2.revoke.sibling", "lets only a token revoke itself", mutation.Refuses(http.StatusForbidden), revoking, byOtherToken)

	m.add("hp-v2.revoke.ends-token", "caches validations", cacheValidations(http.StatusNotFound), either(ofTenant), validations)
	m.add("hp-v2.revoke.ends-token", "finds a revoked token", admit(http.StatusNotFound), extras)
	m.add("hp-v2.revoke.ends-token", "accepts a revoked caller", admit(http.StatusForbidden), validations)
	m.add("hp-v2.revoke.ends-token", "re-scopes a revoked token", admit(http.StatusUnauthorized), rescoping, either(toTenant), formats)
	m.add("hp-v2.revoke.ends-token", "refreshes a revoked token", admit(http.StatusNotFound), refreshing, formats)
	m.add("hp-v2.revoke.ends-token", "keeps the lease of a revoked token", previousToken, oneOf(passwordDoors, keyDoors))
	m.add("hp-v2.revoke.ends-token", "gives the next token the time of the revocation as its expiry", onToken(func(call *mutation.Call, r *mutation.Response, token string) {
		if previous := recall(call, token).previous; previous != "" {
			r.Set(expiresPath, call.Fake.Now().UTC().Format(time.RFC3339))
		}
	}), passwordDoors)
	for _, id := range []reports.RequirementID{"hp-v2.revoke.sibling", "hp-v2.revoke.authorized"} {
		m.add(id, "clears the caller's token from its cache", evictCaller)
	}

	m.add("hp-v2.revoke.authorized", "answers 204 and does nothing", mutation.PretendsSuccess(http.StatusNoContent), revoking, formats)
	m.add("hp-v2.revoke.authorized", "authorizes nobody", mutation.Refuses(http.StatusForbidden), revoking, byOtherToken)
	m.add("hp-v2.revoke.authorized", "revokes the caller too", revokeCaller, revoking)
	m.add("hp-v2.revoke.disabled-owner", "takes a suspended token for a dead one", mutation.PretendsSuccess(http.StatusNoContent), revoking, formats,
		either(where("default domain", func(call *mutation.Call) bool { return owner(call).Domain == fixtures.DefaultDomain })))
	m.add("hp-v2.revoke.disabled-owner", "validates the token first", mutation.Refuses(http.StatusForbidden), revoking)

	m.addRefusal("hp-v2.revoke.twice", "a revoked token", revoking, http.StatusNotFound, formats)
	m.addRefusal("hp-v2.revoke.expired", "an expired token", revoking, http.StatusNotFound, formats)
	m.addRefusal("hp-v2.revoke.not-found", "a forged token", revoking, http.StatusNotFound, forgeries, formats)
	m.add("hp-v2.revoke.no-caller", "needs no valid caller", asSubject, revoking, formats, mutation.FirstMatching(
		mutation.WithoutHeader("X-Auth-Token"),
		mutation.Where("unknown caller", func(call *mutation.Call) bool { return recall(call, caller(call)).user == "" }),
		mutation.Where("expired caller", func(call *mutation.Call) bool { return recall(call, caller(call)).age(call) >= lifetime }),
		mutation.Where("revoked caller", func(call *mutation.Call) bool { return !isValid(call, caller(call)) }),
	))
	m.add("hp-v2.revoke.ordinary-caller", "authorizes everybody", asSubject, revoking, formats)
	m.add("hp-v2.revoke.ordinary-caller", "authorizes the users of the same tenant", asSubject, revoking,
		where("same tenant", func(call *mutation.Call) bool {
			return recall(call, caller(call)).tenant == recall(call, subject(call)).tenant
		}))
	m.add("hp-v2.revoke.ordinary-caller", "authorizes too many", asSubject, revoking, oneOf(
		callerHas("any global role", func(g fixtures.Grant) bool { return g.Global }),
		where("unscoped caller", func(call *mutation.Call) bool { return recall(call, caller(call)).tenant == "" }),
		not(ofTenant),
	))
	m.addOutage("hp-v2.revoke.disabled-caller", revoking, formats)
	for _, id := range []reports.RequirementID{"hp-v2.revoke.no-caller", "hp-v2.revoke.ordinary-caller", "hp-v2.revoke.disabled-caller"} {
		m.add(id, "refuses, and revokes all the same", revokeAnyway, revoking)
	}
	for _, id := range []reports.RequirementID{"hp-v2.revoke.no-caller", "hp-v2.revoke.ordinary-caller"} {
		m.add(id, "refuses everything", mutation.Refuses(http.StatusForbidden), revoking)
	}
}
