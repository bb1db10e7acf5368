package hpv3

import (
	"fmt"
	"net/http"
	"strings"

	"github.com/keystone-conformance/keystone-conformance/fixtures"
	"github.com/keystone-conformance/keystone-conformance/test/verification/mutation"
)

func userByID(id string) fixtures.User {
	return mutation.Find(mutation.World.Users, func(u fixtures.User) bool { return string(u.ID) == id })
}

func projectByID(id string) fixtures.Project {
	return mutation.Find(mutation.World.Projects, func(p fixtures.Project) bool { return string(p.ID) == id })
}

// keyOf returns the access key that a login presents, as the server has it.
func keyOf(call *mutation.Call) fixtures.AccessKey {
	var keys []fixtures.AccessKey
	for _, user := range mutation.World.Users {
		keys = append(keys, user.AccessKeys...)
	}
	return mutation.Find(keys, func(key fixtures.AccessKey) bool { return key.Access == call.Get(keyPath(call)+".accessKey") })
}

// secretOf returns where a login has its password or secret key, and the one that would be right.
func secretOf(call *mutation.Call) (path, right string) {
	if byKey.Holds(call) {
		return keyPath(call) + ".secretKey", string(keyOf(call).Secret)
	}
	user := mutation.Find(mutation.World.Users, func(u fixtures.User) bool {
		return string(u.ID) == call.Get(userPath+".id") || u.Name == call.Get(userPath+".name")
	})
	return userPath + ".password", string(user.Password)
}

// acceptsSecretIf is a server that compares secrets carelessly.
func acceptsSecretIf(closeEnough func(sent, right string) bool) mutation.Bug {
	return mutation.AcceptsAsIf(func(call *mutation.Call) {
		if path, right := secretOf(call); closeEnough(call.Get(path), right) {
			call.Set(path, right)
		}
	})
}

// liveToken returns a working token of a user. The fake has the user, so it cannot fail.
func liveToken(call *mutation.Call, user string) string {
	token, _ := call.Fake.Token(user, "")
	return token
}

// letsAnyoneIn serves a caller whom the fake refuses.
var letsAnyoneIn = mutation.AcceptsAsIf(func(call *mutation.Call) { call.Header.Set(callerHeader, liveToken(call, "conformance-member")) })

// overlooksDisabling serves disabled users, and those of disabled domains.
var overlooksDisabling = mutation.Before(func(call *mutation.Call) {
	for _, user := range mutation.World.Users {
		_ = call.Fake.SetUserEnabled(string(user.ID), true)
		_ = call.Fake.SetDomainEnabled(string(user.Domain), true)
	}
})

// firstAndLater has one bug for a user's first login, and another once the user holds a token. Either may be nil.
func firstAndLater(first, later mutation.Bug) mutation.Bug {
	return func(call *mutation.Call) *mutation.Response {
		lease, bug := "lease of "+call.Get(userPath+".id"), first
		if call.Memory[lease] != "" {
			bug = later
		}
		response := mutation.Chain(bug)(call)
		if response.OK() {
			call.Memory[lease] = "held"
		}
		return response
	}
}

// renews extends the life of a token, by logging its user in to its scope again.
func renews(p tokenPlace) mutation.Bug {
	return mutation.Before(func(call *mutation.Call) {
		token, scope := p.describe(call), ""
		if project := token.Get("token.project.id"); project != "" {
			scope = fmt.Sprintf(`,"scope":{"project":{"id":%q}}`, project)
		}
		user := userByID(token.Get("token.user.id"))
		call.AskFake(http.MethodPost, tokensPath, fmt.Sprintf(
			`{"auth":{"identity":{"methods":["password"],"password":{"user":{"id":%q,"password":%q}}}%s}}`,
			user.ID, string(user.Password), scope))
	})
}

// revokesOnRefusal answers rightly, and does the damage all the same.
func revokesOnRefusal(p tokenPlace) mutation.Bug {
	return mutation.After(func(call *mutation.Call, response *mutation.Response) {
		if !response.OK() {
			_ = call.Fake.Revoke(p(call)) // a dead token stays dead
		}
	})
}

// Bugs that only draw a warning, so that a server with all of them must still conform.
var (
	needsTokenForVersions = mutation.Refuses(http.StatusUnauthorized).Only(root, mutation.WithoutHeader(callerHeader))
	singularOnly          = mutation.Refuses(http.StatusUnauthorized).Only(
		mutation.Where("tokens", func(call *mutation.Call) bool { return call.Get(methodPath(call)) == "tokens" }))
	revokesWith204 = mutation.ReplacesStatus(http.StatusOK, http.StatusNoContent).Only(revocation)
	wantsNoSlash   = mutation.Refuses(http.StatusNotFound).Only(login, slashed)
	readsLatin1    = mutation.Before(func(call *mutation.Call) { call.SetBody(mutation.Latin1(call.Body())) })
	allowsDoctype  = mutation.Before(func(call *mutation.Call) {
		call.Sent = call.Sent[max(0, strings.Index(call.Sent, "<auth")):]
		call.SetRawBody(call.Sent)
	}).Only(sendsXML)
)
