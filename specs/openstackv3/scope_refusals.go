package openstackv3

import (
	"encoding/json"
	"net/http"
	"slices"

	"github.com/keystone-conformance/keystone-conformance/specs/internal/check"
	v3 "github.com/keystone-conformance/keystone-conformance/specs/internal/v3"
)

// loginMethods are the account's unscoped logins, by each method. Servers often check a scope for one method and
// forget to for the other.
var loginMethods = []struct {
	name  string
	login func(*check.C) v3.Login
}{
	{name: "password", login: unscopedLogin},
	{name: "token", login: tokenLogin},
}

// askedScope is a scope to add to a login.
type askedScope struct {
	name  string
	addTo func(*check.C, v3.Login) v3.Login
}

// projectByEachNaming asks for a project in each way, since a server has a look-up for each.
func projectByEachNaming(what string, name check.ProjectName) (asked []askedScope) {
	for _, naming := range v3.Namings {
		asked = append(asked, askedScope{name: what + " " + naming.Name, addTo: func(c *check.C, login v3.Login) v3.Login {
			return login.ToProjectNamed(c.Project(name), naming)
		}})
	}
	return asked
}

func domainByEachNaming(name check.DomainName) (asked []askedScope) {
	for _, naming := range v3.DomainNamings {
		asked = append(asked, askedScope{name: "domain " + naming.Name, addTo: func(c *check.C, login v3.Login) v3.Login {
			return login.ToDomainNamed(c.Domain(name), naming)
		}})
	}
	return asked
}

var (
	scopesWithNoRole = slices.Concat(projectByEachNaming("project", check.ForeignProject), domainByEachNaming(check.OtherDomain))
	disabledScopes   = slices.Concat(
		projectByEachNaming("project", check.DisabledProject),
		domainByEachNaming(check.ClosedDomain),
		projectByEachNaming("project's domain", check.ClosedProject),
	)
)

