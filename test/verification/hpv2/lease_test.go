package hpv2

import (
	"cmp"
	"net/http"
	"slices"
	"time"

	"github.com/keystone-conformance/keystone-conformance/reports"
	"github.com/keystone-conformance/keystone-conformance/test/verification/mutation"
)

var (
	passwordLogins = pairs(slices.Concat(pairs([]mutation.Condition{byPassword}, mutation.WithAndWithout(toTenant)), []mutation.Condition{swift}), formats)
	keyLogins      = slices.Concat(pairs([]mutation.Condition{byKey}, formats), []mutation.Condition{signing})
)

// reissueIf replaces a token that is handed out again, when it is of a certain age.
func reissueIf(aged func(time.Duration) bool) mutation.Bug {
	return onToken(func(call *mutation.Call, r *mutation.Response, token string) {
		if call.Memory["handed out "+token] != "" && aged(recordOf(call, token).age(call)) {
			reissue(call, r, token)
		}
		call.Memory["handed out "+token] = "yes"
	})
}

func addLeaseMutants(m *mutation.Mutants) {
	for id, logins := range map[reports.RequirementID][]mutation.Condition{"hp-v2.lease.renewed": passwordLogins, "hp-v2.lease.renewed-by-key": keyLogins} {
		m.Add(id, "issues a token for each login", onToken(reissue)).OncePer(logins...)
		m.Add(id, "returns the token without renewing it", firstExpiry).OncePer(logins...)
		m.Add(id, "says that it renewed the token, and does not store that", firstExpiry.Only(validating))
	}
	m.Add("hp-v2.lease.shared-with-swift", "keeps Swift's tokens apart", onToken(reissue).Only(swift)).OncePer(formats...)
	m.Add("hp-v2.lease.either-naming", "keys a lease by the text that named the tenant", onToken(reissue).Only(mutation.BodyHas("auth.tenantName"))).OncePer(formats...)

	m.Add("hp-v2.lease.ends", "hands out a token for as long as it is renewed", onToken(func(call *mutation.Call, r *mutation.Response, token string) {
		if previous := recordOf(call, token).previous; isValid(call, previous) {
			setToken(r, previous)
		}
	})).OncePer(slices.Concat(passwordLogins, keyLogins)...)
	m.Add("hp-v2.lease.ends", "ends the lease after half a lifetime", reissueIf(func(age time.Duration) bool { return age > lifetime/2 }).Only(posting))
	m.Add("hp-v2.lease.ends", "stops the reuse ten minutes early", reissueIf(func(age time.Duration) bool { return age > lifetime-10*time.Minute }).Only(posting))
	m.Add("hp-v2.lease.ends", "goes on with the reuse for five minutes", onToken(func(call *mutation.Call, r *mutation.Response, token string) {
		if previous := recordOf(call, token).previous; isValid(call, previous) && recordOf(call, previous).age(call) < lifetime+5*time.Minute {
			setToken(r, previous)
		}
	}).Only(posting))
	m.Add("hp-v2.lease.ends", "starts no lease for the second token", onToken(func(call *mutation.Call, r *mutation.Response, token string) {
		if isValid(call, recordOf(call, token).previous) {
			reissue(call, r, token)
		}
	}).Only(posting))

	m.Add("hp-v2.lease.old-token-lives", "revokes the old token with the new lease", onToken(func(call *mutation.Call, _ *mutation.Response, token string) {
		revokeInFake(call, recordOf(call, token).previous)
	}).Only(posting)).OncePer(formats...)
	m.Add("hp-v2.lease.old-token-lives", "never expires the old token", acceptsDespite(http.StatusUnauthorized).Only(validating))

	expired := mutation.Refuses(http.StatusUnauthorized)
	m.Add("hp-v2.lease.renewal-holds", "goes by the expiry from before the renewal", expired.Only(olderThan(lifetime, subject))).
		OncePer(getting, heading, rescoping, refreshing, revoking)
	m.Add("hp-v2.lease.renewal-holds", "goes by a caller's first expiry", expired.Only(validating, olderThan(lifetime, caller)))
	m.Add("hp-v2.lease.last-minutes", "wants ten minutes to spare", expired.Only(olderThan(lifetime-10*time.Minute, subject))).OncePer(rescoping, refreshing, revoking)
	m.Add("hp-v2.lease.last-minutes", "wants a caller with ten minutes to spare", expired.Only(validating, olderThan(lifetime-10*time.Minute, caller)))

	m.Add("hp-v2.lease.per-scope", "keeps one token per user", onToken(func(call *mutation.Call, _ *mutation.Response, token string) {
		revokeInFake(call, slices.DeleteFunc(issuedTokens(call), func(other string) bool { return other == token })...)
	}).Only(posting)).OncePer(formats...)
	m.Add("hp-v2.lease.per-scope", "finds a lease by its user alone", leaseBy("access.user.id").Only(posting))
	m.Add("hp-v2.lease.per-user", "finds a lease by its tenant alone", leaseBy(tenantIDPath).Only(posting)).OncePer(formats...)

	m.Add("hp-v2.lease.race", "takes a moment to store a lease", reissueIf(func(age time.Duration) bool { return age < time.Second }).Only(posting)).OncePer(formats...)
}

func leaseBy(path string) mutation.Bug {
	return onToken(func(call *mutation.Call, r *mutation.Response, token string) {
		key := "lease of " + r.Get(path)
		call.Memory[key] = cmp.Or(call.Memory[key], token)
		setToken(r, call.Memory[key])
	})
}
