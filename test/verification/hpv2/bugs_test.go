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

// admit answers as if all were well where the fake refuses with a status, for the call's user or else the first.
func admit(status int) mutation.Bug {
	return func(call *mutation.Call) *mutation.Response {
		if response := call.Forward(); response.Status != status {
			return response
		}
		granted := logIn(call, owner(call), "")
		if !granted.OK() {
			granted = logIn(call, world.Users[0], "")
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
	held := recall(call, token)
	logIn(call, userByID(held.user), held.tenant)
}

func isValid(call *mutation.Call, token string) bool {
	return token != "" && call.AskFake(http.MethodHead, tokensPath+"/"+token, "").OK()
}

func drop(call *mutation.Call, tokens ...string) {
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
	deadToken   = onToken(func(call *mutation.Call, _ *mutation.Response, token string) { drop(call, token) })
	firstExpiry = onToken(func(call *mutation.Call, r *mutation.Response, token string) {
		r.Set(expiresPath, recall(call, token).firstExpiry)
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
	role.Set("id", string(world.Roles[0].ID))
	role.Set("name", world.Roles[0].Name)
})

// addOutage declares a server that does not look whether the user is enabled, and one that does not look at the domain.
func (m *mutants) addOutage(breaks reports.RequirementID, operation corners, lists ...corners) {
	lists = append([]corners{operation}, lists...)
	m.add(breaks, "overlooks a disabled user", overlook(func(call *mutation.Call, enabled bool) error {
		return call.Fake.SetUserEnabled(string(owner(call).ID), enabled)
	}), lists...)
	m.add(breaks, "overlooks a disabled domain", overlook(func(call *mutation.Call, enabled bool) error {
		return call.Fake.SetDomainEnabled(string(owner(call).Domain), enabled)
	}), lists...)
	m.add(breaks, "answers a disabled user with 401", mutation.ReplacesStatus(http.StatusForbidden, http.StatusUnauthorized), operation)
	m.add(breaks, "refuses everything", mutation.Refuses(http.StatusForbidden), operation)
}

// overlook enables something for the length of a call that was refused with 403. If that does not help, it was enabled.
func overlook(setEnabled func(*mutation.Call, bool) error) mutation.Bug {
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
	setToken(r, cmp.Or(recall(call, token).previous, token))
})
