package openstackv3

import (
	"net/http"
	"time"

	. "github.com/onsi/gomega"

	"github.com/keystone-conformance/keystone-conformance/specs/internal/check"
	v3 "github.com/keystone-conformance/keystone-conformance/specs/internal/v3"
)

func tokenLoginRules(s *check.Suite) {
	s.Must("openstack-v3.rescope.token-method",
		"A token can be presented in place of a password, for a working token of the same user.",
		document.Section("1.1.1 Request, example 4"), check.Password).
		Specify(func(c *check.C) {
			t := logIn(c, v3.WithToken(parentToken(c).id)).expectUser(c.Account())
			t.Expect("token.methods", texts(t.All("token.methods"))).To(ContainElement("token"))
			expectValidates(c, t)
		})

	s.Must("openstack-v3.rescope.new-scope",
		"A token login gets the scope that it asks for, with that scope's roles, and the first token keeps its own.",
		authenticateSection, check.World).
		It("no scope to project", rescope(noScope, toBeta)).
		It("project to project", rescope(projectScope, toBeta)).
		It("domain to project", rescope(domainScope, toBeta)).
		It("project to domain", rescope(projectScope, func(c *check.C, login v3.Login) {
			domain := c.Domain(check.DefaultDomain)
			t := logIn(c, login.ToDomain(domain)).expectUser(c.Account()).expectDomain(domain)
			t.expectRoles(c.GrantedRoles(c.Account(), check.OnDomain(domain))...)
			expectCatalog(c, t.Reply, "token.catalog")
			expectValidates(c, t)
		})).
		It("project to no scope", rescope(projectScope, func(c *check.C, login v3.Login) {
			logIn(c, login).expectUnscoped()
		}))

	check.Each(s.Must("openstack-v3.rescope.keeps-expiry",
		"A token obtained with another token expires when that one does.", keystone22, check.Password),
		scopes, func(c *check.C, s scope) {
			parent := parentToken(c)
			// A fresh lifetime can be told from the old one only once the clock has moved.
			c.Pause(parent.Date.Add(2 * time.Second))
			logIn(c, inScope(c, v3.WithToken(parent.id), s)).ExpectTime("token.expires_at").To(check.BeSameInstant(parent.expires()))
		})

	s.Should("openstack-v3.rescope.history",
		"A token obtained with another token lists both methods, and ends its audit ids with the first token's.", keystone22, check.Password).
		Specify(func(c *check.C) {
			parent := parentToken(c)
			child := logIn(c, v3.WithToken(parent.id)).expectMethods("password", "token")
			child.Expect("the number of audit ids", len(auditIDs(child))).To(Equal(2))
			child.Expect("the inherited audit id", auditIDs(child)[1:]).To(Equal(auditIDs(parent)))
			child.Expect("the token's own audit id", auditIDs(child)[:1]).NotTo(Equal(auditIDs(parent)))
		})

	check.Cross(s.Must("openstack-v3.rescope.dead-token",
		"A login with a token that is not valid is refused, with 401 or 404.", authenticateSection, check.Password),
		deadTokens, scopes, func(c *check.C, dead deadToken, s scope) {
			refuseExchange(c, dead.Value(c), s)
		})
}

func refuseExchange(c *check.C, dead check.Token, s scope) {
	live := parentToken(c).id
	refuse(c, inScope(c, v3.WithToken(live), s), inScope(c, v3.WithToken(dead), s), http.StatusUnauthorized, http.StatusNotFound)
}

// parentToken is unscoped where the account allows, since a deployment may forbid exchanging a scoped token.
func parentToken(c *check.C) token { return shared(c, v3.AsUser(c.Account())) }

func rescope(from scope, exchange func(*check.C, v3.Login)) func(*check.C) {
	return func(c *check.C) {
		parent := shared(c, from.Value(c))
		exchange(c, v3.WithToken(parent.id))
		expectSameToken(get.succeed(c, examiner(c), parent.id), parent)
	}
}

func toBeta(c *check.C, login v3.Login) {
	beta := c.Project(check.Beta)
	t := logIn(c, login.ToProject(beta)).expectUser(c.Account()).expectProject(beta)
	t.expectRoles(c.GrantedRoles(c.Account(), check.OnProject(beta))...)
	expectCatalog(c, t.Reply, "token.catalog")
	expectValidates(c, t)
}
