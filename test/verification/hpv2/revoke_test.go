package hpv2

import (
	"net/http"
	"slices"
	"time"

	"github.com/keystone-conformance/keystone-conformance/fixtures"
	"github.com/keystone-conformance/keystone-conformance/reports"
	"github.com/keystone-conformance/keystone-conformance/test/verification/mutation"
)

var (
	byOtherToken = mutation.Where("another caller", func(call *mutation.Call) bool { return caller(call) != subject(call) })

	revokeAnyway = mutation.After(func(call *mutation.Call, _ *mutation.Response) { revokeInFake(call, subject(call)) })
	revokeCaller = mutation.After(func(call *mutation.Call, _ *mutation.Response) { revokeInFake(call, caller(call)) })
)

// cacheValidations answers a validation as it did the first time, where the status would now be right.
func cacheValidations(status int) mutation.Bug {
	return func(call *mutation.Call) *mutation.Response {
		if call.Memory["valid "+subject(call)] != "" {
			return acceptsDespite(status)(call)
		}
		call.Memory["valid "+subject(call)] = "yes"
		return call.Forward()
	}
}

// evictCaller caches validations, and a revocation clears the entry of its caller instead of its subject.
var evictCaller = mutation.Chain(
	mutation.Before(func(call *mutation.Call) { delete(call.Memory, "valid "+caller(call)) }).Only(revoking),
	cacheValidations(http.StatusNotFound).Only(validating),
)

func revokesAlso(matches func(other, revoked record) bool) mutation.Bug {
	return mutation.After(func(call *mutation.Call, _ *mutation.Response) {
		for _, token := range issuedTokens(call) {
			if matches(recordOf(call, token), recordOf(call, subject(call))) {
				revokeInFake(call, token)
			}
		}
	}).Only(revoking)
}

