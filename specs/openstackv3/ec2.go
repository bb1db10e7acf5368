package openstackv3

import (
	"net/http"
	"slices"
	"time"

	"github.com/keystone-conformance/keystone-conformance/fixtures"
	"github.com/keystone-conformance/keystone-conformance/specs/internal/check"
	"github.com/keystone-conformance/keystone-conformance/specs/internal/ec2"
	"github.com/keystone-conformance/keystone-conformance/specs/schemas"
)

var ec2Tokens = &check.Feature{Name: "ec2tokens", Absent: func(c *check.C) string {
	if !hasProjectKey(c.Account()) {
		return "the target's world has no access key"
	}
	// An empty request, because 404 is also the answer for a key that the server has lost.
	return check.AbsentIfNoRoute(emptyEC2Reply(c))
}}

func emptyEC2Reply(c *check.C) *check.Reply { return c.SendCached(ec2Request(c, `{}`), check.KeepAny) }

func describeEC2(s *check.Suite) {
	s.Describe("a login with an EC2 signature", func() {
		rule := s.May(ec2Tokens, "openstack-v3.ec2.login",
			"A correctly signed request is answered with 200 and a working token for the key's user and project.", keystone22, check.World)
		for _, scheme := range ec2.KeystoneSchemes {
			rule.It(scheme.String(), func(c *check.C) {
				user, project := c.Account(), c.AccountProject()
				t := expectEC2Token(cachedEC2Login(c, signedBy(c, user, scheme)))
				t.expectUser(user).expectProject(project).expectRoles(c.GrantedRoles(user, check.OnProject(project))...)
				expectValidatesAsIssued(c, t.expectMethods("ec2credential"), "methods")
			})
		}

		rule = s.May(ec2Tokens, "openstack-v3.ec2.root-key",
			"The signed request is accepted under the key credentials, and under ec2Credentials, since clients send both.", keystone22, check.World)
		for _, root := range ec2Roots {
			rule.It(root, func(c *check.C) {
				expectEC2Works(c, signedBy(c, c.Account(), ec2.V2SHA256))
				expectEC2Token(cachedEC2LoginUnder(c, root, signedBy(c, c.Account(), ec2.V2SHA256))).expectOwner(c.Account())
			})
		}

		rule = s.May(ec2Tokens, "openstack-v3.ec2.tampered",
			"A request that was changed after signing is refused with 401.", keystone22, check.World)
		for _, scheme := range ec2.KeystoneSchemes {
			rule.It(scheme.String(), func(c *check.C) {
				genuine := signedBy(c, c.Account(), scheme)
				expectEC2Works(c, genuine)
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
		rule.It("empty request", func(c *check.C) {
			expectRefused(emptyEC2Reply(c), http.StatusBadRequest, http.StatusUnauthorized)
			expectEC2Works(c, signedBy(c, c.Account(), ec2.V2SHA256))
		})
		rule.It("disabled user", func(c *check.C) {
			expectEC2Refused(c, signedBy(c, c.User(check.DisabledUser), ec2.V2SHA256), http.StatusUnauthorized)
		})
		rule.It("unknown key", func(c *check.C) {
			unknown := ec2.NewRequest(check.UnknownID(), ec2.V2SHA256, signingTime(c))
			expectEC2Refused(c, unknown.Signed(check.UnknownID()), http.StatusUnauthorized, http.StatusNotFound)
		})
	})
}

func isProjectKey(key fixtures.AccessKey) bool { return key.Project != "" }

func hasProjectKey(user check.User) bool {
	return slices.ContainsFunc(user.Entry.AccessKeys, isProjectKey)
}

func projectKeyOf(c *check.C, user check.User) fixtures.AccessKey {
	return check.WorldEntry(c, user.Entry.AccessKeys, "access key of "+user.Name, isProjectKey)
}

// signedBy returns a request whose parameters sort differently with and without regard to case, and need escaping.
func signedBy(c *check.C, user check.User, scheme ec2.Scheme) ec2.Credentials {
	key := projectKeyOf(c, user)
	return ec2.NewRequest(key.Access, scheme, signingTime(c)).With("filter", "a b/c").Signed(string(key.Secret))
}

// signingTime stays the same while the administrator's token is cached, so that checks can share their replies.
func signingTime(c *check.C) time.Time { return cachedLogin(c, adminLogin(c)).Date }

// ec2Request has the administrator as its caller, since Keystone 22 requires one here.
func ec2Request(c *check.C, body string) check.Request {
	return newRequest(http.MethodPost, "/v3/ec2tokens", schemas.V3Token).Sending(check.JSON, body).As(adminToken(c))
}

var ec2Roots = []string{"credentials", "ec2Credentials"}

// ec2Root is the first root key that works, or else the first.
func ec2Root(c *check.C) string {
	return check.Once(c, "v3 EC2 root", func() string {
		return ec2Roots[max(0, slices.IndexFunc(ec2Roots, func(root string) bool {
			return !cachedEC2LoginUnder(c, root, signedBy(c, c.Account(), ec2.V2SHA256)).IsFault()
		}))]
	})
}

func ec2Body(root string, credentials ec2.Credentials) string {
	return check.MarshalJSON(map[string]ec2.Credentials{root: credentials})
}

func cachedEC2LoginUnder(c *check.C, root string, credentials ec2.Credentials) *check.Reply {
	return c.SendCached(ec2Request(c, ec2Body(root, credentials)), check.KeepAny)
}

func cachedEC2Login(c *check.C, credentials ec2.Credentials) *check.Reply {
	return cachedEC2LoginUnder(c, ec2Root(c), credentials)
}

func expectEC2Token(reply *check.Reply) token {
	return expectIssuedWith(reply, ec2LoginRule, http.StatusOK)
}

func expectEC2Works(c *check.C, credentials ec2.Credentials) {
	reply := cachedEC2Login(c, credentials)
	c.Given(ec2LoginRule, func() { expectSuccess(reply, ec2LoginRule, http.StatusOK) })
}

func expectEC2Refused(c *check.C, credentials ec2.Credentials, statuses ...int) {
	expectEC2Works(c, signedBy(c, c.Account(), ec2.V2SHA256))
	expectRefused(cachedEC2Login(c, credentials), statuses...)
}
