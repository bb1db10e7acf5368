package openstackv3

import (
	"net/http"
	"slices"

	"github.com/keystone-conformance/keystone-conformance/fixtures"
	"github.com/keystone-conformance/keystone-conformance/specs/internal/check"
	"github.com/keystone-conformance/keystone-conformance/specs/internal/ec2"
	"github.com/keystone-conformance/keystone-conformance/specs/schemas"
)

var ec2Tokens = &check.Feature{Name: "ec2tokens", Absent: func(c *check.C) string {
	if !slices.ContainsFunc(c.Account().Entry.AccessKeys, isProjectKey) {
		return "the target's world has no access key"
	}
	// An empty request, because 404 is also the answer for a key that the server has lost.
	return check.AbsentIfNoRoute(c.SendCached(ec2Request(c, `{}`), check.KeepAny))
}}

func describeEC2(s *check.Suite) {
	s.Describe("a login with an EC2 signature", func() {
		rule := s.May(ec2Tokens, "openstack-v3.ec2.login",
			"A correctly signed request is answered with 200 and a working token for the key's user and project.", keystone22, check.World)
		for _, scheme := range ec2.KeystoneSchemes {
			rule.It(scheme.String(), func(c *check.C) {
				user, project := c.Account(), c.AccountProject()
				t := expectIssuedWith(cachedEC2Login(c, signedBy(c, user, scheme)), http.StatusOK)
				t.expectUser(user).expectProject(project).expectRoles(c.GrantedRoles(user, check.OnProject(project))...)
				expectValidatesAsIssued(c, t.expectMethods("ec2credential"), "methods")
			})
		}

		rule = s.May(ec2Tokens, "openstack-v3.ec2.tampered",
			"A request that was changed after signing is refused with 401.", keystone22, check.World)
		for _, scheme := range ec2.KeystoneSchemes {
			rule.It(scheme.String(), func(c *check.C) {
				genuine := signedBy(c, c.Account(), scheme)
				cachedEC2Login(c, genuine).ExpectStatus(http.StatusOK)
				expectRefused(cachedEC2Login(c, genuine.With("Action", "TerminateInstances")), http.StatusUnauthorized)
			})
		}

		rule = s.May(ec2Tokens, "openstack-v3.ec2.refused",
			"A wrong secret or a disabled user is refused with 401, no signature with 400 or 401, and an unknown key with 401 or 404.", keystone22, check.World)
		rule.It("wrong secret", func(c *check.C) {
			expectEC2Refused(c, signedBy(c, c.Account(), ec2.V2SHA256).Signed(check.UnknownID()), http.StatusUnauthorized)
		})
		rule.It("no signature", func(c *check.C) {
			unsigned := signedBy(c, c.Account(), ec2.V2SHA256)
			unsigned.Signature = ""
			expectEC2Refused(c, unsigned, http.StatusBadRequest, http.StatusUnauthorized)
		})
		rule.It("disabled user", func(c *check.C) {
			expectEC2Refused(c, signedBy(c, c.User(check.DisabledUser), ec2.V2SHA256), http.StatusUnauthorized)
		})
		rule.It("unknown key", func(c *check.C) {
			unknown := ec2.NewRequest(check.UnknownID(), ec2.V2SHA256, cachedToken(c, adminLogin(c)).Date)
			expectEC2Refused(c, unknown.Signed(check.UnknownID()), http.StatusUnauthorized, http.StatusNotFound)
		})
	})
}

func isProjectKey(key fixtures.AccessKey) bool { return key.Project != "" }

func projectKeyOf(c *check.C, user check.User) fixtures.AccessKey {
	return check.WorldEntry(c, user.Entry.AccessKeys, "access key of "+user.Name, isProjectKey)
}

// signedBy returns a request whose parameters sort differently with and without regard to case, and need escaping.
func signedBy(c *check.C, user check.User, scheme ec2.Scheme) ec2.Credentials {
	key := projectKeyOf(c, user)
	return ec2.NewRequest(key.Access, scheme, cachedToken(c, adminLogin(c)).Date).With("filter", "a b/c").Signed(string(key.Secret))
}

// ec2Request has the administrator as its caller, since Keystone 22 requires one here.
func ec2Request(c *check.C, body string) check.Request {
	return newRequest(http.MethodPost, "/v3/ec2tokens", schemas.V3Token).Sending(check.JSON, body).As(adminToken(c))
}

func cachedEC2Login(c *check.C, credentials ec2.Credentials) *check.Reply {
	return c.SendCached(ec2Request(c, `{"credentials":`+check.MarshalJSON(credentials)+`}`), check.KeepAny)
}

func expectEC2Refused(c *check.C, credentials ec2.Credentials, statuses ...int) {
	cachedEC2Login(c, signedBy(c, c.Account(), ec2.V2SHA256)).ExpectStatus(http.StatusOK)
	expectRefused(cachedEC2Login(c, credentials), statuses...)
}
