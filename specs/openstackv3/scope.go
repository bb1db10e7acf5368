package openstackv3

import (
	"encoding/json"
	"net/http"
	"slices"

	. "github.com/onsi/gomega"

	"github.com/keystone-conformance/keystone-conformance/fixtures"
	"github.com/keystone-conformance/keystone-conformance/specs/internal/check"
	"github.com/keystone-conformance/keystone-conformance/specs/internal/raw"
	v3 "github.com/keystone-conformance/keystone-conformance/specs/internal/v3"
)

func scopeRules(s *check.Suite) {
	s.Must("openstack-v3.scope.unscoped",
		"With no scope and no default project, a token has no project, domain, roles or catalog.", authenticateSection, check.World).
		Specify(func(c *check.C) {
			shared(c, v3.AsUser(c.Account())).expectUser(c.Account()).expectUnscoped()
		})

	check.Each(s.Must("openstack-v3.scope.project",
		"A project is asked for by id, or by name with a domain id or name, and the token is scoped to it.",
		document.Section("1.1.1 Request, examples 5, 7 and 8"), check.Password, check.AccountProject),
		v3.Namings, func(c *check.C, naming v3.Naming) {
			t := shared(c, v3.AsUser(c.Account()).ToProjectNamed(c.AccountProject(), naming))
			t.expectUser(c.Account()).expectProject(c.AccountProject())
			t.Expect("token.roles", raw.Texts(t.All("token.roles"), "name")).NotTo(BeEmpty())
		})

	check.Each(s.Must("openstack-v3.scope.project-name-per-domain",
		"Two projects of the same name are told apart by their domains.", authenticateSection, check.World),
		v3.QualifiedNames, func(c *check.C, naming v3.Naming) {
			user := c.User(check.TwinUser, check.DefaultDomain)
			for _, domain := range []check.DomainName{check.DefaultDomain, check.OtherDomain} {
				twin := c.Project(check.TwinProject, domain)
				logIn(c, v3.AsUser(user).ToProjectNamed(twin, naming)).
					expectUser(user).expectProject(twin).expectRoles(c.GrantedRoles(user, check.OnProject(twin))...)
			}
		})

	check.Each(s.Must("openstack-v3.scope.project-roles",
		"A project token has the user's roles on that project, and no others.", authenticateSection, check.World),
		check.Table(check.Named("several roles", check.Alpha), check.Named("one role", check.Beta)),
		func(c *check.C, name check.Row[check.ProjectName]) {
			project := c.Project(name.Value)
			shared(c, v3.AsUser(c.Account()).ToProject(project)).expectRoles(c.GrantedRoles(c.Account(), check.OnProject(project))...)
		})

	check.Each(s.Must("openstack-v3.scope.domain",
		"A domain is asked for by id or name, and the token is scoped to it, with the user's roles on it and no others.",
		document.Section("1.1.1 Request, example 6"), check.World),
		v3.DomainNamings, func(c *check.C, naming v3.DomainNaming) {
			// Not the user's own domain, which a server might put in for any that is asked for.
			user, domain := c.User(check.TwinUser, check.DefaultDomain), c.Domain(check.OtherDomain)
			logIn(c, v3.AsUser(user).ToDomainNamed(domain, naming)).
				expectUser(user).expectDomain(domain).expectRoles(c.GrantedRoles(user, check.OnDomain(domain))...)
		})

	s.Must("openstack-v3.scope.default-project",
		"With no scope, a user who has a default project gets a token scoped to it.", authenticateSection, check.World).
		It("password", func(c *check.C) { expectDefaultProject(c, v3.AsUser(c.User(check.DefaultProjectUser))) }).
		It("token", func(c *check.C) { expectDefaultProject(c, v3.WithToken(shared(c, asLead(c)).id)) })

	s.Must("openstack-v3.scope.explicit-beats-default",
		"A scope in the request wins over the default project.", authenticateSection, check.World).
		Specify(func(c *check.C) {
			shared(c, asLead(c)).expectProject(c.Project(check.Alpha))
		})

	s.Must("openstack-v3.scope.default-project-needs-role",
		"A user with no role on the default project gets an unscoped token.", keystone22, check.World).
		Specify(func(c *check.C) {
			logIn(c, v3.AsUser(c.User(check.NoRoleOnDefaultUser))).expectUnscoped()
		})

	s.May(explicitUnscoped, "openstack-v3.scope.explicit-unscoped",
		"The scope \"unscoped\" gives an unscoped token despite a default project.", keystone22, check.World).
		Specify(func(c *check.C) {
			issued(askForUnscoped(c)).expectUser(c.User(check.DefaultProjectUser)).expectUnscoped()
		})

	s.May(impliedRoles, "openstack-v3.scope.implied-roles",
		"A token has the roles that the user's roles imply, at any depth.", keystone22, check.World).
		Specify(func(c *check.C) {
			shared(c, asLead(c)).expectRoles(withImplied(c, c.Role(check.LeadRole))...)
		})
}

func expectDefaultProject(c *check.C, login v3.Login) {
	user, project := c.User(check.DefaultProjectUser), c.Project(check.Beta)
	t := logIn(c, login).expectProject(project).expectRoles(c.GrantedRoles(user, check.OnProject(project))...)
	expectCatalog(c, t.Reply, "token.catalog")
	expectValidates(c, t)
}

func asLead(c *check.C) v3.Login {
	return v3.AsUser(c.User(check.DefaultProjectUser)).ToProject(c.Project(check.Alpha))
}

var explicitUnscoped = &check.Feature{Name: "explicit-unscoped", Absent: func(c *check.C) string {
	return check.AbsentIf(askForUnscoped(c), http.StatusBadRequest)
}}

func askForUnscoped(c *check.C) *check.Reply {
	return c.Send(postBody(v3.AsUser(c.User(check.DefaultProjectUser)).JSONWithScope(json.RawMessage(`"unscoped"`))))
}

var impliedRoles = &check.Feature{Name: "implied-roles", Absent: func(c *check.C) string {
	lead := c.Role(check.LeadRole)
	if slices.Equal(raw.Texts(shared(c, asLead(c)).All("token.roles"), "id"), []string{string(lead.ID)}) {
		return "a token has only the role that was granted"
	}
	return ""
}}

func withImplied(c *check.C, roles ...fixtures.Role) []fixtures.Role {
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
