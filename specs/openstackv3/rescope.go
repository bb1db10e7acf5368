package openstackv3

import (
	"net/http"
	"time"

	. "github.com/onsi/gomega"

	"github.com/keystone-conformance/keystone-conformance/specs/internal/check"
	v3 "github.com/keystone-conformance/keystone-conformance/specs/internal/v3"
)

func describeRescoping(s *check.Suite) {
	s.Describe("a login with a token", func() {
		rule := s.Must("openstack-v3.rescope.token-method",
			"A token can be presented in place of a password, for a working token of the same user.",
			document.Section("1.1.1 Request, example 4"), check.Password)
		rule.Specify(func(c *check.C) {
			t := cachedToken(c, tokenLogin(c)).expectUser(c.Account())
			t.JudgedBy(methodsRule, func() { t.Expect("token.methods", t.methods()).To(ContainElement("token")) })
			expectValidatesAsIssued(c, t)
		})

		rule = s.Must("openstack-v3.rescope.new-scope",
			"A token login gets the scope that it asks for, with that scope's roles, and the first token keeps its own.",
			authenticateSection, check.World)
		for _, exchange := range []struct {
			name   string
			from   tokenKind
			to     func(*check.C, v3.Login) v3.Login
			expect func(*check.C, token)
		}{
			{name: "no scope to project", from: noScope, to: toBeta, expect: expectBetaToken},
			{name: "project to project", from: projectScope, to: toBeta, expect: expectBetaToken},
			{name: "domain to project", from: domainScope, to: toBeta, expect: expectBetaToken},
			{name: "project to domain", from: projectScope, to: toOwnDomain, expect: expectOwnDomainToken},
			{name: "project to no scope", from: projectScope, to: asksNoScope.addTo, expect: func(_ *check.C, t token) { t.expectUnscoped() }},
		} {
			rule.It(exchange.name, func(c *check.C) {
				parent := cachedToken(c, exchange.from.login(c))
				login := exchange.to(c, v3.WithToken(parent.id))
				reply := sendLogin(c, login)
				if reply.Status == http.StatusForbidden && exchange.from.name != noScope.name {
					reply.ExpectStatusOf("a login with a scoped token, which Keystone refuses if allow_rescope_scoped_token is false", http.StatusCreated)
				}
				exchange.expect(c, expectIssuedFor(c, login, reply))
				expectSameToken(expectValid(c, parent.id), parent)
			})
		}

		rule = s.Must("openstack-v3.rescope.keeps-expiry",
			"A token obtained with another token expires when that one does.", keystone22, check.Password)
		for _, scope := range scopes {
			rule.It(scope.name, func(c *check.C) {
				parent := unscopedToken(c)
				// A new lifetime can be told from the old one only once the clock has moved.
				c.Pause(parent.Date.Add(2 * time.Second))
				child := logIn(c, withScopeOf(c, v3.WithToken(parent.id), scope))
				expiry := parent.expectExpiry()
				assertion := child.ExpectTime("token.expires_at")
				if child.expires().After(expiry) {
					assertion = assertion.GuardsAccess()
				}
				assertion.To(check.BeSameInstant(expiry))
			})
		}

		rule = s.Must("openstack-v3.rescope.methods",
			"A token obtained with another token lists that token's method and its own.", tempest, check.Password)
		rule.Specify(func(c *check.C) { cachedToken(c, tokenLogin(c)).expectMethods("password", "token") })

		rule = s.Should("openstack-v3.rescope.history",
			"A token obtained with another token ends its audit ids with the first token's.", keystone22, check.Password)
		rule.Specify(func(c *check.C) {
			parent := unscopedToken(c)
			child := cachedToken(c, v3.WithToken(parent.id))
			child.Expect("the number of audit ids", len(child.auditIDs())).To(Equal(2))
			child.Expect("the inherited audit id", child.auditIDs()[1:]).To(Equal(parent.auditIDs()))
			child.Expect("the token's own audit id", child.auditIDs()[:1]).NotTo(Equal(parent.auditIDs()))
		})

		rule = s.Must("openstack-v3.rescope.dead-token",
			"A login with a token that is not valid is refused, with 401 or 404.", authenticateSection, check.Password)
		for _, invalid := range invalidTokens {
			for _, scope := range scopes {
				rule.It(invalid.name+", "+scope.name, func(c *check.C) {
					expectRescopeRefused(c, invalid.token(c), scope)
				})
			}
		}
	})
}

func toBeta(c *check.C, login v3.Login) v3.Login { return toProject(c, login, c.Project(check.Beta)) }

func toOwnDomain(c *check.C, login v3.Login) v3.Login { return withScopeOf(c, login, domainScope) }

func expectBetaToken(c *check.C, t token) {
	beta := c.Project(check.Beta)
	t.expectUser(c.Account()).expectProject(beta).expectRoles(c.GrantedRoles(c.Account(), check.OnProject(beta))...)
	expectCatalog(c, t.Reply, "token.catalog")
	expectValidatesAsIssued(c, t)
}

func expectOwnDomainToken(c *check.C, t token) {
	domain := c.Domain(check.DefaultDomain)
	t.expectUser(c.Account()).expectDomain(domain).expectRoles(c.GrantedRoles(c.Account(), check.OnDomain(domain))...)
	expectCatalog(c, t.Reply, "token.catalog")
	expectValidatesAsIssued(c, t)
}
