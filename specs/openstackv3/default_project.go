package openstackv3

import (
	"github.com/keystone-conformance/keystone-conformance/specs/internal/admin"
	"github.com/keystone-conformance/keystone-conformance/specs/internal/check"
)

func describeDefaultProject(s *check.Suite) {
	s.Describe("a default project that cannot be used", func() {
		rule := s.May(admin.Feature, "openstack-v3.scope.default-project-disabled",
			"A user whose default project is disabled or deleted, or is in a disabled domain, gets an unscoped token.", keystone22And27, check.World).GuardsAccess()
		for _, loss := range []struct {
			name   string
			domain func(*check.C) check.Domain
			apply  func(*admin.API, check.Project)
		}{
			{name: "disabled", domain: homeDomain, apply: func(api *admin.API, p check.Project) { api.SetEnabled(admin.Project(p), false) }},
			{name: "deleted", domain: homeDomain, apply: func(api *admin.API, p check.Project) { api.Delete(admin.Project(p).Path()) }},
			{name: "domain disabled", domain: func(c *check.C) check.Domain { return admin.Use(c).NewDomain() },
				apply: func(api *admin.API, p check.Project) { api.SetEnabled(admin.Domain(p.Domain), false) }},
		} {
			rule.ItAfter(loss.name, func(c *check.C) func() {
				api := homeAPI(c)
				user, project := api.NewUser(homeDomain(c)), api.NewProject(loss.domain(c))
				api.Grant(admin.Grant{Role: c.Role(check.StorageRole), To: admin.User(user), On: admin.Project(project)})
				api.Update(admin.User(user), admin.Fields{DefaultProjectID: project.ID})
				return func() {
					c.Given("openstack-v3.scope.default-project", func() { logIn(c, passwordLogin(c, user)).expectProject(project) })

					loss.apply(api, project)

					reply := sendLogin(c, passwordLogin(c, user))
					expectToken(reply)
					reply.ExpectAbsent("token.project.id")
				}
			})
		}
	})
}
