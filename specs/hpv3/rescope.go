package hpv3

import (
	"net/http"
	"time"

	. "github.com/onsi/gomega"

	"github.com/keystone-conformance/keystone-conformance/specs/internal/check"
	"github.com/keystone-conformance/keystone-conformance/specs/internal/hp"
	v2 "github.com/keystone-conformance/keystone-conformance/specs/internal/v2"
	v3 "github.com/keystone-conformance/keystone-conformance/specs/internal/v3"
)

// move is a change of scope.
type move struct{ from, to scope }

func (m move) String() string { return m.from.Name + " to " + m.to.Name }

var moves = []move{
	{noScope, projectScope}, {projectScope, secondProjectScope}, {projectScope, noScope},
	{noScope, domainScope}, {domainScope, projectScope},
}

func rescopeRules(s *check.Suite) {
	check.Cross(s.Must("hp-v3.rescope.new-scope",
		"A token of any scope gets a working token with the scope asked for, or none, and that scope's roles and catalog.",
		rescopeSection, check.Password, check.SharedRevoke),
		moves, v2.BothFormats, func(c *check.C, m move, f v2.Formats) {
			g := m.to.Value(c)
			logInBy(c, f, g.ask(v3.WithToken(logInTo(c, m.from).id))).expectWhole(c, g).expectUsable(c)
		})

	check.Each(s.Must("hp-v3.rescope.by-name",
		"A re-scope may name the project, with its domain.", rescopeSection, check.AccountProject),
		v2.AllFormats, func(c *check.C, f v2.Formats) {
			logInBy(c, f, byToken.Value(c).ToProjectNamed(c.AccountProject(), v3.ByNameAndDomainID)).expectScope(grant{project: c.AccountProject()})
		})

	check.Each(s.Should("hp-v3.rescope.plural-method",
		"The method may be spelled \"tokens\", as in two of the examples.", rescopeSection),
		v2.BothFormats, func(c *check.C, f v2.Formats) {
			login := byToken.Value(c)
			login.Identity.Methods = []string{"tokens"}
			logInBy(c, f, login).expectUser(c.Account()).expectScope(grant{})
		})

	check.Cross(s.Must("hp-v3.rescope.keeps-expiry",
		"A re-scope neither extends nor shortens the life of the token that was presented.",
		rescopeSection, check.Password, check.SharedRevoke, check.Clock),
		[]move{{noScope, projectScope}, {projectScope, projectScope}}, v2.BothFormats, func(c *check.C, m move, f v2.Formats) {
			source := logInTo(c, m.from)
			c.Wait((hp.Lifetime(c) / 3).Truncate(time.Second))
			if t := logInBy(c, f, m.to.Value(c).ask(v3.WithToken(source.id))); t.id == source.id {
				t.ExpectTime("token.expires_at").To(check.BeSameInstant(source.expires()))
			}
			c.WaitUntilNear(source.expires())
			expectAlive(c, source.id)
			c.WaitPast(source.expires())
			expectDead(c, source.id)
		})

	check.Each(s.Must("hp-v3.rescope.refusal-spares-token",
		"A token still works after a re-scope has been refused.", rescopeSection, check.World),
		v2.BothFormats, func(c *check.C, f v2.Formats) {
			t := logInTo(c, projectScope)
			expectRefused(c.Send(post(f, v3.WithToken(t.id).ToProject(c.Project(check.ForeignProject)))), http.StatusUnauthorized)
			expectAlive(c, t.id)
		})

	check.Cross3(s.Must("hp-v3.rescope.dead-token",
		"A token that is unknown, revoked or expired is refused, with 401 or 404.", rescopeSection),
		deadTokens, scopes, v2.BothFormats, func(c *check.C, dead deadToken, s scope, f v2.Formats) {
			g := s.Value(c)
			login := g.ask(v3.WithToken(dead.Value(c)))
			logInTo(c, s) // a live token, which a careless server would hand out
			refuse(c, f, g.ask(byToken.Value(c)), login, http.StatusUnauthorized, http.StatusNotFound)
		})

	check.Each(s.Must("hp-v3.rescope.disabled-user",
		"The token of a disabled user is refused with 403, until the user is enabled again.", rescopeSection, check.World, check.Disabling),
		v2.BothFormats, func(c *check.C, f v2.Formats) {
			id := whileDisabled(c, func(id check.Token) {
				expectRefused(c.Send(post(f, v3.WithToken(id).ToProject(c.AccountProject()))), http.StatusForbidden)
			})
			logInBy(c, f, v3.WithToken(id).ToProject(c.AccountProject()))
		})
}

// expectUsable allows for a server that hands out a token it already had, which may be about to expire.
func (t token) expectUsable(c *check.C) {
	const moment = 5 * time.Second
	t.ExpectTime("token.expires_at").To(BeTemporally(">=", t.Date.Add(-time.Second)))
	t.ExpectTime("token.expires_at").To(BeTemporally("<=", t.Date.Add(hp.Lifetime(c)+time.Minute)))
	if t.expires().After(t.Date.Add(moment)) {
		expectAlive(c, t.id)
	}
}