func addRevocationMutants(m *mutation.Mutants) {
	m.Add("hp-v2.revoke.own", "answers 204 and does nothing", mutation.PretendsSuccess(http.StatusNoContent).Only(revoking)).OncePer(mutation.WithAndWithout(ofTenant)...).OncePer(formats...)
	m.Add("hp-v2.revoke.own", "answers 200", mutation.ReplacesStatus(http.StatusNoContent, http.StatusOK).Only(revoking))
	m.Add("hp-v2.revoke.sibling", "revokes all of the user's tokens", revokeCaller.Only(revoking)).OncePer(formats...)
	m.Add("hp-v2.revoke.sibling", "lets only a token revoke itself", mutation.Refuses(http.StatusForbidden).Only(revoking, byOtherToken))

	m.Add("hp-v2.revoke.only-that-token", "ends a third token of that user", revokesAlso(func(other, revoked record) bool {
		return other.user == revoked.user && other.tenant != ""
	})).OncePer(mutation.FirstMatching(mutation.Not(byOtherToken), byAdmin, revoking)...)
	m.Add("hp-v2.revoke.only-that-token", "ends every token of the tenant", revokesAlso(func(other, revoked record) bool { return other.tenant == revoked.tenant }))

	m.Add("hp-v2.revoke.ends-token", "caches validations", cacheValidations(http.StatusNotFound)).OncePer(mutation.WithAndWithout(ofTenant)...).OncePer(validations...)
	m.Add("hp-v2.revoke.ends-token", "finds a revoked token", acceptsDespite(http.StatusNotFound)).OncePer(extras...)
	m.Add("hp-v2.revoke.ends-token", "accepts a revoked caller", acceptsDespite(http.StatusForbidden)).OncePer(validations...)
	m.Add("hp-v2.revoke.ends-token", "re-scopes a revoked token", acceptsDespite(http.StatusUnauthorized).Only(rescoping)).OncePer(mutation.WithAndWithout(toTenant)...).OncePer(formats...)
	m.Add("hp-v2.revoke.ends-token", "refreshes a revoked token", acceptsDespite(http.StatusNotFound).Only(refreshing)).OncePer(formats...)
	m.Add("hp-v2.revoke.ends-token", "keeps the lease of a revoked token", previousToken).OncePer(slices.Concat(passwordLogins, keyLogins)...)
	m.Add("hp-v2.revoke.ends-token", "gives the next token the time of the revocation as its expiry", onToken(func(call *mutation.Call, r *mutation.Response, token string) {
		if previous := recordOf(call, token).previous; previous != "" {
			r.Set(expiresPath, call.Fake.Now().UTC().Format(time.RFC3339))
		}
	})).OncePer(passwordLogins...)
	for _, id := range []reports.RequirementID{"hp-v2.revoke.sibling", "hp-v2.revoke.authorized"} {
		m.Add(id, "clears the caller's token from its cache", evictCaller)
	}

	m.Add("hp-v2.revoke.authorized", "answers 204 and does nothing", mutation.PretendsSuccess(http.StatusNoContent).Only(revoking)).OncePer(formats...)
	m.Add("hp-v2.revoke.authorized", "authorizes nobody", mutation.Refuses(http.StatusForbidden).Only(revoking, byOtherToken))
	m.Add("hp-v2.revoke.authorized", "revokes the caller too", revokeCaller.Only(revoking))
	m.Add("hp-v2.revoke.disabled-owner", "takes a suspended token for a dead one", mutation.PretendsSuccess(http.StatusNoContent).Only(revoking)).OncePer(formats...).OncePer(mutation.WithAndWithout(mutation.Where("default domain", func(call *mutation.Call) bool { return owner(call).Domain == fixtures.DefaultDomain }))...)
	m.Add("hp-v2.revoke.disabled-owner", "validates the token first", mutation.Refuses(http.StatusForbidden).Only(revoking))

	addRefusalMutants(m, "hp-v2.revoke.twice", "a revoked token", revoking, http.StatusNotFound).OncePer(formats...)
	addRefusalMutants(m, "hp-v2.revoke.expired", "an expired token", revoking, http.StatusNotFound).OncePer(formats...)
	addRefusalMutants(m, "hp-v2.revoke.not-found", "a forged token", revoking, http.StatusNotFound).OncePer(forgeries...).OncePer(formats...)
	m.Add("hp-v2.revoke.no-caller", "needs no valid caller", asSubject.Only(revoking)).OncePer(formats...).OncePer(mutation.FirstMatching(
		mutation.WithoutHeader("X-Auth-Token"),
		mutation.Where("unknown caller", func(call *mutation.Call) bool { return recordOf(call, caller(call)).user == "" }),
		mutation.Where("expired caller", func(call *mutation.Call) bool { return recordOf(call, caller(call)).age(call) >= lifetime }),
		mutation.Where("revoked caller", func(call *mutation.Call) bool { return !isValid(call, caller(call)) }),
	)...)
	m.Add("hp-v2.revoke.ordinary-caller", "authorizes everybody", asSubject.Only(revoking)).OncePer(formats...)
	m.Add("hp-v2.revoke.ordinary-caller", "authorizes the users of the same tenant", asSubject.Only(revoking, mutation.Where("same tenant", func(call *mutation.Call) bool {
		return recordOf(call, caller(call)).tenant == recordOf(call, subject(call)).tenant
	})))
	m.Add("hp-v2.revoke.ordinary-caller", "authorizes too many", asSubject.Only(revoking)).OncePer(
		callerHas("any global role", func(g fixtures.Grant) bool { return g.Global }),
		mutation.Where("unscoped caller", func(call *mutation.Call) bool { return recordOf(call, caller(call)).tenant == "" }),
		mutation.Not(ofTenant),
	)
	addDisablingMutants(m, "hp-v2.revoke.disabled-caller", revoking).OncePer(formats...)
	m.Add("hp-v2.revoke.disabled-admin", "lets a disabled admin revoke", enablesForCall(func(call *mutation.Call, enabled bool) error {
		return call.Fake.SetUserEnabled(recordOf(call, caller(call)).user, enabled)
	}).Only(revoking, byAdmin)).And("overlooks an admin's disabled domain", enablesForCall(func(call *mutation.Call, enabled bool) error {
		return call.Fake.SetDomainEnabled(string(userByID(recordOf(call, caller(call)).user).Domain), enabled)
	}).Only(revoking, byAdmin))
	for _, id := range []reports.RequirementID{"hp-v2.revoke.no-caller", "hp-v2.revoke.ordinary-caller", "hp-v2.revoke.disabled-caller", "hp-v2.revoke.disabled-admin"} {
		m.Add(id, "refuses, and revokes all the same", revokeAnyway.Only(revoking))
	}
	for _, id := range []reports.RequirementID{"hp-v2.revoke.no-caller", "hp-v2.revoke.ordinary-caller"} {
		m.Add(id, "refuses everything", mutation.Refuses(http.StatusForbidden).Only(revoking))
	}
}
