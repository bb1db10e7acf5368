package hpv2

import (
	"github.com/keystone-conformance/keystone-conformance/specs/internal/check"
	"github.com/keystone-conformance/keystone-conformance/specs/internal/hp"
	v2 "github.com/keystone-conformance/keystone-conformance/specs/internal/v2"
)

func describeLogin(s *check.Suite) {
	s.Describe("a login", func() {
		rule := s.Must("hp-v2.login.password",
			"A username and password are answered with 200 and an unscoped token for that user, with its global roles.",
			authenticateSection, check.Password)
		for _, f := range v2.AllFormats {
			rule.It(f.String(), func(c *check.C) {
				expectLogin(c, f, accountLogin(c), v2.NoTenant)
			})
		}

		rule = s.Must("hp-v2.login.access-key",
			"An access key and its secret are answered as the password of the key's user is.", authenticateSection, check.World)
		for _, f := range v2.AllFormats {
			rule.It(f.String(), func(c *check.C) {
				expectLogin(c, f, byAccessKey.login(c, c.Account()), v2.NoTenant)
			})
		}

		rule = s.Must("hp-v2.login.tenant",
			"A login with a tenantId or a tenantName is scoped to that tenant, and has the user's roles on it as well.",
			generationSection, check.Password, check.AccountProject)
		for _, naming := range v2.Namings {
			for _, f := range v2.AllFormats {
				rule.It(naming.Name+", "+f.String(), func(c *check.C) { expectScopedLogins(c, f, byPassword, naming) })
			}
		}

		rule = s.Must("hp-v2.login.access-key-tenant",
			"A login by access key is scoped in the same ways.", authenticateSection, check.World)
		for _, naming := range v2.Namings {
			for _, f := range v2.AllFormats {
				rule.It(naming.Name+", "+f.String(), func(c *check.C) { expectScopedLogins(c, f, byAccessKey, naming) })
			}
		}

		rule = s.Must("hp-v2.login.lifetime",
			"A token is valid for 12 hours from the login, or for the lifetime that the target declares.",
			authenticateSection, check.Password, check.AccountProject)
		for _, scope := range scopes {
			for _, f := range v2.BothFormats {
				rule.It(scope.name+", "+f.String(), func(c *check.C) {
					t := expectIssued(c, loginRequest(f, accountLogin(c).To(scope.project(c))))
					t.ExpectExpires().To(hp.BeFullLifetime(c, t.Reply))
				})
			}
		}

		rule = s.Should("hp-v2.login.time-precision",
			"The expiry has at most six fractional digits.", authenticateExamples, check.Password)
		for _, f := range v2.BothFormats {
			rule.It(f.String(), func(c *check.C) {
				expectIssued(c, loginRequest(f, accountLogin(c))).ExpectText(v2.ExpiresPath).To(check.HaveAtMostMicroseconds())
			})
		}

		rule = s.Should("hp-v2.login.non-ascii",
			"Names and passwords outside ASCII work, raw or escaped, and the names come back intact.", authenticateSection, check.World)
		for _, spelling := range check.Spellings {
			for _, f := range v2.BothFormats {
				rule.It(spelling.Name+", "+f.String(), func(c *check.C) {
					user, project := c.User(check.UnicodeUser), c.Project(check.UnicodeProject)
					body := spelling.Apply(asUser(c, user).ToNamed(project, v2.ByName).Body(f.Request), f.Request)
					expectToken(c, expectIssued(c, rawLoginRequest(f, body)), user, project)
				})
			}
		}

		rule = s.Must("hp-v2.login.awkward-user",
			"A username that is an e-mail address works, with a password that has spaces and markup in it.", swiftSection, check.World)
		for _, f := range v2.BothFormats {
			rule.It(f.String(), func(c *check.C) {
				user := c.User(check.EmailUser)
				expectIssued(c, loginRequest(f, asUser(c, user))).expectUser(user)
			})
		}

		rule = s.Must("hp-v2.login.awkward-tenant",
			"A tenantName may have spaces, an apostrophe or markup in it, with any credentials.", authenticateExamples, check.World)
		for _, awkward := range hp.AwkwardProjects {
			for _, issue := range issuers {
				for _, f := range v2.BothFormats {
					rule.It(awkward.Name+", "+issue.name+", "+f.String(), func(c *check.C) {
						project := c.Project(awkward.Project)
						login := issue.login(c, c.User(check.EmailUser), project).ToNamed(project, v2.ByName)
						expectIssued(c, loginRequest(f, login)).expectTenant(project)
					})
				}
			}
		}

		rule = s.Must("hp-v2.login.migrated-key",
			"An access key that came from Swift, and so has a colon in it, logs in like any other.", ec2Section, check.World)
		for _, f := range v2.BothFormats {
			rule.It(f.String(), func(c *check.C) {
				expectIssued(c, loginRequest(f, keyLogin(c, hp.KeyOf(c, c.Account(), hp.MigratedKey)))).expectUser(c.Account())
			})
		}

		rule = s.Should("hp-v2.login.blank-tenant",
			"A tenantId or tenantName that is null or empty counts as absent.", generationSection, check.Password, check.AccountProject)
		for _, blank := range v2.BlankTenants {
			rule.It(blank.Name, func(c *check.C) {
				expectIssued(c, rawLoginRequest(v2.JSON, blank.Body(accountLogin(c).Login, c.AccountProject()))).expectTenant(c.AccountProject())
			})
		}

		rule = s.Should("hp-v2.login.blank-tenant-alone",
			"A login whose only tenant field is null or empty is unscoped.", generationSection, check.Password)
		for _, blank := range v2.BlankTenants {
			rule.It(blank.Name, func(c *check.C) {
				expectIssued(c, rawLoginRequest(v2.JSON, blank.Body(accountLogin(c).Login, v2.NoTenant))).expectTenant(v2.NoTenant)
			})
		}
	})
}

func expectScopedLogins(c *check.C, f v2.Formats, way credential, naming v2.Naming) {
	for _, project := range ownTenants(c) {
		expectLogin(c, f, way.login(c, c.Account()).ToNamed(project, naming), project)
	}
}

// expectLogin asserts that a login of the account gets a working token for the tenant.
func expectLogin(c *check.C, f v2.Formats, login loginBody, tenant check.Project) {
	expectUsable(c, expectToken(c, expectIssued(c, loginRequest(f, login)), c.Account(), tenant).ID)
}