func describeScopeRefusals(s *check.Suite) {
	s.Describe("a malformed scope", func() {
		rule := s.Must("openstack-v3.scope.project-and-domain",
			"A scope with both a project and a domain is refused with 400.", authenticateSection, check.Password, check.AccountProject)
		for _, method := range loginMethods {
			rule.It(method.name, func(c *check.C) {
				login, project := method.login(c), c.AccountProject()
				both := v3.Scope{Project: &v3.Ref{ID: project.ID}, Domain: &v3.Ref{ID: project.Domain.ID}}
				expectLoginRefused(c, toProject(c, login, project), login.To(both), http.StatusBadRequest)
			})
		}

		rule = s.Must("openstack-v3.scope.project-name-needs-domain",
			"A project's name without a domain is refused with 400.", authenticateSection, check.Password, check.AccountProject)
		for _, method := range loginMethods {
			rule.It(method.name, func(c *check.C) {
				login, project := method.login(c), c.AccountProject()
				expectLoginRefused(c, toProject(c, login, project), login.ToProjectNamed(project, v3.ByNameAlone), http.StatusBadRequest)
			})
		}

		rule = s.Must("openstack-v3.scope.malformed",
			"A scope that names no project or domain is refused with 400.", authenticateSection, check.Password)
		rule.It("empty project", func(c *check.C) { expectMalformedScopeRefused(c, `{"project":{}}`) })
		rule.It("empty domain", func(c *check.C) { expectMalformedScopeRefused(c, `{"domain":{}}`) })
		rule.It("project is text", func(c *check.C) { expectMalformedScopeRefused(c, `{"project":"x"}`) })

		rule = s.Should("openstack-v3.scope.empty", "A scope that is empty or null is refused with 400.", keystone22, check.Password)
		rule.It("empty", func(c *check.C) { expectMalformedScopeRefused(c, `{}`) })
		rule.It("null", func(c *check.C) { expectMalformedScopeRefused(c, `null`) })
	})

	s.Describe("a scope that does not exist", func() {
		rule := s.Must("openstack-v3.scope.unknown-project", "An unknown project is refused with 401.", keystone22, check.Password)
		for _, naming := range v3.Namings {
			rule.It(naming.Name, func(c *check.C) {
				unknown := check.Project{ID: check.UnknownID(), Name: check.UnknownName(), Domain: c.Account().Domain}
				expectLoginRefused(c, accountLogin(c), unscopedLogin(c).ToProjectNamed(unknown, naming), http.StatusUnauthorized)
			})
		}

		rule = s.Must("openstack-v3.scope.unknown-domain", "An unknown domain is refused with 401.", keystone22, check.Password)
		for _, naming := range v3.DomainNamings {
			rule.It(naming.Name, func(c *check.C) {
				expectLoginRefused(c, accountLogin(c), unscopedLogin(c).ToDomainNamed(unknownDomain(), naming), http.StatusUnauthorized)
			})
		}

		rule = s.Must("openstack-v3.scope.project-in-wrong-domain",
			"A project's name does not work with another domain.", authenticateSection, check.World)
		for _, naming := range v3.QualifiedNames {
			for _, wrong := range wrongDomains {
				rule.It(naming.Name+", "+wrong.name, func(c *check.C) {
					login, misplaced := unscopedLogin(c), c.AccountProject()
					misplaced.Domain = wrong.domain(c)
					working := login.ToProjectNamed(c.AccountProject(), naming)
					expectLoginRefused(c, working, login.ToProjectNamed(misplaced, naming), http.StatusUnauthorized)
				})
			}
		}
	})

	s.Describe("a scope that the user cannot have", func() {
		rule := s.Must("openstack-v3.scope.no-role",
			"A project or domain on which the user has no role is refused, with 401 or 403.", keystone22, check.World)
		for _, method := range loginMethods {
			for _, asked := range scopesWithNoRole {
				rule.It(method.name+", "+asked.name, func(c *check.C) { expectScopeRefused(c, method.login(c), asked) })
			}
		}

		rule = s.Must("openstack-v3.scope.disabled",
			"A disabled project or domain, or a project of a disabled domain, is refused, with 401 or 403.", keystone22, check.World)
		for _, method := range loginMethods {
			for _, asked := range disabledScopes {
				rule.It(method.name+", "+asked.name, func(c *check.C) { expectScopeRefused(c, method.login(c), asked) })
			}
		}

		rule = s.Should("openstack-v3.scope.refusal-status",
			"A scope that is disabled, or on which the user has no role, is refused with 401, like one that does not exist.", keystone22, check.World)
		rule.It("project with no role", func(c *check.C) {
			expectUnauthorized(c, "openstack-v3.scope.no-role", projectLogin(c, c.Account(), c.Project(check.ForeignProject)))
		})
		rule.It("domain with no role", func(c *check.C) {
			expectUnauthorized(c, "openstack-v3.scope.no-role", toDomain(c, unscopedLogin(c), c.Domain(check.OtherDomain)))
		})
		rule.It("system with no role", func(c *check.C) {
			c.NeedFeature(systemScope)
			expectUnauthorized(c, "openstack-v3.system.no-role", systemLogin(c, c.Account()))
		})
		rule.It("disabled project", func(c *check.C) {
			expectUnauthorized(c, "openstack-v3.scope.disabled", projectLogin(c, c.Account(), c.Project(check.DisabledProject)))
		})
	})
}

func expectScopeRefused(c *check.C, login v3.Login, asked askedScope) {
	expectLoginRefused(c, toProject(c, login, c.AccountProject()), asked.addTo(c, login), forbiddenOrUnauthorized...)
}

func expectMalformedScopeRefused(c *check.C, scope string) {
	accountToken(c)
	body := unscopedLogin(c).JSONWithScope(json.RawMessage(scope))
	expectRefused(c.Send(rawLoginRequest(body)), http.StatusBadRequest)
}
