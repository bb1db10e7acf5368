package openstackv3

import (
	"net/http"
	"net/url"
	"slices"

	. "github.com/onsi/gomega"

	"github.com/keystone-conformance/keystone-conformance/fixtures"
	"github.com/keystone-conformance/keystone-conformance/specs/internal/check"
	"github.com/keystone-conformance/keystone-conformance/specs/internal/raw"
	v3 "github.com/keystone-conformance/keystone-conformance/specs/internal/v3"
)

func describeScopes(s *check.Suite) {
	s.Describe("a login that asks for a project or a domain", func() {
		rule := s.Must("openstack-v3.scope.project",
			"A project is asked for by id, or by name with a domain id or name, and the token is scoped to it.",
			document.Section("1.1.1 Request, examples 5, 7 and 8"), check.Password, check.AccountProject)
		for _, naming := range v3.Namings {
			rule.It(naming.Name, func(c *check.C) {
				t := cachedToken(c, unscopedLogin(c).ToProjectNamed(c.AccountProject(), naming))
				t.expectUser(c.Account()).expectProject(c.AccountProject())
				t.JudgedBy(rolesRule, func() { t.Expect("the token's roles", raw.Texts(t.All("token.roles"), "name")).NotTo(BeEmpty()) })
			})
		}

		rule = s.Must("openstack-v3.scope.project-name-per-domain",
			"Two projects of the same name are told apart by their domains.", authenticateSection, check.World)
		for _, naming := range v3.QualifiedNames {
			rule.It(naming.Name, func(c *check.C) {
				user := c.User(check.TwinUser, check.DefaultDomain)
				for _, domain := range []check.DomainName{check.DefaultDomain, check.OtherDomain} {
					twin := c.Project(check.TwinProject, domain)
					t := logIn(c, passwordLogin(c, user).ToProjectNamed(twin, naming))
					t.expectUser(user).expectProject(twin).expectRoles(c.GrantedRoles(user, check.OnProject(twin))...)
				}
			})
		}

		rule = s.Must("openstack-v3.scope.project-roles",
			"A project token has the user's roles on that project, and no others.", authenticateSection, check.World)
		for _, granted := range []struct {
			name    string
			project check.ProjectName
		}{
			{name: "several roles", project: check.Alpha},
			{name: "one role", project: check.Beta},
		} {
			rule.It(granted.name, func(c *check.C) {
				project := c.Project(granted.project)
				cachedToken(c, projectLogin(c, c.Account(), project)).expectRoles(c.GrantedRoles(c.Account(), check.OnProject(project))...)
			})
		}

		rule = s.Must("openstack-v3.scope.domain",
			"A domain is asked for by id or name, and the token is scoped to it, with the user's roles on it and no others.",
			document.Section("1.1.1 Request, example 6"), check.World)
		for _, naming := range v3.DomainNamings {
			rule.It(naming.Name, func(c *check.C) {
				// Not the user's own domain, which a server might put in for any that is asked for.
				user, domain := c.User(check.TwinUser, check.DefaultDomain), c.Domain(check.OtherDomain)
				t := logIn(c, passwordLogin(c, user).ToDomainNamed(domain, naming))
				t.expectUser(user).expectDomain(domain).expectRoles(c.GrantedRoles(user, check.OnDomain(domain))...)
			})
		}

		rule = s.Must("openstack-v3.scope.explicit-beats-default",
			"A scope in the request wins over the default project.", authenticateSection, check.World)
		rule.Specify(func(c *check.C) {
			cachedToken(c, leadLogin(c)).expectProject(c.Project(check.Alpha))
		})

		rule = s.May(impliedRoles, "openstack-v3.scope.implied-roles",
			"A token has the roles that the user's roles imply, at any depth.", keystone22, check.World)
		rule.Specify(func(c *check.C) {
			cachedToken(c, leadLogin(c)).expectRoles(withImpliedRoles(c, c.Role(check.LeadRole))...)
		})
	})

	s.Describe("a login that asks for no scope", func() {
		rule := s.Must("openstack-v3.scope.unscoped",
			"With no scope and no default project, a token has no project, domain, roles or catalog.", authenticateSection, check.World)
		rule.Specify(func(c *check.C) {
			unscopedToken(c).expectUser(c.Account()).expectUnscoped()
		})

		rule = s.Must("openstack-v3.scope.default-project",
			"With no scope, a user who has a default project gets a token scoped to it.", authenticateSection, check.World)
		rule.It("password", func(c *check.C) {
			expectDefaultProject(c, passwordLogin(c, c.User(check.DefaultProjectUser)))
		})
		rule.It("token", func(c *check.C) {
			login := v3.WithToken(cachedToken(c, leadLogin(c)).id)
			if cachedLogin(c, login).IsFault() && c.Fails(newScopeRule) {
				c.Given(newScopeRule, func() { login = v3.WithToken(expectIssued(explicitUnscopedReply(c)).id) })
			}
			expectDefaultProject(c, login)
		})

		rule = s.Must("openstack-v3.scope.default-project-needs-role",
			"A user with no role on the default project gets an unscoped token.", keystone22, check.World)
		rule.Specify(func(c *check.C) {
			logIn(c, passwordLogin(c, c.User(check.NoRoleOnDefaultUser))).expectUnscoped()
		})

		rule = s.May(explicitUnscoped, "openstack-v3.scope.explicit-unscoped",
			`The scope "unscoped" gives an unscoped token despite a default project.`, keystone22, check.World)
		rule.Specify(func(c *check.C) {
			expectIssued(explicitUnscopedReply(c)).expectUser(c.User(check.DefaultProjectUser)).expectUnscoped()
		})
	})
}

