package openstackv3

import (
	"net/http"
	"slices"

	. "github.com/onsi/gomega"

	"github.com/keystone-conformance/keystone-conformance/fixtures"
	"github.com/keystone-conformance/keystone-conformance/specs/internal/check"
	"github.com/keystone-conformance/keystone-conformance/specs/internal/raw"
	v3 "github.com/keystone-conformance/keystone-conformance/specs/internal/v3"
	"github.com/keystone-conformance/keystone-conformance/specs/schemas"
)

var wholeSystem = v3.Scope{System: &v3.System{All: true}}

func toSystem(user check.User) v3.Login { return v3.AsUser(user).To(wholeSystem) }

func onSystem(grant fixtures.Grant) bool { return grant.System }

var systemScope = &check.Feature{Name: "system-scope", Absent: func(c *check.C) string {
	if !slices.ContainsFunc(c.User(check.Admin).Entry.Roles, onSystem) {
		return "the target's world has no role on the system"
	}
	return check.AbsentIf(attempt(c, toSystem(c.User(check.Admin))), http.StatusBadRequest, http.StatusNotImplemented)
}}

func systemScopeRules(s *check.Suite) {
	s.May(systemScope, "openstack-v3.system.login",
		"A user with a role on the system gets a token scoped to it, with that role and a catalog.", keystone22, check.World).
		Specify(func(c *check.C) {
			admin := c.User(check.Admin)
			t := shared(c, toSystem(admin)).expectUser(admin)
			t.ExpectText("token.system.all").To(Equal("true"))
			t.ExpectAbsent("token.project", "token.domain")
			// The server's own admin role implies others, which the world does not know.
			for _, role := range c.GrantedRoles(admin, onSystem) {
				t.Expect("the ids of the token's roles", raw.Texts(t.All("token.roles"), "id")).To(ContainElement(string(role.ID)))
			}
			expectCatalog(c, t.Reply, "token.catalog")
			expectValidates(c, t)
		})

	s.May(systemScope, "openstack-v3.system.no-role",
		"A user with no role on the system is refused with 401.", keystone22, check.World).
		It("password", func(c *check.C) {
			refuse(c, toSystem(c.User(check.Admin)), toSystem(c.Account()), http.StatusUnauthorized)
		}).
		It("token", func(c *check.C) {
			admins, members := shared(c, v3.AsUser(c.User(check.Admin))).id, parentToken(c).id
			refuse(c, v3.WithToken(admins).To(wholeSystem), v3.WithToken(members).To(wholeSystem), http.StatusUnauthorized)
		})

	s.May(systemScope, "openstack-v3.system.one-scope",
		"A scope with both the system and a project is refused with 400.", keystone22, check.World).
		Specify(func(c *check.C) {
			both := asAdmin(c)
			both.Scope.System = &v3.System{All: true}
			refuse(c, toSystem(c.User(check.Admin)), both, http.StatusBadRequest)
		})

	s.May(systemScope, "openstack-v3.system.available",
		"/v3/auth/system says whether the caller has a role on the system, and refuses with 401 one whose token is not valid.", keystone22, check.World).
		Specify(func(c *check.C) {
			show := request(http.MethodGet, "/v3/auth/system", schemas.V3System)
			admins := c.Send(show.As(shared(c, asAdmin(c)).id)).ExpectStatus(http.StatusOK)
			admins.Expect("system[].all", raw.Texts(admins.All("system"), "all")).To(ConsistOf("true"))
			members := c.Send(show.As(shared(c, asAccount(c)).id)).ExpectStatus(http.StatusOK)
			members.Expect("system[].all", raw.Texts(members.All("system"), "all")).To(BeEmpty())
			refuseBadCallers(c, show)
		})
}
