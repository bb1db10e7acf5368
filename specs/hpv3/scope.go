package hpv3

import (
	. "github.com/onsi/gomega"

	"github.com/keystone-conformance/keystone-conformance/specs/internal/check"
	v2 "github.com/keystone-conformance/keystone-conformance/specs/internal/v2"
	v3 "github.com/keystone-conformance/keystone-conformance/specs/internal/v3"
)

func scopeRules(s *check.Suite) {
	check.Cross(s.Must("hp-v3.scope.unscoped",
		"With no scope, a token's project and domain are there, and empty.", authenticateSection),
		secrets, v2.BothFormats, func(c *check.C, as credential, f v2.Formats) {
			t := logInBy(c, f, as.Value(c)).expectScope(grant{})
			for _, path := range []string{"token.project", "token.domain"} {
				t.Expect(path, t.At(path).String()).To(check.Be("an empty object", HavePrefix("{")))
			}
		})

	check.Cross(s.Must("hp-v3.scope.project",
		"A project is asked for by id, or by name with a domain id or name, and the token is scoped to it alone.",
		authenticateSection, check.Password, check.AccountProject),
		v3.Namings, v2.BothFormats, func(c *check.C, naming v3.Naming, f v2.Formats) {
			logInBy(c, f, asAccount(c).ToProjectNamed(c.AccountProject(), naming)).expectUser(c.Account()).expectScope(grant{project: c.AccountProject()})
		})

	check.Cross(s.Must("hp-v3.scope.project-name-per-domain",
		"Two projects of the same name are told apart by their domains.", authenticateSection, check.World),
		v3.QualifiedNames, v2.BothFormats, func(c *check.C, naming v3.Naming, f v2.Formats) {
			user := twins(c)[0]
			for _, domain := range []check.DomainName{check.DefaultDomain, check.OtherDomain} {
				g := grant{project: c.Project(check.TwinProject, domain)}
				logInBy(c, f, v3.AsUser(user).ToProjectNamed(g.project, naming)).expectUser(user).expectScope(g).expectRoles(c, user, g)
			}
		})

	check.Cross(s.Must("hp-v3.scope.domain",
		"A domain is asked for by id or name, and the token is scoped to it alone.", authenticateSection, check.World),
		v3.DomainNamings, v2.BothFormats, func(c *check.C, naming v3.DomainNaming, f v2.Formats) {
			// Not the user's own domain, which a server might put in for any that is asked for.
			user, g := twins(c)[0], grant{domain: c.Domain(check.OtherDomain)}
			logInBy(c, f, v3.AsUser(user).ToDomainNamed(g.domain, naming)).expectUser(user).expectScope(g)
		})

	check.Cross(s.Must("hp-v3.scope.roles",
		"A token has the user's roles on its scope, the user's global roles, and no others.", authenticateSection, check.World),
		check.Table(noScope, projectScope, secondProjectScope, domainScope), v2.BothFormats,
		func(c *check.C, s scope, f v2.Formats) {
			logInBy(c, f, s.Value(c).ask(asAccount(c))).expectRoles(c, c.Account(), s.Value(c))
		})

	check.Cross(s.Must("hp-v3.scope.access-key",
		"An access key gets the same scope, roles and catalog as the password does.", authenticateSection, check.World),
		scopes, v2.BothFormats, func(c *check.C, s scope, f v2.Formats) {
			g := s.Value(c)
			logInBy(c, f, g.ask(byAccessKey.Value(c))).expectWhole(c, g)
		})
}

// expectWhole asserts all that is known of a token of the account.
func (t token) expectWhole(c *check.C, g grant) token {
	t.expectUser(c.Account()).expectScope(g)
	if c.Has(check.World) {
		t.expectRoles(c, c.Account(), g).expectCatalog(c, g)
	}
	return t
}
