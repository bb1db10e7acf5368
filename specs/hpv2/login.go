package hpv2

import (
	"github.com/keystone-conformance/keystone-conformance/specs/internal/check"
	"github.com/keystone-conformance/keystone-conformance/specs/internal/hp"
	v2 "github.com/keystone-conformance/keystone-conformance/specs/internal/v2"
)

func loginRules(s *check.Suite) {
	check.Each(s.Must("hp-v2.login.password",
		"A username and password are answered with 200 and an unscoped token for that user, with its global roles.",
		authenticateSection, check.Password),
		v2.AllFormats, func(c *check.C, f v2.Formats) {
			expectToken(c, obtain(c, post(f, asAccount(c))), c.Account(), v2.NoTenant)
		})

	check.Each(s.Must("hp-v2.login.access-key",
		"An access key and its secret are answered as the password of the key's user is.", authenticateSection, check.World),
		v2.AllFormats, func(c *check.C, f v2.Formats) {
			expectToken(c, obtain(c, post(f, byAccessKey.Value(c, c.Account()))), c.Account(), v2.NoTenant)
		})

	check.Cross(s.Must("hp-v2.login.tenant",
		"A login with a tenantId or a tenantName is scoped to that tenant, and has the user's roles on it as well.",
		generationSection, check.Password, check.AccountProject),
		v2.Namings, v2.AllFormats, logInToTenants(byPassword))

	check.Cross(s.Must("hp-v2.login.access-key-tenant",
		"A login by access key is scoped in the same ways.", authenticateSection, check.World),
		v2.Namings, v2.AllFormats, logInToTenants(byAccessKey))

	check.Cross(s.Must("hp-v2.login.lifetime",
		"A token is valid for 12 hours from the login, or for the lifetime that the target declares.",
		authenticateSection, check.Password, check.AccountProject),
		scopes, v2.BothFormats, func(c *check.C, scope tenant, f v2.Formats) {
			t := obtain(c, post(f, asAccount(c).To(scope.Value(c))))
			t.ExpectExpires().To(hp.BeFullLifetime(c, t.Reply))
		})

	check.Each(s.Should("hp-v2.login.time-precision",
		"The expiry has at most six fractional digits.", authenticateExamples, check.Password),
		v2.BothFormats, func(c *check.C, f v2.Formats) {
			obtain(c, post(f, asAccount(c))).ExpectText(v2.ExpiresPath).To(check.HaveAtMostMicroseconds())
		})

	check.Cross(s.Should("hp-v2.login.non-ascii",
		"Names and passwords outside ASCII work, raw or escaped, and the names come back intact.", authenticateSection, check.World),
		check.Spellings, v2.BothFormats, func(c *check.C, spelling check.Spelling, f v2.Formats) {
			user, project := c.User(check.UnicodeUser), c.Project(check.UnicodeProject)
			body := spelling.Apply(v2.AsUser(user).ToNamed(project, v2.ByName).Body(f.Request), f.Request)
			expectToken(c, obtain(c, postBody(f, body)), user, project)
		})

	check.Each(s.Should("hp-v2.login.blank-tenant",
		"A tenantId or tenantName that is null or empty counts as absent.", generationSection, check.Password, check.AccountProject),
		v2.BlankTenants, func(c *check.C, blank v2.BlankTenant) {
			obtain(c, postBody(v2.JSON, blank.Body(asAccount(c), c.AccountProject()))).ExpectTenant(c.AccountProject())
		})

	check.Each(s.Should("hp-v2.login.blank-tenant-alone",
		"A login whose only tenant field is null or empty is unscoped.", generationSection, check.Password),
		v2.BlankTenants, func(c *check.C, blank v2.BlankTenant) {
			obtain(c, postBody(v2.JSON, blank.Body(asAccount(c), v2.NoTenant))).ExpectTenant(v2.NoTenant)
		})
}

func logInToTenants(way credential) func(*check.C, v2.Naming, v2.Formats) {
	return func(c *check.C, naming v2.Naming, f v2.Formats) {
		for _, project := range ownTenants(c) {
			login := way.Value(c, c.Account()).ToNamed(project, naming)
			expectToken(c, obtain(c, post(f, login)), c.Account(), project)
		}
	}
}
