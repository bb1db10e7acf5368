package hpv3

import (
	. "github.com/onsi/gomega"

	"github.com/keystone-conformance/keystone-conformance/specs/internal/check"
	v2 "github.com/keystone-conformance/keystone-conformance/specs/internal/v2"
	v3 "github.com/keystone-conformance/keystone-conformance/specs/internal/v3"
)

func describeScope(s *check.Suite) {
	s.Describe("the scope of a login", func() {
		rule := s.Must("hp-v3.scope.unscoped",
			"With no scope, a token's project and domain are there, and empty.", authenticateSection)
		for _, as := range secretCredentials {
			for _, f := range v2.BothFormats {
				rule.It(as.name+", "+f.String(), func(c *check.C) {
					t := logInWith(c, f, as.login(c)).expectScope(tokenScope{})
					for _, path := range []string{"token.project", "token.domain"} {
						t.Expect(path, t.At(path).String()).To(check.Be("an empty object", HavePrefix("{")))
					}
				})
			}
		}

		rule = s.Must("hp-v3.scope.project",
			"A project is asked for by id, or by name with a domain id or name, and the token is scoped to it alone.",
			authenticateSection, check.Password, check.AccountProject)
		for _, naming := range v3.Namings {
			for _, f := range v2.BothFormats {
				rule.It(naming.Name+", "+f.String(), func(c *check.C) {
					logInWith(c, f, accountLogin(c).ToProjectNamed(c.AccountProject(), naming)).expectUser(c.Account()).expectScope(tokenScope{project: c.AccountProject()})
				})
			}
		}

		rule = s.Must("hp-v3.scope.project-name-per-domain",
			"Two projects of the same name are told apart by their domains.", authenticateSection, check.World)
		for _, naming := range v3.QualifiedNames {
			for _, f := range v2.BothFormats {
				rule.It(naming.Name+", "+f.String(), func(c *check.C) {
					user := twinUsers(c)[0]
					for _, domain := range []check.DomainName{check.DefaultDomain, check.OtherDomain} {
						want := tokenScope{project: c.Project(check.TwinProject, domain)}
						logInWith(c, f, v3.AsUser(user).ToProjectNamed(want.project, naming)).expectUser(user).expectScope(want).expectRoles(c, user, want)
					}
				})
			}
		}

		rule = s.Must("hp-v3.scope.domain",
			"A domain is asked for by id or name, and the token is scoped to it alone.", authenticateSection, check.World)
		for _, naming := range v3.DomainNamings {
			for _, f := range v2.BothFormats {
				rule.It(naming.Name+", "+f.String(), func(c *check.C) {
					// Not the user's own domain, which a server might put in for any that is asked for.
					user, want := twinUsers(c)[0], tokenScope{domain: c.Domain(check.OtherDomain)}
					logInWith(c, f, v3.AsUser(user).ToDomainNamed(want.domain, naming)).expectUser(user).expectScope(want)
				})
			}
		}

		rule = s.Must("hp-v3.scope.roles",
			"A token has the user's roles on its scope, the user's global roles, and no others.", authenticateSection, check.World)
		for _, scope := range []scopeChoice{noScope, projectScope, secondProjectScope, domainScope} {
			for _, f := range v2.BothFormats {
				rule.It(scope.name+", "+f.String(), func(c *check.C) {
					logInWith(c, f, scope.resolve(c).on(accountLogin(c))).expectRoles(c, c.Account(), scope.resolve(c))
				})
			}
		}

		rule = s.Must("hp-v3.scope.access-key",
			"An access key gets the same scope, roles and catalog as the password does.", authenticateSection, check.World)
		for _, scope := range scopes {
			for _, f := range v2.BothFormats {
				rule.It(scope.name+", "+f.String(), func(c *check.C) {
					want := scope.resolve(c)
					logInWith(c, f, want.on(byAccessKey.login(c))).expectAccountToken(c, want)
				})
			}
		}
	})
}

// expectAccountToken asserts all that is known of a token of the account.
func (t token) expectAccountToken(c *check.C, want tokenScope) token {
	t.expectUser(c.Account()).expectScope(want)
	if c.Has(check.World) {
		t.expectRoles(c, c.Account(), want).expectCatalog(c, want)
	}
	return t
}
