package hpv3

import (
	"net/http"
	"net/url"
	"slices"

	"github.com/keystone-conformance/keystone-conformance/specs/internal/check"
	v2 "github.com/keystone-conformance/keystone-conformance/specs/internal/v2"
	v3 "github.com/keystone-conformance/keystone-conformance/specs/internal/v3"
	"github.com/keystone-conformance/keystone-conformance/specs/schemas"
)

// bothVersions is a server that has HP's v2.0 too. Only a user's name logs in there, so the rules need the world.
// One that lists v2.0 among its versions has it.
var bothVersions = &check.Feature{Name: "hp-v3-with-v2", Absent: func(c *check.C) string {
	how := check.AbsentIfNoRoute(sendV2Login(c, v2.AsUser(c.Account())))
	if how == "" || slices.Contains(versionsIn(send(c, versionsRequest(check.JSON).As(logIn(c, accountLogin(c)).id)).Node), "2") {
		return ""
	}
	return how
}}

func sendV2Login(c *check.C, login v2.Login) *check.Reply {
	return c.Send(request(http.MethodPost, v2.TokensPath, schemas.HPV2Access, check.JSON).Sending(check.JSON, login.Body(check.JSON)))
}

func sendV2Validation(c *check.C, id check.Token) *check.Reply {
	return c.Send(request(http.MethodGet, v2.TokensPath+"/"+url.PathEscape(string(id)), schemas.HPV2Access, check.JSON))
}

func describeCrossVersion(s *check.Suite) {
	s.Describe("a token of the other API version", func() {
		s.May(bothVersions, "hp-v3.cross-version.v2-token",
			"A token from a v2.0 login works in v3, and can be re-scoped there.", catalogSection, check.World).
			Specify(func(c *check.C) {
				// A user whom v3 never logs in, so that the token is not one from v3 handed out again.
				user, want := c.User(check.ServiceUser), tokenScope{project: c.Project(check.AdminProject)}
				id := v2.ExpectIssued(sendV2Login(c, v2.AsUser(user)), http.StatusOK).ID
				expectValid(c, id)
				logIn(c, want.on(c, v3.WithToken(id))).expectUser(user).expectScope(want)
			})

		s.May(bothVersions, "hp-v3.cross-version.v3-token",
			"A token from a v3 login validates in v2.0, until it is revoked in v3.", revokeSection, check.World).
			Specify(func(c *check.C) {
				t := logInTo(c, projectScope)
				expectValid(c, t.id)
				seen := v2.ExpectIssued(sendV2Validation(c, t.id), http.StatusOK).ExpectUser(c.Account()).ExpectTenant(c.AccountProject())
				seen.ExpectExpires().To(check.BeSameInstant(t.trustedExpiry()))
				revoke(c, t.id)
				sendV2Validation(c, t.id).ExpectStatus(http.StatusNotFound)
			})
	})
}
