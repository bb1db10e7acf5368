package hpv3

import (
	. "github.com/onsi/gomega"

	"github.com/keystone-conformance/keystone-conformance/specs/internal/check"
	"github.com/keystone-conformance/keystone-conformance/specs/internal/hp"
	v2 "github.com/keystone-conformance/keystone-conformance/specs/internal/v2"
	v3 "github.com/keystone-conformance/keystone-conformance/specs/internal/v3"
)

func describeScope(s *check.Suite) {
	s.Describe("the scope of a login", func() {
		rule := s.Must("hp-v3.scope.unscoped",
			"With no scope, a token names no project and no domain.", authenticateSection)
		for _, as := range secretCredentials {
			for _, f := range v2.BothFormats {
				rule.It(as.name+", "+f.String(), func(c *check.C) { logInWith(c, f, as.login(c)).expectScope(tokenScope{}) })
			}
		}

		rule = s.Should("hp-v3.scope.empty-objects",
			"With no scope, a token's project and domain are there, and empty, as in the examples.", authenticateSection)
		for _, as := range secretCredentials {
			for _, f := range v2.BothFormats {
				rule.It(as.name+", "+f.String(), func(c *check.C) {
					t := logInWith(c, f, as.login(c))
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
					t := logInWith(c, f, accountLogin(c).ToProjectNamed(c.AccountProject(), naming))
					expectKnown(c, t.expectUser(c.Account()).expectScope(tokenScope{project: c.AccountProject()}).id)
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
						logInWith(c, f, asUser(c, user).ToProjectNamed(want.project, naming)).expectUser(user).expectScope(want).expectRoles(c, user, want)
					}
				})
			}
		}

		rule = s.Must("hp-v3.scope.awkward-name",
			"A project's name may have spaces, an apostrophe or markup in it, and comes back intact.", projectsSection, check.World)
		for _, awkward := range hp.AwkwardProjects {
			for _, f := range v2.BothFormats {
				rule.It(awkward.Name+", "+f.String(), func(c *check.C) {
					project := c.Project(awkward.Project)
					t := logInWith(c, f, asUser(c, c.User(check.EmailUser)).ToProjectNamed(project, v3.ByNameAndDomainID))
					hp.ExpectWellFormed(t.Reply)
					t.expectScope(tokenScope{project: project})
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
					expectKnown(c, logInWith(c, f, asUser(c, user).ToDomainNamed(want.domain, naming)).expectUser(user).expectScope(want).id)
				})
			}
		}

		rule = s.Must("hp-v3.scope.roles",
			"A token has the user's roles on its scope, the user's global roles, and no others.", authenticateSection, check.World)
		for _, scope := range []scopeChoice{noScope, projectScope, secondProjectScope, domainScope} {
			for _, f := range v2.BothFormats {
				rule.It(scope.name+", "+f.String(), func(c *check.C) {
					logInWith(c, f, scope.resolve(c).on(c, accountLogin(c))).expectRoles(c, c.Account(), scope.resolve(c))
				})
			}
		}

		rule = s.Must("hp-v3.scope.access-key",
			"An access key gets the same scope, roles and catalog as the password does.", authenticateSection, check.World)
		for _, scope := range scopes {
			for _, f := range v2.BothFormats {
				rule.It(scope.name+", "+f.String(), func(c *check.C) {
					want := scope.resolve(c)
					expectKnown(c, logInWith(c, f, want.on(c, byAccessKey.login(c))).expectAccountToken(c, want).id)
				})
			}
		}
	})
}

// expectAccountToken asserts all that is known of a token of the account.
func (t answer) expectAccountToken(c *check.C, want tokenScope) answer {
	t.expectUser(c.Account()).expectScope(want)
	if c.Has(check.World) {
		t.expectRoles(c, c.Account(), want).expectCatalog(c, want)
	}
	return t
}
