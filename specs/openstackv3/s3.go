package openstackv3

import (
	"net/http"

	"github.com/keystone-conformance/keystone-conformance/specs/internal/check"
	"github.com/keystone-conformance/keystone-conformance/specs/internal/ec2"
	"github.com/keystone-conformance/keystone-conformance/specs/schemas"
)

var s3Tokens = &check.Feature{Name: "s3tokens", Absent: func(c *check.C) string {
	if !hasProjectKey(c.Account()) {
		return "the target's world has no access key"
	}
	return check.AbsentIfNoRoute(emptyS3Reply(c))
}}

func emptyS3Reply(c *check.C) *check.Reply {
	return c.SendCached(s3Request(`{}`).As(adminToken(c)), check.KeepAny)
}

func describeS3(s *check.Suite) {
	s.Describe("the check of an S3 signature", func() {
		rule := s.May(s3Tokens, "openstack-v3.s3.accepted",
			"A correct signature is answered with 200, and the key's user, project and roles.", keystone22And27, check.World)
		for _, version := range ec2.S3Versions {
			rule.It(version.Name, func(c *check.C) {
				user, project := c.Account(), c.AccountProject()
				reply := cachedS3Check(c, s3SignedBy(c, user, version)).ExpectStatus(http.StatusOK)
				token{Reply: reply}.expectUser(user).expectProject(project).expectRoles(c.GrantedRoles(user, check.OnProject(project))...)
			})
		}

		rule = s.May(s3Tokens, "openstack-v3.s3.refused",
			"A signature of another text or by a disabled user is refused with 401, an empty request with 400 or 401, and an unknown key with 401 or 404.", keystone22And27, check.World)
		for _, version := range ec2.S3Versions {
			rule.It("another text, "+version.Name, func(c *check.C) {
				forged := s3SignedBy(c, c.Account(), version)
				forged.Token = version.Sign(forged.Access, "", "/another-bucket", signingTime(c)).Token
				expectS3Refused(c, forged, http.StatusUnauthorized)
			})
		}
		rule.It("disabled user", func(c *check.C) {
			expectS3Refused(c, s3SignedBy(c, c.User(check.DisabledUser), ec2.S3V4), forbiddenOrUnauthorized...)
		})
		rule.It("empty request", func(c *check.C) {
			expectS3Works(c)
			emptyS3Reply(c).ExpectStatus(http.StatusBadRequest, http.StatusUnauthorized)
		})
		rule.It("unknown key", func(c *check.C) {
			unknown := ec2.S3V4.Sign(check.UnknownID(), check.UnknownID(), "/bucket", signingTime(c))
			expectS3Refused(c, unknown, http.StatusUnauthorized, http.StatusNotFound)
		})

		rule = s.Should("openstack-v3.s3.caller", "Only a service may have a signature checked, since anyone can read one from a signed URL.",
			keystone22And27, check.World).OfFeature(s3Tokens)
		for _, caller := range ordinaryCallers {
			rule.It(caller.name, func(c *check.C) {
				genuine := s3SignedBy(c, c.Account(), ec2.S3V4)
				expectS3Works(c)
				c.Send(s3Request(s3Body(genuine)).As(caller.token(c))).ExpectStatus(forbiddenOrUnauthorized...)
			})
		}
	})
}

func s3SignedBy(c *check.C, user check.User, version ec2.S3Version) ec2.S3Credentials {
	key := projectKeyOf(c, user)
	return version.Sign(key.Access, string(key.Secret), "/bucket", signingTime(c))
}

func s3Request(body string) check.Request {
	return newRequest(http.MethodPost, "/v3/s3tokens", schemas.V3Token).Sending(check.JSON, body)
}

func s3Body(credentials ec2.S3Credentials) string {
	return `{"credentials":` + check.MarshalJSON(credentials) + `}`
}

func cachedS3Check(c *check.C, credentials ec2.S3Credentials) *check.Reply {
	return c.SendCached(s3Request(s3Body(credentials)).As(adminToken(c)), check.KeepAny)
}

func expectS3Works(c *check.C) {
	reply := cachedS3Check(c, s3SignedBy(c, c.Account(), ec2.S3V4))
	c.Given(s3Rule, func() { expectSuccess(reply, s3Rule, http.StatusOK) })
}

func expectS3Refused(c *check.C, credentials ec2.S3Credentials, statuses ...int) {
	expectS3Works(c)
	cachedS3Check(c, credentials).ExpectStatus(statuses...)
}
