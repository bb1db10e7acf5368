package hpv2

import (
	"net/http"

	"github.com/keystone-conformance/keystone-conformance/test/verification/mutation"
)

// asSubject takes the token that a call is about for its caller.
var asSubject = mutation.Before(func(call *mutation.Call) { call.Header.Set("X-Auth-Token", subject(call)) })

func refreshMutants(m *mutants) {
	m.add("hp-v2.refresh.new-token", "renews the old token", onToken(func(call *mutation.Call, r *mutation.Response, _ string) {
		setToken(r, subject(call))
	}), refreshing, either(ofTenant), allFormats)
	m.add("hp-v2.refresh.new-token", "does not store the new token", deadToken, refreshing)
	m.add("hp-v2.refresh.new-token", "loses the tenant", mutation.After(func(call *mutation.Call, r *mutation.Response) {
		token := logIn(call, owner(call), "").Get(idPath)
		reissue(call, r, token)
	}), refreshing)

	m.add("hp-v2.refresh.lifetime", "adds a lifetime to the old expiry", shiftExpiry(lifetime), refreshing, formats)
	m.add("hp-v2.refresh.lifetime", "keeps the old expiry", onToken(func(call *mutation.Call, r *mutation.Response, _ string) {
		r.Set(expiresPath, recall(call, subject(call)).firstExpiry)
	}), refreshing)

	m.addRefusal("hp-v2.refresh.other-caller", "another caller", refreshing, http.StatusUnauthorized, formats, mutation.FirstMatching(
		mutation.Not(byStranger[0]), byAdmin[0], byStranger[0],
	))
	m.addRefusal("hp-v2.refresh.no-caller", "a missing caller", refreshing, http.StatusUnauthorized, formats)
	m.addRefusal("hp-v2.refresh.not-found", "a forged token", refreshing, http.StatusNotFound, forgeries, formats)
	m.addRefusal("hp-v2.refresh.expired", "an expired token", refreshing, http.StatusForbidden, formats)
	m.addOutage("hp-v2.refresh.disabled", refreshing, formats)
}
