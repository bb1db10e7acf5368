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
	passwordDoors = oneOf(byPassword.and(either(toTenant)), swift).and(formats)
	keyDoors      = oneOf(byKey.and(formats), signing)
)

// reissueIf replaces a token that is handed out again, when it is of a certain age.
func reissueIf(aged func(time.Duration) bool) mutation.Bug {
	return onToken(func(call *mutation.Call, r *mutation.Response, token string) {
		if call.Memory["handed out "+token] != "" && aged(recall(call, token).age(call)) {
			reissue(call, r, token)
		}
		call.Memory["handed out "+token] = "yes"
	})
}

func leaseMutants(m *mutants) {
	for id, doors := range map[reports.RequirementID]corners{"hp-v2.lease.renewed": passwordDoors, "hp-v2.lease.renewed-by-key": keyDoors} {
		m.add(id, "issues a token for each login", onToken(reissue), doors)
		m.add(id, "returns the token without renewing it", firstExpiry, doors)
		m.add(id, "says that it renewed the token, and does not store that", firstExpiry, validating)
	}
	m.add("hp-v2.lease.shared-with-swift", "keeps Swift's tokens apart", onToken(reissue), swift, formats)
	m.add("hp-v2.lease.either-naming", "keys a lease by the text that named the tenant", onToken(reissue), with("auth.tenantName"), formats)

	m.add("hp-v2.lease.ends", "hands out a token for as long as it is renewed", onToken(func(call *mutation.Call, r *mutation.Response, token string) {
		if previous := recall(call, token).previous; isValid(call, previous) {
			setToken(r, previous)
		}
	}), oneOf(passwordDoors, keyDoors))
	m.add("hp-v2.lease.ends", "ends the lease after half a lifetime", reissueIf(func(age time.Duration) bool { return age > lifetime/2 }), posting)
	m.add("hp-v2.lease.ends", "starts no lease for the second token", onToken(func(call *mutation.Call, r *mutation.Response, token string) {
		if isValid(call, recall(call, token).previous) {
			reissue(call, r, token)
		}
	}), posting)

	m.add("hp-v2.lease.old-token-lives", "revokes the old token with the new lease", onToken(func(call *mutation.Call, _ *mutation.Response, token string) {
		drop(call, recall(call, token).previous)
	}), posting, formats)
	m.add("hp-v2.lease.old-token-lives", "never expires the old token", admit(http.StatusUnauthorized), validating)

	m.add("hp-v2.lease.per-scope", "keeps one token per user", onToken(func(call *mutation.Call, _ *mutation.Response, token string) {
		drop(call, slices.DeleteFunc(issuedTokens(call), func(other string) bool { return other == token })...)
	}), posting, formats)
	m.add("hp-v2.lease.per-scope", "finds a lease by its user alone", leaseBy("access.user.id"), posting)
	m.add("hp-v2.lease.per-user", "finds a lease by its tenant alone", leaseBy(tenantIDPath), posting, formats)

	m.add("hp-v2.lease.race", "takes a moment to store a lease", reissueIf(func(age time.Duration) bool { return age < time.Second }), posting, formats)
}

func leaseBy(path string) mutation.Bug {
	return onToken(func(call *mutation.Call, r *mutation.Response, token string) {
		key := "lease of " + r.Get(path)
		call.Memory[key] = cmp.Or(call.Memory[key], token)
		setToken(r, call.Memory[key])
	})
}
