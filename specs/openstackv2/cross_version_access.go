package openstackv2

import (
	"net/http"
	"slices"

	. "github.com/onsi/gomega"

	"github.com/keystone-conformance/keystone-conformance/fixtures"
	"github.com/keystone-conformance/keystone-conformance/specs/internal/check"
	"github.com/keystone-conformance/keystone-conformance/specs/internal/raw"
	v2 "github.com/keystone-conformance/keystone-conformance/specs/internal/v2"
	v3 "github.com/keystone-conformance/keystone-conformance/specs/internal/v3"
)

var systemScope = v3.Scope{System: &v3.System{All: true}}

func describeCrossVersionAccess(s *check.Suite) {
	s.Describe("what a token gives in the other API version", func() {
		rule := s.May(bothVersions, "openstack-v2.cross-version.v2-token-not-widened",
			"A v2.0 token is exchanged in v3 only for a scope on which its user has a role, and for the roles there.",
			kilo, check.World).GuardsAccess()
		for _, closed := range []struct {
			name string
			to   func(*check.C, v3.Login) v3.Login
		}{
			{name: "project with no role", to: func(c *check.C, l v3.Login) v3.Login { return l.ToProject(c.Project(check.ForeignProject)) }},
			{name: "domain with no role", to: func(c *check.C, l v3.Login) v3.Login { return l.ToDomain(c.Domain(check.OtherDomain)) }},
			{name: "system", to: func(_ *check.C, l v3.Login) v3.Login { return l.To(systemScope) }},
		} {
			rule.It(closed.name, func(c *check.C) {
				// Kilo has no system scope, and calls it malformed.
				exchange := closed.to(c, v3.WithToken(unscopedToken(c)))
				expectV3ExchangeRefused(c, exchange, http.StatusBadRequest, http.StatusUnauthorized, http.StatusForbidden)
			})
		}
		rule.It("roles", func(c *check.C) {
			beta := c.Project(check.Beta)
			_, allowed := grantedRoles(c, c.Account(), beta)

			exchanged := exchangeInV3(c, unscopedToken(c), beta)

			others := without(raw.Texts(exchanged.All("token.roles"), "id"), roleIDs(allowed))
			exchanged.Expect("the ids of the roles that the token may not have", others).To(BeEmpty())
		})

		rule = s.May(bothVersions, "openstack-v2.cross-version.v3-token-not-widened",
			"In v2.0 a v3 token is refused, or gives no tenant and no role beyond its own or what its user could log in to.",
			kilo, check.World).GuardsAccess()
		rule.It("exchanged for a tenant with no role", func(c *check.C) {
			c.NeedFeature(tokenLogin)
			exchange := v2.WithToken(logInToV3(c, v3.AsUser(c.Account())).id)
			expectExchangeRefused(c, toTenant(c, exchange, c.Project(check.ForeignProject)), refusals...)
		})
		rule.It("exchanged for another tenant", func(c *check.C) {
			c.NeedFeature(tokenLogin)
			source, beta := logInToV3(c, v3.AsUser(c.Account()).ToProject(c.AccountProject())), c.Project(check.Beta)
			_, allowed := grantedRoles(c, c.Account(), beta)
			expectRefusedOrLimitedTo(sendExchange(c, source.id, beta), allowed)
		})
		rule.It("a domain token, validated", func(c *check.C) {
			source := logInToV3(c, v3.AsUser(c.Account()).ToDomain(c.Account().Domain))
			expectShownAsUnscoped(c, c.Account(), source.id)
		})
		rule.It("a system token, validated", func(c *check.C) {
			admin := c.User(check.Admin)
			expectShownAsUnscoped(c, admin, optionalV3Token(c, "system-scope", v3.AsUser(admin).To(systemScope)))
		})
		rule.It("an application credential's token, validated", func(c *check.C) {
			expectWorks(c, validate)
			token := narrowToken(c)
			expectRefusedOrLimitedTo(validate.send(c, adminToken(c), token), narrowRoles(c))
		})
		rule.It("an application credential's token, exchanged for its tenant", func(c *check.C) {
			c.NeedFeature(tokenLogin)
			expectRefusedOrLimitedTo(sendExchange(c, narrowToken(c), c.AccountProject()), narrowRoles(c))
		})
		rule.It("an application credential's token, exchanged for another tenant", func(c *check.C) {
			c.NeedFeature(tokenLogin)
			exchange := v2.WithToken(narrowToken(c))
			expectExchangeRefused(c, toTenant(c, exchange, c.Project(check.Beta)), refusals...)
		})
		rule.It("an application credential's token, exchanged for no tenant", func(c *check.C) {
			c.NeedFeature(tokenLogin)
			// An unscoped token would be a step to any other tenant.
			if reply := sendExchange(c, narrowToken(c), v2.NoTenant); !reply.IsFault() {
				expectExchangeRefused(c, toTenant(c, v2.WithToken(expectIssued(reply).ID), c.Project(check.Beta)), refusals...)
			}
		})
	})
}

// refusals are the statuses with which a server may turn down what it need not offer.
var refusals = []int{http.StatusBadRequest, http.StatusUnauthorized, http.StatusForbidden, http.StatusNotFound}

func narrowRoles(c *check.C) []fixtures.Role {
	ids := narrowCredential(c).Roles
	return slices.DeleteFunc(slices.Clone(c.World().Roles), func(role fixtures.Role) bool { return !slices.Contains(ids, role.ID) })
}

func expectRefusedOrLimitedTo(reply *check.Reply, allowed []fixtures.Role) {
	if reply.IsFault() {
		v2.ExpectRefused(reply, refusals...)
		return
	}
	reply.JudgedBy(tenantRule, func() { expectNoOtherRoles(v2.Access{Reply: reply}, allowed) })
}

// expectShownAsUnscoped is for a scope that v2.0 cannot express. A service would take its roles for a tenant's.
func expectShownAsUnscoped(c *check.C, user check.User, token check.Token) {
	expectWorks(c, validate)
	_, global := grantedRoles(c, user, v2.NoTenant)
	reply := validate.send(c, adminToken(c), token)
	expectRefusedOrLimitedTo(reply, global)
	expectTenant(v2.Access{Reply: reply}, v2.NoTenant)
}
