package openstackv2

import (
	"net/http"

	"github.com/keystone-conformance/keystone-conformance/specs/internal/check"
	v2 "github.com/keystone-conformance/keystone-conformance/specs/internal/v2"
)

func loginRules(s *check.Suite) {
	check.Each(s.Must("openstack-v2.login.password",
		"A username and password are answered with 200 or 203, and a token for that user.", authenticateSection, check.Password),
		v2.AllFormats, func(c *check.C, f v2.Formats) {
			logInWith(c, f, asAccount(c)).ExpectUser(c.Account())
		})

	check.Cross(s.Must("openstack-v2.login.tenant",
		"A login that names a tenant, by id or by name, gets the user's roles on that tenant and no others.",
		requestExamples+", and "+kilo, check.Password, check.AccountProject),
		v2.Namings, v2.AllFormats, func(c *check.C, naming v2.Naming, f v2.Formats) {
			for _, tenant := range ownTenants(c) {
				t := logInWith(c, f, asAccount(c).ToNamed(tenant, naming)).ExpectUser(c.Account())
				expectScope(c, t, c.Account(), tenant)
			}
		})

	check.Each(s.Must("openstack-v2.login.unscoped",
		"A login that names no tenant, by a user who has no default one, gets no tenant and none of its roles.", kilo, check.World),
		v2.BothFormats, func(c *check.C, f v2.Formats) {
			expectScope(c, logInWith(c, f, asAccount(c)), c.Account(), v2.NoTenant)
		})

	check.Cross(s.Must("openstack-v2.login.non-ascii",
		"Names and passwords outside ASCII work, raw or escaped, and the names come back intact.", kilo, check.World),
		check.Spellings, v2.BothFormats, func(c *check.C, spelling check.Spelling, f v2.Formats) {
			user, tenant := c.User(check.UnicodeUser), c.Project(check.UnicodeProject)
			body := spelling.Apply(v2.AsUser(user).ToNamed(tenant, v2.ByName).Body(f.Request), f.Request)
			expectScope(c, issued(c.Send(postBody(c, f, body))).ExpectUser(user), user, tenant)
		})

	check.Each(s.Must("openstack-v2.login.default-domain",
		"A name that two domains have means the user or the tenant in the default domain.", kilo, check.World),
		v2.BothFormats, func(c *check.C, f v2.Formats) {
			user, tenant := c.User(check.TwinUser, check.DefaultDomain), c.Project(check.TwinProject, check.DefaultDomain)
			refuseLogin(c, f, v2.AsUser(c.User(check.TwinUser, check.OtherDomain)), http.StatusUnauthorized)
			expectScope(c, logInWith(c, f, v2.AsUser(user).ToNamed(tenant, v2.ByName)).ExpectUser(user), user, tenant)
		})

	check.Each(s.Must("openstack-v2.login.id-and-name",
		"A login with both tenantId and tenantName is refused with 400, or goes by the name.", kilo, check.World),
		v2.BothFormats, func(c *check.C, f v2.Formats) {
			logInWith(c, f, atHome(c))
			mixed := check.Project{ID: c.Project(check.Beta).ID, Name: c.AccountProject().Name}
			if reply := c.Send(post(c, f, asAccount(c).ToNamed(mixed, v2.ByBoth))); reply.IsFault() {
				v2.ExpectRefused(reply, http.StatusBadRequest)
			} else {
				expectScope(c, issued(reply), c.Account(), c.AccountProject())
			}
		})

	check.Each(s.Should("openstack-v2.login.id-and-name-refused",
		"A login with both tenantId and tenantName is refused with 400.", errorCodes, check.Password, check.AccountProject),
		v2.BothFormats, func(c *check.C, f v2.Formats) {
			refuseLogin(c, f, asAccount(c).ToNamed(c.AccountProject(), v2.ByBoth), http.StatusBadRequest)
		})

	check.Each(s.Should("openstack-v2.login.blank-tenant",
		"A tenantId or tenantName that is null or empty counts as absent.", kilo, check.Password, check.AccountProject),
		v2.BlankTenants, func(c *check.C, blank v2.BlankTenant) {
			t := issued(c.Send(postBody(c, v2.JSON, blank.Body(asAccount(c), c.AccountProject()))))
			expectScope(c, t, c.Account(), c.AccountProject())
		})

	check.Each(s.Should("openstack-v2.login.blank-tenant-alone",
		"A login whose only tenant field is null or empty is unscoped.", kilo, check.World),
		v2.BlankTenants, func(c *check.C, blank v2.BlankTenant) {
			t := issued(c.Send(postBody(c, v2.JSON, blank.Body(asAccount(c), v2.NoTenant))))
			expectScope(c, t, c.Account(), v2.NoTenant)
		})
}
