package openstackv3

import (
	"net/http"
	"slices"

	. "github.com/onsi/gomega"

	"github.com/keystone-conformance/keystone-conformance/fixtures"
	"github.com/keystone-conformance/keystone-conformance/specs/internal/admin"
	"github.com/keystone-conformance/keystone-conformance/specs/internal/check"
	"github.com/keystone-conformance/keystone-conformance/specs/internal/raw"
	v3 "github.com/keystone-conformance/keystone-conformance/specs/internal/v3"
)

// grantScopes are the kinds of token whose scope a role can be granted on.
var grantScopes = []struct {
	name    string
	kind    *scenarioKind
	arrange func(*scenario)
}{
	{name: "project", kind: projectKind},
	{name: "domain", kind: domainKind, arrange: onSharedProject},
	{name: "system", kind: systemKind, arrange: onSharedProject},
}

func describeRoles(s *check.Suite) {
	s.Describe("roles that are held through a group", func() {
		rule := s.May(admin.Groups, "openstack-v3.roles.group",
			"A token has the roles of the user's groups as well as the user's own, and a group's role is enough for a scope.", keystone22And27, check.World)
		for _, scope := range grantScopes {
			rule.ItAfter(scope.name, func(c *check.C) func() {
				user := newScenario(c, scope.arrange)
				user.holds = throughGroup
				login := user.prepare(scope.kind)
				byGroupAlone := login.havingRoles(user.role)
				own := c.Role(check.ComputeRole)
				for on := range user.grants {
					user.api.Grant(admin.Grant{Role: own, To: admin.User(user.user), On: on})
				}
				return inTurn(byGroupAlone, login.havingRoles(user.role, own))
			})
		}
		rule.ItAfter("a group of another domain", func(c *check.C) func() {
			user := newScenario(c)
			user.holds, user.group = throughGroup, user.api.NewGroup(c.Domain(check.OtherDomain), user.user)
			return user.prepare(projectKind).havingRoles(user.role)
		})

		s.May(admin.Groups, "openstack-v3.roles.group-members-only",
			"A group's roles count only for its members, and only where they were granted.", keystone22And27, check.World).GuardsAccess().
			SpecifyAfter(func(c *check.C) func() {
				user, other := newScenario(c), c.Role(check.ComputeRole)
				login, api := user.prepare(projectKind), user.api
				api.Grant(admin.Grant{Role: other, To: api.NewGroup(user.user.Domain), On: admin.Project(user.project)})
				api.Grant(admin.Grant{Role: other, To: api.NewGroup(user.user.Domain, user.user), On: admin.Domain(user.project.Domain)})
				return login.havingRoles(user.role)
			})
	})

	s.Describe("inherited roles", func() {
		rule := s.May(admin.InheritedRoles, "openstack-v3.roles.inherited",
			"An inherited role on a domain or project holds on every project below it, and not on the domain or project itself.", keystone22And27, check.World)
		rule.ItAfter("from a domain", func(c *check.C) func() {
			user := newScenario(c)
			user.holds = byInheritance
			onProject := user.prepare(projectKind).havingRoles(user.role)
			return func() {
				onProject()
				user.expectNoScope(toDomain(c, passwordLogin(c, user.user), user.project.Domain))
			}
		})
		rule.ItAfter("from a project, through a group", func(c *check.C) func() {
			c.NeedFeature(admin.Groups)
			user := newScenario(c)
			grandchild := user.api.NewSubproject(user.api.NewSubproject(user.project))
			group := user.api.NewGroup(user.user.Domain, user.user)
			user.api.Grant(admin.Grant{Role: user.role, To: group, On: admin.Project(user.project), Inherited: true})
			onGrandchild := user.sending(projectLogin(c, user.user, grandchild)).havingRoles(user.role)
			return func() {
				onGrandchild()
				user.expectNoScope(projectLogin(c, user.user, user.project))
			}
		})

		s.May(admin.InheritedRoles, "openstack-v3.roles.not-inherited",
			"An ordinary role on a domain or project does not hold on the projects below it.", keystone22And27, check.World).
			SpecifyAfter(func(c *check.C) func() {
				user := newScenario(c)
				user.grantOn(admin.Domain(user.project.Domain))
				user.ownToken()
				child := user.api.NewSubproject(user.project)
				return func() { user.expectNoScope(projectLogin(c, user.user, child)) }
			})
	})

	s.Describe("implied roles", func() {
		rule := s.May(impliedRoles, "openstack-v3.roles.implied",
			"Implied roles are in a token of any scope, at any depth, and when the role that implies them is a group's.", keystone22And27, check.World)
		for _, scope := range grantScopes {
			rule.ItAfter(scope.name, func(c *check.C) func() {
				user := newScenario(c, scope.arrange)
				user.role = c.Role(check.LeadRole)
				if scope.kind == projectKind { // the world has the plain case
					c.NeedFeature(admin.Groups)
					user.holds = throughGroup
				}
				return user.prepare(scope.kind).havingRoles(user.role, c.Role(check.DeputyRole), c.Role(check.MemberRole))
			})
		}
		rule.ItAfter("implied twice, then once", func(c *check.C) func() {
			user := newScenario(c, onSharedProject)
			lead, deputy := c.Role(check.LeadRole), c.Role(check.DeputyRole)
			user.role, user.holds = deputy, byImplication
			login := user.prepare(projectKind)
			user.api.Grant(admin.Grant{Role: lead, To: admin.User(user.user), On: admin.Project(user.project)})
			user.api.Delete(admin.ImplicationPath(user.priorRole, deputy))
			return login.havingRoles(user.priorRole, lead, deputy, c.Role(check.MemberRole))
		})

		s.May(impliedRoles, "openstack-v3.roles.domain-specific",
			"A role that belongs to one domain is not in a token, but the roles that it implies are.", keystone22And27, check.World).
			SpecifyAfter(func(c *check.C) func() {
				user := newScenario(c, onSharedProject)
				implied := user.role
				private, _ := user.api.Create("role", admin.Fields{DomainID: user.project.Domain.ID})
				user.role = fixtures.Role{ID: fixtures.ID(private.ID)}
				user.api.Call(http.MethodPut, admin.ImplicationPath(user.role, implied), "")
				return user.prepare(projectKind).havingRoles(implied)
			})
	})

	s.Describe("a role that was never granted", func() {
		s.May(admin.Feature, "openstack-v3.roles.never-granted", "Withdrawing a role that a user does not hold does not grant it.", keystone22And27, check.World).GuardsAccess().
			SpecifyAfter(func(c *check.C) func() {
				user := newScenario(c, onSharedProject)
				login := user.prepare(projectKind)
				never := admin.Grant{Role: c.Role(check.ComputeRole), To: admin.User(user.user), On: admin.Project(user.project)}
				user.api.Try(http.MethodDelete, never.Path(), "")
				return login.havingRoles(user.role)
			})
	})

	s.Describe("a role that is held twice", func() {
		rule := s.Should("openstack-v3.roles.listed-once", "A role that is held twice is listed once in a project or trust token.",
			keystone22And27, check.World).OfFeature(admin.Groups)
		for _, scope := range []struct {
			name string
			kind *scenarioKind
		}{{name: "project", kind: projectKind}, {name: "trust", kind: trustorKind}} {
			rule.ItAfter(scope.name, func(c *check.C) func() {
				user := newScenario(c)
				login := user.prepare(scope.kind)
				user.api.Grant(admin.Grant{Role: user.role, To: user.api.NewGroup(user.user.Domain, user.user), On: admin.Project(user.project)})
				reply := login.send()
				return func() {
					c.Given(scope.kind.judgedBy, func() { expectToken(reply) })
					ids := slices.DeleteFunc(roleIDs(reply), func(id string) bool { return id == "" })
					reply.Expect("the ids of the token's roles", ids).To(check.Be("each once", Equal(slices.Compact(slices.Clone(ids)))))
				}
			})
		}
	})
}

