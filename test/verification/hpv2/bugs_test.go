package hpv2

import (
	"cmp"
	"fmt"
	"net/http"
	"time"

	"github.com/keystone-conformance/keystone-conformance/fixtures"
	"github.com/keystone-conformance/keystone-conformance/reports"
	"github.com/keystone-conformance/keystone-conformance/test/verification/mutation"
	"github.com/keystone-conformance/keystone-conformance/test/verification/tree"
)

// acceptsDespite answers as if all were well where the fake refuses with a status, for the call's user or else the first.
func acceptsDespite(status int) mutation.Bug {
	return func(call *mutation.Call) *mutation.Response {
		if response := call.Forward(); response.Status != status {
			return response
		}
		granted := logIn(call, owner(call), "")
		if !granted.OK() {
			granted = logIn(call, mutation.World.Users[0], "")
		}
		if call.Method == http.MethodHead || call.Method == http.MethodDelete {
			granted.Status = http.StatusNoContent
		}
		return granted
	}
}

// logIn gets or renews a user's token, in the format that the call asks for.
func logIn(call *mutation.Call, user fixtures.User, tenant string) *mutation.Response {
	body := fmt.Sprintf(`{"auth":{"passwordCredentials":{"username":%q,"password":%q},"tenantId":%q}}`, user.Name, string(user.Password), tenant)
	return call.AskFake(http.MethodPost, tokensPath, body, "Accept", call.Header.Get("Accept"))
}

func renew(call *mutation.Call, token string) {
	held := recordOf(call, token)
	logIn(call, userByID(held.user), held.tenant)
}

func isValid(call *mutation.Call, token string) bool {
	return token != "" && call.AskFake(http.MethodHead, tokensPath+"/"+token, "").OK()
}

func revokeInFake(call *mutation.Call, tokens ...string) {
	for _, token := range tokens {
		_ = call.Fake.Revoke(token) // it may be dead already
	}
}

// onToken edits a response that has a token.
func onToken(edit func(call *mutation.Call, r *mutation.Response, token string)) mutation.Bug {
	return mutation.After(func(call *mutation.Call, r *mutation.Response) {
		if token := r.Get(idPath); token != "" {
			edit(call, r, token)
		}
	})
}

func setToken(r *mutation.Response, token string) {
	r.Set(idPath, token)
	if r.Header.Get("X-Auth-Token") != "" {
		r.Header.Set("X-Auth-Token", token)
	}
}

// reissue puts a new, working token in place of the one in a response.
func reissue(call *mutation.Call, r *mutation.Response, token string) {
	fresh := call.AskFake(http.MethodPost, extensionPath+"/tokens/"+token, "", "X-Auth-Token", token)
	setToken(r, fresh.Get(idPath))
	r.Set(expiresPath, fresh.Get(expiresPath))
}

func shiftExpiry(by time.Duration) mutation.Bug {
	return mutation.OnSuccess(func(r *mutation.Response) { r.Shift(by, expiresPath) })
}

func dropHeaders(names ...string) mutation.Bug {
	return mutation.OnSuccess(func(r *mutation.Response) {
		for _, name := range names {
			r.Header.Del(name)
		}
	})
}

var (
	revokesIssuedToken = onToken(func(call *mutation.Call, _ *mutation.Response, token string) { revokeInFake(call, token) })
	firstExpiry        = onToken(func(call *mutation.Call, r *mutation.Response, token string) {
		r.Set(expiresPath, recordOf(call, token).firstExpiry)
	})
	ignoreTenant = mutation.Ignores("auth.tenantId", "auth.tenantName")
	ignoreCaller = mutation.Before(func(call *mutation.Call) { call.Header.Del("X-Auth-Token") })
)

func roles(r *mutation.Response) []*tree.Node {
	if r.IsXML() {
		return r.Select("access.user.roles.role")
	}
	return r.Select("access.user.roles.*")
}

var dropLastRole = mutation.OnSuccess(func(r *mutation.Response) {
	if listed := roles(r); len(listed) > 0 {
		listed[len(listed)-1].Remove()
	}
})

// addRole lists one more role, which is the first one after an edit.
func addRole(edit func(*tree.Node)) mutation.Bug {
	return mutation.OnSuccess(func(r *mutation.Response) {
		if listed := roles(r); len(listed) > 0 {
			r.Select("access.user.roles")[0].Append(listed[0])
			edit(listed[0])
		}
	})
}

var addAdminRole = addRole(func(role *tree.Node) {
	role.Set("id", string(mutation.World.Roles[0].ID))
	role.Set("name", mutation.World.Roles[0].Name)
})

// addDisablingMutants declares the ways to break a rule that an operation refuses a disabled user, or a user of a
// disabled domain. It returns the servers that overlook one of the two, for the caller to narrow.
func addDisablingMutants(m *mutation.Mutants, breaks reports.RequirementID, operation mutation.Condition) *mutation.MutantGroup {
	m.Add(breaks, "answers a disabled user with 401", mutation.ReplacesStatus(http.StatusForbidden, http.StatusUnauthorized).Only(operation))
	m.Add(breaks, "refuses everything", mutation.Refuses(http.StatusForbidden).Only(operation))
	return m.Add(breaks, "overlooks a disabled user", enablesForCall(func(call *mutation.Call, enabled bool) error {
		return call.Fake.SetUserEnabled(string(owner(call).ID), enabled)
	}).Only(operation)).And("overlooks a disabled domain", enablesForCall(func(call *mutation.Call, enabled bool) error {
		return call.Fake.SetDomainEnabled(string(owner(call).Domain), enabled)
	}).Only(operation))
}

// enablesForCall enables something for the length of a call that was refused with 403. If that does not help, it was enabled.
func enablesForCall(setEnabled func(*mutation.Call, bool) error) mutation.Bug {
	return func(call *mutation.Call) *mutation.Response {
		response := call.Forward()
		if response.Status != http.StatusForbidden || setEnabled(call, true) != nil {
			return response
		}
		if response = call.Forward(); response.Status != http.StatusForbidden {
			_ = setEnabled(call, false) // it has just worked the other way
		}
		return response
	}
}

// previousToken hands out the token that the user had before, if there was one.
var previousToken = onToken(func(call *mutation.Call, r *mutation.Response, token string) {
	setToken(r, cmp.Or(recordOf(call, token).previous, token))
})
