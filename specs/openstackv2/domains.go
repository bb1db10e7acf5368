package openstackv2

import (
	"net/http"

	"github.com/keystone-conformance/keystone-conformance/specs/internal/admin"
	"github.com/keystone-conformance/keystone-conformance/specs/internal/check"
	v2 "github.com/keystone-conformance/keystone-conformance/specs/internal/v2"
)

func describeDomains(s *check.Suite) {
	s.Describe("a login by names that other domains have", func() {
		rule := s.Must("openstack-v2.login.default-domain",
			"A name that two domains have means the user or the tenant in the default domain.", kilo, check.World).GuardsAccess()
		for _, f := range v2.BothFormats {
			rule.It(f.String(), func(c *check.C) {
				user, tenant := c.User(check.TwinUser, check.DefaultDomain), c.Project(check.TwinProject, check.DefaultDomain)
				expectAuthRefused(c, f, v2.AsUser(c.User(check.TwinUser, check.OtherDomain)), http.StatusUnauthorized)

				t := expectLoginAccepted(c, f, v2.AsUser(user).ToNamed(tenant, usableNaming(c, v2.ByName)))

				expectScope(c, expectUser(t, user), user, tenant)
			})
		}

		// Domains came with v3, so a server without it has nothing outside the default one.
		rule = s.May(bothVersions, "openstack-v2.login.other-domain",
			"A user or a tenant outside the default domain cannot be reached by name, and neither can a domain as a tenant.", kilo, check.World)
		rule.It("user", func(c *check.C) {
			expectAuthRefused(c, v2.JSON, v2.AsUser(c.User(check.SwitchedDomainUser)), http.StatusUnauthorized)
		})
		rule.It("tenant", func(c *check.C) {
			c.Assuming(bothNamingsWork)
			user, tenant := newUserWithTenant(c, admin.Use(c), c.Domain(check.OtherDomain))
			expectAuthRefused(c, v2.JSON, v2.AsUser(user).ToNamed(tenant, v2.ByName), http.StatusUnauthorized)
		})
		rule.It("tenant, in an exchange", func(c *check.C) {
			c.NeedFeature(tokenLogin)
			c.Assuming(bothNamingsWork)
			user, tenant := newUserWithTenant(c, admin.Use(c), c.Domain(check.OtherDomain))
			expectExchangeRefused(c, v2.WithToken(logIn(c, v2.AsUser(user)).ID).ToNamed(tenant, v2.ByName), http.StatusUnauthorized)
		})
		rule.It("domain", func(c *check.C) {
			c.Assuming(bothNamingsWork)
			domain, holder := c.Domain(check.OtherDomain), c.User(check.TwinUser, check.DefaultDomain)
			expectAuthRefused(c, v2.JSON, v2.AsUser(holder).ToNamed(check.Project{ID: domain.ID, Name: domain.Name}, v2.ByName), http.StatusUnauthorized)
		})
	})
}
