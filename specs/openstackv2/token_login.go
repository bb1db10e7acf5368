package openstackv2

import (
	"net/http"
	"time"

	. "github.com/onsi/gomega"

	"github.com/keystone-conformance/keystone-conformance/specs/internal/check"
	v2 "github.com/keystone-conformance/keystone-conformance/specs/internal/v2"
)

var tokenLogin = &check.Feature{Name: "v2-token-login", Absent: func(c *check.C) string {
	reply := c.Send(loginRequest(c, v2.JSON, v2.WithToken(unscopedToken(c))))
	return check.AbsentIf(reply, http.StatusBadRequest, http.StatusNotImplemented)
}}

// tenantChoice is what an exchange says about its tenant.
type tenantChoice struct {
	name  string
	apply func(*check.C, v2.Login) v2.Login
}

var tenantChoices = []tenantChoice{
	{name: "no tenant", apply: func(_ *check.C, login v2.Login) v2.Login { return login }},
	accountTenantNamed(v2.ByID),
	accountTenantNamed(v2.ByName),
}

func accountTenantNamed(naming v2.Naming) tenantChoice {
	return tenantChoice{name: naming.Name, apply: func(c *check.C, login v2.Login) v2.Login {
		c.Need(check.AccountProject)
		return login.ToNamed(c.AccountProject(), usableNaming(c, naming))
	}}
}

func describeTokenLogin(s *check.Suite) {
	s.Describe("a login by token", func() {
		rule := s.May(tokenLogin, "openstack-v2.token-login.tenant",
			"A token, scoped or not, is exchanged for one of the same user, scoped to the tenant asked for.",
			kilo, check.Password, check.AccountProject).GuardsAccess()
		for _, naming := range v2.Namings {
			rule.It(naming.Name, func(c *check.C) {
				source := logIn(c, accountLogin(c))
				for _, tenant := range accountTenants(c) {
					source = expectLoginAccepted(c, v2.JSON, v2.WithToken(source.ID).ToNamed(tenant, usableNaming(c, naming)))

					expectScope(c, expectTenant(expectUser(source, c.Account()), tenant), c.Account(), tenant)
					if c.Has(check.World) && tenant.ID == c.AccountProject().ID {
						expectEndpoints(c, source.Reply, source.Catalog)
					}
				}
			})
		}

		rule = s.May(tokenLogin, "openstack-v2.token-login.same-expiry",
			"The new token expires when the one that it was exchanged for does. A server that hands back a token which the user already holds leaves its expiry alone.",
			kilo, check.Password, check.AccountProject).GuardsAccess()
		for _, choice := range tenantChoices {
			rule.It(choice.name, func(c *check.C) {
				source, held := logIn(c, accountLogin(c)), logIn(c, choice.apply(c, accountLogin(c)))
				c.Pause(held.Date.Add(2 * time.Second))

				exchanged := logIn(c, choice.apply(c, v2.WithToken(source.ID)))

				if exchanged.ID == held.ID { // Keystone 2011.3 keeps one token for each user and tenant
					source = held
				}
				exchanged.ExpectExpires().To(check.BeSameInstant(expiryOf(source)))
			})
		}

		rule = s.May(tokenLogin, "openstack-v2.token-login.closed-tenant",
			"An exchange for an unknown tenant, or one on which the user has no role, is refused with 401, and for a disabled one with 401 or 403.",
			kilo, check.Password)
		for _, naming := range v2.Namings {
			rule.It("unknown tenant, "+naming.Name, func(c *check.C) {
				expectExchangeRefused(c, exchangeLogin(c).ToNamed(v2.UnknownTenant(), usableNaming(c, naming)), http.StatusUnauthorized)
			})
			rule.It("no role, "+naming.Name, func(c *check.C) {
				c.Need(check.World)
				expectExchangeRefused(c, exchangeLogin(c).ToNamed(c.Project(check.ForeignProject), usableNaming(c, naming)), http.StatusUnauthorized)
			})
			rule.It("disabled tenant, "+naming.Name, func(c *check.C) {
				c.Need(check.World)
				exchange := exchangeLogin(c).ToNamed(c.Project(check.DisabledProject), usableNaming(c, naming))
				expectExchangeRefused(c, exchange, http.StatusUnauthorized, http.StatusForbidden)
			})
		}

		rule = s.May(tokenLogin, "openstack-v2.token-login.dead-token",
			"A token that was never issued is refused, with 401 or 404.", kilo, check.Password)
		for _, forged := range forgedTokens {
			for _, choice := range tenantChoices {
				rule.It(forged.name+", "+choice.name, func(c *check.C) {
					expectExchangeRefused(c, choice.apply(c, v2.WithToken(forged.token(c))), http.StatusUnauthorized, http.StatusNotFound)
				})
			}
		}

		s.May(auditing, "openstack-v2.token-login.audit-chain",
			"An exchanged token has an audit id of its own, followed by that of the login which began the chain.", kilo, check.Password).
			Specify(func(c *check.C) {
				c.NeedFeature(tokenLogin)
				t := logIn(c, accountLogin(c))
				first := auditIDs(t)
				t.Expect(auditIDsPath, first).To(HaveLen(1))

				for range 2 {
					source := auditIDs(t)[0]
					t = logIn(c, v2.WithToken(t.ID))
					t.Expect(auditIDsPath, auditIDs(t)).To(check.Be("a new id, and then "+first[0], HaveExactElements(Not(Equal(source)), first[0])))
				}
			})

		s.May(tokenLogin, "openstack-v2.token-login.no-id",
			"A token without an id is refused with 400.", kilo, check.Password).
			Specify(func(c *check.C) {
				expectExchangeRefused(c, v2.WithToken("").Without("id"), http.StatusBadRequest)
			})
	})
}

// exchangeLogin presents an unscoped token of the account.
func exchangeLogin(c *check.C) v2.Login { return v2.WithToken(unscopedToken(c)) }

func expectExchangeRefused(c *check.C, exchange v2.Login, statuses ...int) {
	logIn(c, exchangeLogin(c))
	v2.ExpectRefused(c.Send(loginRequest(c, v2.JSON, exchange)), statuses...)
}
