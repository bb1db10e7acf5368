package hpv2

import (
	"cmp"
	"strings"
	"time"

	"github.com/keystone-conformance/keystone-conformance/fixtures"
	"github.com/keystone-conformance/keystone-conformance/test/verification/mutation"
)

func userByID(id string) fixtures.User {
	return mutation.Find(mutation.World.Users, func(u fixtures.User) bool { return string(u.ID) == id })
}

func hashOf(tenant string) string {
	return mutation.Find(mutation.World.Projects, func(p fixtures.Project) bool { return string(p.ID) == tenant }).SwiftAccountHash
}

// claimedName is the username or access key that a call logs in by.
func claimedName(call *mutation.Call) string {
	_, prefixed, _ := strings.Cut(call.Header.Get("X-Auth-User")+call.Get("ec2Credentials.access"), ":")
	return cmp.Or(prefixed, call.Get(passwordLogin+".username"), call.Get(keyLogin+".accessKey"))
}

func keyOf(user fixtures.User, access string) fixtures.AccessKey {
	return mutation.Find(user.AccessKeys, func(k fixtures.AccessKey) bool { return k.Access == access })
}

func claimedKey(call *mutation.Call) fixtures.AccessKey { return keyOf(owner(call), claimedName(call)) }

// owner is the user whose credentials or token a call holds. It is zero if there is none.
func owner(call *mutation.Call) fixtures.User {
	if token := subject(call); token != "" {
		return userByID(recordOf(call, token).user)
	}
	name := claimedName(call)
	return mutation.Find(mutation.World.Users, func(u fixtures.User) bool { return u.Name == name || keyOf(u, name).Access != "" })
}

// subject is the token that a call is about.
func subject(call *mutation.Call) string {
	if _, token, found := strings.Cut(call.Path, "/tokens/"); found {
		return token
	}
	return call.Get("auth.token.id")
}

func caller(call *mutation.Call) string { return call.Header.Get("X-Auth-Token") }

// record is what a server knows of a token that it issued.
type record struct {
	user, tenant string
	// firstExpiry is the one that it was created with, and previous the token that its user had for the tenant before.
	firstExpiry, previous string
}

func (r record) lease() string { return "lease " + r.user + " " + r.tenant }

func (r record) age(call *mutation.Call) time.Duration {
	expiry, _ := time.Parse(time.RFC3339Nano, r.firstExpiry)
	return call.Fake.Now().Sub(expiry.Add(-lifetime))
}

const lifetime = 12 * time.Hour

func recordOf(call *mutation.Call, token string) record {
	fields := strings.Split(call.Memory["token "+token]+"|||", "|")
	return record{fields[0], fields[1], fields[2], fields[3]}
}

func issuedTokens(call *mutation.Call) []string {
	var tokens []string
	for key := range call.Memory {
		if token, is := strings.CutPrefix(key, "token "); is {
			tokens = append(tokens, token)
		}
	}
	return tokens
}

var recordTokens = mutation.After(func(call *mutation.Call, r *mutation.Response) {
	token := r.Get(idPath)
	if token == "" || recordOf(call, token).user != "" {
		return
	}
	issued := record{user: r.Get("access.user.id"), tenant: r.Get(tenantIDPath), firstExpiry: r.Get(expiresPath)}
	issued.previous = call.Memory[issued.lease()]
	call.Memory[issued.lease()] = token
	call.Memory["token "+token] = strings.Join([]string{issued.user, issued.tenant, issued.firstExpiry, issued.previous}, "|")
})
