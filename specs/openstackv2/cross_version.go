package openstackv2

import (
	"net/http"

	. "github.com/onsi/gomega"

	"github.com/keystone-conformance/keystone-conformance/specs/internal/check"
	v2 "github.com/keystone-conformance/keystone-conformance/specs/internal/v2"
	v3 "github.com/keystone-conformance/keystone-conformance/specs/internal/v3"
)

var bothVersions = &check.Feature{Name: "v2-with-v3", Absent: func(c *check.C) string {
	return check.AbsentIfNoRoute(c.Send(v3LoginRequest(v3.AsUser(c.Account()))))
}}

// v3LoginRequest holds the reply to no schema, since openstack-v3 judges that.
func v3LoginRequest(login v3.Login) check.Request {
	return check.Request{Method: http.MethodPost, Path: v3.TokensPath}.Sending(check.JSON, login.JSON())
}

func describeCrossVersion(s *check.Suite) {
	s.Describe("a token in the other API version", func() {
		s.May(bothVersions, "openstack-v2.cross-version.v2-token",
			"A token from a v2.0 login can be exchanged in v3.", kilo, check.World).
			Specify(func(c *check.C) {
				exchange := v3.WithToken(logIn(c, accountLogin(c)).ID).ToProject(c.AccountProject())

				reply := c.Send(v3LoginRequest(exchange)).ExpectStatus(http.StatusCreated)

				reply.ExpectText("token.user.id").To(Equal(c.Account().ID))
			})

		s.May(bothVersions, "openstack-v2.cross-version.v3-token",
			"A project token from a v3 login validates in v2.0.", kilo, check.World).
			Specify(func(c *check.C) {
				c.NeedFeature(validation)
				login := c.Send(v3LoginRequest(v3.AsUser(c.Account()).ToProject(c.AccountProject()))).ExpectStatus(http.StatusCreated)

				reply := validate.send(c, adminToken(c), check.Token(login.Header.Get("X-Subject-Token")))

				validated := v2.ExpectIssued(reply, http.StatusOK).ExpectUser(c.Account()).ExpectTenant(c.AccountProject())
				expectScope(c, validated, c.Account(), c.AccountProject())
			})
	})
}
