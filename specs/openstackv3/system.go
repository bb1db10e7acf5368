package openstackv3

import (
	"net/http"
	"slices"

	. "github.com/onsi/gomega"

	"github.com/keystone-conformance/keystone-conformance/fixtures"
	"github.com/keystone-conformance/keystone-conformance/specs/internal/check"
	"github.com/keystone-conformance/keystone-conformance/specs/internal/raw"
	v3 "github.com/keystone-conformance/keystone-conformance/specs/internal/v3"
)

var wholeSystem = v3.Scope{System: &v3.System{All: true}}

func systemLogin(c *check.C, user check.User) v3.Login { return passwordLogin(c, user).To(wholeSystem) }

func onSystem(grant fixtures.Grant) bool { return grant.System }

var systemScope = &check.Feature{Name: "system-scope", Absent: func(c *check.C) string {
	if !slices.ContainsFunc(c.User(check.Admin).Entry.Roles, onSystem) {
		return "the target's world has no role on the system"
	}
	reply := cachedLogin(c, systemLogin(c, c.User(check.Admin)))
	if reply.Status == http.StatusBadRequest && check.AbsentIfNoRoute(systemRoute.cachedReply(c)) != "" {
		return "the server does not know the scope, and has no /v3/auth/system"
	}
	return check.AbsentIf(reply, http.StatusNotImplemented)
}}

func describeSystemScope(s *check.Suite) {
	s.Describe("the system scope", func() {
		rule := s.May(systemScope, "openstack-v3.system.login",
			"A user with a role on the system gets a token scoped to it, with that role and a catalog.", keystone22, check.World)
		rule.Specify(func(c *check.C) {
			user := c.User(check.Admin)
			t := cachedToken(c, systemLogin(c, user)).expectUser(user)
			t.ExpectText("token.system.all").To(Equal("true"))
			t.ExpectAbsent("token.project", "token.domain")
			// The server's own admin role implies others, which the world does not know.
			for _, role := range c.GrantedRoles(user, onSystem) {
				t.JudgedBy(rolesRule, func() {
					t.Expect("the token's roles", raw.Texts(t.All("token.roles"), "id")).To(ContainElement(string(role.ID)))
				})
			}
			expectCatalog(c, t.Reply, "token.catalog")
			expectValidatesAsIssued(c, t)
		})

		rule = s.May(systemScope, "openstack-v3.system.no-role", "A user with no role on the system is refused, with 401 or 403.", keystone22, check.World)
		rule.It("password", func(c *check.C) {
			expectLoginRefused(c, systemLogin(c, c.User(check.Admin)), systemLogin(c, c.Account()), forbiddenOrUnauthorized...)
		})
		rule.It("token", func(c *check.C) {
			admins, members := cachedToken(c, passwordLogin(c, c.User(check.Admin))).id, unscopedToken(c).id
			expectLoginRefused(c, v3.WithToken(admins).To(wholeSystem), v3.WithToken(members).To(wholeSystem), forbiddenOrUnauthorized...)
		})

		rule = s.May(systemScope, "openstack-v3.system.one-scope",
			"A scope with both the system and a project is refused with 400.", keystone22, check.World)
		rule.Specify(func(c *check.C) {
			both := adminLogin(c)
			both.Scope.System = wholeSystem.System
			expectLoginRefused(c, systemLogin(c, c.User(check.Admin)), both, http.StatusBadRequest)
		})

		rule = s.May(systemScope, "openstack-v3.system.available",
			"/v3/auth/system says whether the caller has a role on the system, and refuses with 401 one whose token is not valid.", keystone22, check.World)
		rule.Specify(func(c *check.C) {
			admins := c.Send(systemRoute.request.As(adminToken(c))).ExpectStatus(http.StatusOK)
			admins.Expect("system[].all", raw.Texts(admins.All("system"), "all")).To(ConsistOf("true"))
			members := c.Send(systemRoute.request.As(accountToken(c).id)).ExpectStatus(http.StatusOK)
			members.Expect("system[].all", raw.Texts(members.All("system"), "all")).To(BeEmpty())
			expectInvalidCallersRefused(c, systemRoute.request)
		})
	})
}
