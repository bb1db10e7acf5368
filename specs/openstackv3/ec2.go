package openstackv3

import (
	"net/http"
	"slices"

	"github.com/keystone-conformance/keystone-conformance/fixtures"
	"github.com/keystone-conformance/keystone-conformance/specs/internal/check"
	"github.com/keystone-conformance/keystone-conformance/specs/internal/ec2"
	"github.com/keystone-conformance/keystone-conformance/specs/schemas"
)

func isProjectKey(key fixtures.AccessKey) bool { return key.Project != "" }

// signed is a request whose parameters sort differently with and without regard to case, and need escaping.
func signed(c *check.C, user check.User, scheme ec2.Scheme) ec2.Credentials {
	key := check.WorldEntry(c, user.Entry.AccessKeys, "access key of "+user.Name, isProjectKey)
	return ec2.NewRequest(key.Access, scheme, shared(c, asAdmin(c)).Date).With("filter", "a b/c").Signed(string(key.Secret))
}

// postEC2 calls as the administrator, since Keystone now requires a caller here.
func postEC2(c *check.C, body string) check.Request {
	return request(http.MethodPost, "/v3/ec2tokens", schemas.V3Token).Sending(check.JSON, body).As(examiner(c))
}

func sendEC2(c *check.C, credentials ec2.Credentials) *check.Reply {
	return c.SendCached(postEC2(c, `{"credentials":`+check.MarshalJSON(credentials)+`}`), check.KeepAny)
}

var ec2Tokens = &check.Feature{Name: "ec2tokens", Absent: func(c *check.C) string {
	if !slices.ContainsFunc(c.Account().Entry.AccessKeys, isProjectKey) {
		return "the target's world has no access key"
	}
	// An empty request, because 404 is also the answer for a key that the server has lost.
	return check.AbsentIfNoRoute(c.SendCached(postEC2(c, `{}`), check.KeepAny))
}}

func ec2Rules(s *check.Suite) {
	check.Each(s.May(ec2Tokens, "openstack-v3.ec2.login",
		"A correctly signed request is answered with 200 and a working token for the key's user and project.", keystone22, check.World),
		ec2.KeystoneSchemes, func(c *check.C, scheme ec2.Scheme) {
			t := issuedWith(sendEC2(c, signed(c, c.Account(), scheme)), http.StatusOK)
			t.expectUser(c.Account()).expectProject(c.AccountProject()).expectRoles(c.GrantedRoles(c.Account(), check.OnProject(c.AccountProject()))...)
			expectValidates(c, t.expectMethods("ec2credential"), "methods")
		})

	check.Each(s.May(ec2Tokens, "openstack-v3.ec2.tampered",
		"A request that was changed after signing is refused with 401.", keystone22, check.World),
		ec2.KeystoneSchemes, func(c *check.C, scheme ec2.Scheme) {
			genuine := signed(c, c.Account(), scheme)
			sendEC2(c, genuine).ExpectStatus(http.StatusOK)
			expectRefused(sendEC2(c, genuine.With("Action", "TerminateInstances")), http.StatusUnauthorized)
		})

	s.May(ec2Tokens, "openstack-v3.ec2.refused",
		"A wrong secret or a disabled user is refused with 401, no signature with 400 or 401, and an unknown key with 401 or 404.", keystone22, check.World).
		It("wrong secret", func(c *check.C) {
			refuseEC2(c, signed(c, c.Account(), ec2.V2SHA256).Signed(check.UnknownID()), http.StatusUnauthorized)
		}).
		It("no signature", func(c *check.C) {
			unsigned := signed(c, c.Account(), ec2.V2SHA256)
			unsigned.Signature = ""
			refuseEC2(c, unsigned, http.StatusBadRequest, http.StatusUnauthorized)
		}).
		It("disabled user", func(c *check.C) {
			refuseEC2(c, signed(c, c.User(check.DisabledUser), ec2.V2SHA256), http.StatusUnauthorized)
		}).
		It("unknown key", func(c *check.C) {
			unknown := ec2.NewRequest(check.UnknownID(), ec2.V2SHA256, shared(c, asAdmin(c)).Date)
			refuseEC2(c, unknown.Signed(check.UnknownID()), http.StatusUnauthorized, http.StatusNotFound)
		})
}

func refuseEC2(c *check.C, credentials ec2.Credentials, statuses ...int) {
	sendEC2(c, signed(c, c.Account(), ec2.V2SHA256)).ExpectStatus(http.StatusOK)
	expectRefused(sendEC2(c, credentials), statuses...)
}
