package openstackv2

import (
	"net/http"

	. "github.com/onsi/gomega"

	"github.com/keystone-conformance/keystone-conformance/specs/internal/check"
	v2 "github.com/keystone-conformance/keystone-conformance/specs/internal/v2"
)

func describeLogin(s *check.Suite) {
	s.Describe("a login by password", func() {
		rule := s.Must("openstack-v2.login.password",
			"A username and password are answered with 200 or 203, and a token for that user.", authenticateSection, check.Password)
		for _, f := range v2.AllFormats {
			rule.It(f.String(), func(c *check.C) {
				t := expectLoginAccepted(c, f, accountLogin(c))

				t.ExpectText(v2.UserPath + ".name").To(check.BeNamed(c.Account().Name))
				expectUser(t, c.Account())
			})
		}

		rule = s.Must("openstack-v2.login.tenant",
			"A login that names a tenant, by id or by name, gets the user's roles on that tenant and no others.",
			requestExamples+", and "+kilo, check.Password, check.AccountProject).GuardsAccess()
		for _, naming := range v2.Namings {
			for _, f := range v2.AllFormats {
				rule.It(naming.Name+", "+f.String(), func(c *check.C) {
					for _, tenant := range accountTenants(c) {
						t := expectLoginAccepted(c, f, accountLogin(c).ToNamed(tenant, naming))
						expectScope(c, expectUser(t, c.Account()), c.Account(), tenant)
					}
				})
			}
		}

		rule = s.Must("openstack-v2.login.unscoped",
			"A login that names no tenant, by a user who has no default one, gets no tenant and none of its roles.", kilo, check.World).GuardsAccess()
		for _, f := range v2.BothFormats {
			rule.It(f.String(), func(c *check.C) {
				expectScope(c, logInWith(c, f, accountLogin(c)), c.Account(), v2.NoTenant)
			})
		}

		rule = s.Must("openstack-v2.login.non-ascii",
			"Names and passwords outside ASCII work, raw or escaped, and the names come back intact.", kilo, check.World)
		for _, spelling := range check.Spellings {
			for _, f := range v2.BothFormats {
				rule.It(spelling.Name+", "+f.String(), func(c *check.C) {
					user, tenant := c.User(check.UnicodeUser), c.Project(check.UnicodeProject)
					login := v2.AsUser(user).ToNamed(tenant, usableNaming(c, v2.ByName))
					body := func(format check.Format) string { return spelling.Apply(login.Body(format), format) }

					t := expectIssued(c.Send(loginRequestWithBody(c, f, body)))

					expectScope(c, expectUser(t, user), user, tenant)
				})
			}
		}

		rule = s.Must("openstack-v2.login.default-tenant",
			"A user's default tenant, where a login names none, gives only the roles that the user has there.", kilo, check.World).GuardsAccess()
		rule.It("with a role", func(c *check.C) { expectDefaultTenantOrNone(c, c.User(check.DefaultProjectUser)) })
		rule.It("with no role", func(c *check.C) { expectDefaultTenantOrNone(c, c.User(check.NoRoleOnDefaultUser)) })
	})

	s.Describe("the tenant fields of a login", func() {
		rule := s.Must("openstack-v2.login.id-and-name",
			"A login with both tenantId and tenantName is refused with 400, or goes by the name.", kilo, check.World)
		for _, f := range v2.BothFormats {
			rule.It(f.String(), func(c *check.C) {
				c.Assuming(bothNamingsWork)
				logInWith(c, f, scopedLogin(c))
				mixed := check.Project{ID: c.Project(check.Beta).ID, Name: c.AccountProject().Name}

				reply := c.Send(loginRequest(c, f, accountLogin(c).ToNamed(mixed, v2.ByBoth)))

				if reply.IsFault() {
					v2.ExpectRefused(reply, http.StatusBadRequest)
				} else {
					expectScope(c, expectIssued(reply), c.Account(), c.AccountProject())
				}
			})
		}

		rule = s.Should("openstack-v2.login.id-and-name-refused",
			"A login with both tenantId and tenantName is refused with 400.", errorCodes, check.Password, check.AccountProject)
		for _, f := range v2.BothFormats {
			rule.It(f.String(), func(c *check.C) {
				expectAuthRefused(c, f, accountLogin(c).ToNamed(c.AccountProject(), v2.ByBoth), http.StatusBadRequest)
			})
		}

		rule = s.Should("openstack-v2.login.blank-tenant",
			"A tenantId or tenantName that is null or empty counts as absent.", kilo, check.Password, check.AccountProject)
		for _, blank := range v2.BlankTenants {
			rule.It(blank.Name, func(c *check.C) {
				c.Assuming(bothNamingsWork)
				t := expectIssued(c.Send(jsonLoginRequest(blank.Body(accountLogin(c), c.AccountProject()))))
				expectScope(c, t, c.Account(), c.AccountProject())
			})
		}

		rule = s.Should("openstack-v2.login.blank-tenant-alone",
			"A login whose only tenant field is null or empty is unscoped.", kilo, check.World)
		for _, blank := range v2.BlankTenants {
			rule.It(blank.Name, func(c *check.C) {
				t := expectIssued(c.Send(jsonLoginRequest(blank.Body(accountLogin(c), v2.NoTenant))))
				expectScope(c, t, c.Account(), v2.NoTenant)
			})
		}
	})
}

// expectDefaultTenantOrNone allows for servers that know no default tenant, and for those that refuse one with no role.
func expectDefaultTenantOrNone(c *check.C, user check.User) {
	tenant := check.Project{ID: string(user.Entry.DefaultProject)}
	required, allowed := grantedRoles(c, user, tenant)
	reply := c.Send(loginRequest(c, v2.JSON, v2.AsUser(user)))
	if len(required) == 0 && reply.Status == http.StatusUnauthorized {
		return
	}
	t := expectIssued(reply)
	t.JudgedBy(tenantRule, func() { t.ExpectText(v2.TenantPath + ".id").To(BeElementOf("", tenant.ID)) })
	t.JudgedBy(tenantRule, func() { expectNoOtherRoles(t, allowed) })
}
