package hpv2

import (
	"net/http"

	"github.com/keystone-conformance/keystone-conformance/test/verification/mutation"
)

// asSubject takes the token that a call is about for its caller.
var asSubject = mutation.Before(func(call *mutation.Call) { call.Header.Set("X-Auth-Token", subject(call)) })

func addRefreshMutants(m *mutation.Mutants) {
	m.Add("hp-v2.refresh.new-token", "renews the old token", onToken(func(call *mutation.Call, r *mutation.Response, _ string) {
		setToken(r, subject(call))
	}).Only(refreshing)).OncePer(mutation.WithAndWithout(ofTenant)...).OncePer(allFormats...)
	m.Add("hp-v2.refresh.new-token", "does not store the new token", revokesIssuedToken.Only(refreshing))
	m.Add("hp-v2.refresh.new-token", "loses the tenant", mutation.After(func(call *mutation.Call, r *mutation.Response) {
		token := logIn(call, owner(call), "").Get(idPath)
		reissue(call, r, token)
	}).Only(refreshing))

	m.Add("hp-v2.refresh.lifetime", "adds a lifetime to the old expiry", shiftExpiry(lifetime).Only(refreshing)).OncePer(formats...)
	m.Add("hp-v2.refresh.lifetime", "keeps the old expiry", onToken(func(call *mutation.Call, r *mutation.Response, _ string) {
		r.Set(expiresPath, recordOf(call, subject(call)).firstExpiry)
	}).Only(refreshing))

	addRefusalMutants(m, "hp-v2.refresh.other-caller", "another caller", refreshing, http.StatusUnauthorized).OncePer(formats...).OncePer(mutation.FirstMatching(
		mutation.Not(byStranger), byAdmin, byStranger,
	)...)
	addRefusalMutants(m, "hp-v2.refresh.no-caller", "a missing caller", refreshing, http.StatusUnauthorized).OncePer(formats...)
	addRefusalMutants(m, "hp-v2.refresh.not-found", "a forged token", refreshing, http.StatusNotFound).OncePer(forgeries...).OncePer(formats...)
	addRefusalMutants(m, "hp-v2.refresh.expired", "an expired token", refreshing, http.StatusForbidden).OncePer(formats...)
	addDisablingMutants(m, "hp-v2.refresh.disabled", refreshing).OncePer(formats...)
}