func expectDefaultProject(c *check.C, login v3.Login) {
	user, project := c.User(check.DefaultProjectUser), c.Project(check.Beta)
	t := cachedToken(c, login).expectProject(project).expectRoles(c.GrantedRoles(user, check.OnProject(project))...)
	expectCatalog(c, t.Reply, "token.catalog")
	expectValidatesAsIssued(c, t)
}

// leadLogin is that of a user with a default project, to another project, where the user has the role conformance-lead.
func leadLogin(c *check.C) v3.Login {
	return projectLogin(c, c.User(check.DefaultProjectUser), c.Project(check.Alpha))
}

var explicitUnscoped = &check.Feature{Name: "explicit-unscoped", Absent: func(c *check.C) string {
	return check.AbsentIf(explicitUnscopedReply(c), http.StatusBadRequest)
}}

func explicitUnscopedReply(c *check.C) *check.Reply {
	return cachedLogin(c, passwordLogin(c, c.User(check.DefaultProjectUser)).To(explicitlyUnscoped))
}

var impliedRoles = &check.Feature{Name: "implied-roles", Absent: func(c *check.C) string {
	lead := c.Role(check.LeadRole)
	if len(lead.Implies) == 0 {
		return "the target's world has none"
	}
	if len(cachedToken(c, leadLogin(c)).Node.All("token.roles")) == 1 &&
		len(readAdminAPI(c, adminToken(c), "/v3/roles/"+url.PathEscape(string(lead.ID))+"/implies").All("role_inference.implies")) == 0 {
		return "a token has only the role that was granted, and the server shows no rule that implies another"
	}
	return ""
}}

func withImpliedRoles(c *check.C, roles ...fixtures.Role) []fixtures.Role {
	for i := 0; i < len(roles); i++ {
		for _, role := range c.World().Roles {
			known := slices.ContainsFunc(roles, func(r fixtures.Role) bool { return r.ID == role.ID })
			if !known && slices.Contains(roles[i].Implies, role.ID) {
				roles = append(roles, role)
			}
		}
	}
	return roles
}
