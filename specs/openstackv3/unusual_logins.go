package openstackv3

import (
	"net/http"

	. "github.com/onsi/gomega"

	"github.com/keystone-conformance/keystone-conformance/specs/internal/admin"
	"github.com/keystone-conformance/keystone-conformance/specs/internal/check"
	v3 "github.com/keystone-conformance/keystone-conformance/specs/internal/v3"
)

func describeUnusualLogins(s *check.Suite) {
	s.Describe("an unusual login", func() {
		s.May(admin.Feature, "openstack-v3.login.no-password", "A user who has no password cannot log in with an empty one, or any other.",
			keystone22And27, check.World).
			Specify(func(c *check.C) {
				// The password is removed afterwards, if the server allows that. Keystone 22 crashes on a new user
				// without one when first passwords must be changed.
				api := homeAPI(c)
				user := api.NewUser(homeDomain(c))
				api.Try(http.MethodPatch, admin.User(user).Path(), `{"user":{"password":null}}`)
				login := passwordLogin(c, user)
				for _, password := range []string{"", "None"} {
					expectLoginRefused(c, unscopedLogin(c), login.WithPassword(password), http.StatusBadRequest, http.StatusUnauthorized, http.StatusForbidden)
				}
			})

		s.Should("openstack-v3.login.repeated-method", "A method that is listed many times counts once, or the login is refused with 400.",
			keystone22And27, check.Password).
			Specify(func(c *check.C) {
				login := unscopedLogin(c)
				login.Identity.Methods = []string{"password", "password", "password"}
				if reply := sendLogin(c, login); reply.Status != http.StatusBadRequest {
					methods := expectIssuedFor(c, login, reply).methods()
					reply.Expect("token.methods", methods).To(check.Be("each once", HaveLen(len(distinct(methods)))))
				}
			})
	})

	s.Describe("a domain and a project that are easily confused", func() {
		s.Must("openstack-v3.scope.domain-as-project", "A role on a domain gives no project token for the domain's id or name.", keystone22And27, check.World).
			Specify(func(c *check.C) {
				domain := c.Domain(check.DefaultDomain)
				for _, naming := range []v3.Naming{v3.ByID, v3.ByNameAndDomainID} {
					login := unscopedLogin(c).ToProjectNamed(check.Project{ID: domain.ID, Name: domain.Name, Domain: domain}, naming)
					expectLoginRefused(c, accountLogin(c), login, creationRefusals...)
				}
			})

		s.May(admin.Feature, "openstack-v3.scope.project-named-like-domain", "A project that has the name of its domain is found by that name.",
			keystone22And27, check.World).
			SpecifyAfter(func(c *check.C) func() {
				api := homeAPI(c)
				user, project := api.NewUser(homeDomain(c)), api.NewProject(api.NewDomain())
				project.Name = project.Domain.Name
				api.Update(admin.Project(project), admin.Fields{Name: project.Name})
				api.Grant(admin.Grant{Role: c.Role(check.StorageRole), To: admin.User(user), On: admin.Project(project)})
				return func() {
					logIn(c, passwordLogin(c, user).ToProjectNamed(project, v3.ByNameAndDomainName)).expectProject(project)
				}
			})
	})

	s.Describe("a login with a system token", func() {
		rule := s.May(systemScope, "openstack-v3.system.no-rescope", "A system token cannot be exchanged for a project or domain token.", keystone22And27, check.World)
		rule.It("project", func(c *check.C) {
			system := check.Given(c, systemLoginRule, func() token { return cachedToken(c, systemLogin(c, c.User(check.Admin))) })
			expectRefused(sendLogin(c, toProject(c, v3.WithToken(system.id), c.Project(check.AdminProject))), forbiddenOrUnauthorized...)
		})
		rule.ItAfter("domain", func(c *check.C) func() {
			user := newScenario(c, onSharedProject)
			onSystem, onDomain := user.prepare(systemKind), user.prepare(domainKind)
			return func() {
				system := check.Given(c, systemLoginRule, func() check.Token { return expectToken(onSystem.send()) })
				user.expectNoScope(v3.WithToken(system).To(*onDomain.scope))
			}
		})
	})
}