// havingRoles logs in and validates now, and returns the assertion that the token has exactly the roles.
func (l scenarioLogin) havingRoles(roles ...fixtures.Role) (assert func()) {
	return validateForRoles(l.c, l.send(), roles...)
}

// prepare returns the login for a kind of token, and ends the case if the server lacks the kind.
func (s *scenario) prepare(kind *scenarioKind) scenarioLogin {
	for _, feature := range kind.features {
		s.c.NeedFeature(feature)
	}
	return check.Given(s.c, kind.judgedBy, func() scenarioLogin { return kind.prepare(s) })
}

func roleIDs(reply *check.Reply) []string {
	return slices.Sorted(slices.Values(raw.Texts(reply.All("token.roles"), "id")))
}

// expectRolesKept asserts that a login succeeded, and that its token has exactly the roles when issued and validated.
func expectRolesKept(c *check.C, login *check.Reply, roles ...fixtures.Role) {
	validateForRoles(c, login, roles...)()
}

func validateForRoles(c *check.C, login *check.Reply, roles ...fixtures.Role) (assert func()) {
	validated := validateLive(c, expectToken(login))
	return func() {
		c.Given(validationRule, func() { validate.expectDone(validated) })
		for _, reply := range []*check.Reply{login, validated} {
			token{Reply: reply}.expectSomeRole().expectRecognizedRoles(roles)
		}
	}
}

func (t token) expectSomeRole() token {
	t.JudgedBy(rolesRule, func() { t.Expect("the token's roles", roleIDs(t.Reply)).NotTo(BeEmpty()) })
	return t
}

func (s *scenario) expectNoScope(login v3.Login) {
	expectRefused(sendLogin(s.c, login), forbiddenOrUnauthorized...)
}
