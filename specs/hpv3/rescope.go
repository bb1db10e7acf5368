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

// direction is a change of scope.
type direction struct{ from, to scopeChoice }

func (d direction) String() string { return d.from.name + " to " + d.to.name }

var directions = []direction{
	{noScope, projectScope}, {projectScope, secondProjectScope}, {projectScope, noScope},
	{noScope, domainScope}, {domainScope, projectScope},
}

func describeRescope(s *check.Suite) {
	s.Describe("a re-scope", func() {
		rule := s.Must("hp-v3.rescope.new-scope",
			"A token of any scope gets a working token with the scope asked for, or none, and that scope's roles and catalog.",
			rescopeSection, check.Password, check.SharedRevoke)
		for _, d := range directions {
			for _, f := range v2.BothFormats {
				rule.It(d.String()+", "+f.String(), func(c *check.C) {
					want := d.to.resolve(c)
					logInWith(c, f, want.on(c, v3.WithToken(logInTo(c, d.from).id))).expectAccountToken(c, want).expectUsable(c)
				})
			}
		}

		rule = s.Must("hp-v3.rescope.by-name",
			"A re-scope may name the project, with its domain.", rescopeSection, check.AccountProject)
		for _, f := range v2.AllFormats {
			rule.It(f.String(), func(c *check.C) {
				logInWith(c, f, byToken.login(c).ToProjectNamed(c.AccountProject(), v3.ByNameAndDomainID)).expectScope(tokenScope{project: c.AccountProject()})
			})
		}

		rule = s.Should("hp-v3.rescope.plural-method",
			"The method may be spelled \"tokens\", as in two of the examples.", rescopeSection)
		for _, f := range v2.BothFormats {
			rule.It(f.String(), func(c *check.C) {
				login := byToken.login(c)
				login.Identity.Methods = []string{"tokens"}
				logInWith(c, f, login).expectUser(c.Account()).expectScope(tokenScope{})
			})
		}

		rule = s.Must("hp-v3.rescope.keeps-expiry",
			"A re-scope neither extends nor shortens the life of the token that was presented.",
			rescopeSection, check.Password, check.SharedRevoke, check.Clock)
		for _, d := range []direction{{noScope, projectScope}, {projectScope, projectScope}} {
			for _, f := range v2.BothFormats {
				rule.It(d.String()+", "+f.String(), func(c *check.C) {
					source := logInUserTo(c, hp.Waiter(c), d.from)
					expires := source.trustedExpiry()
					c.Wait((hp.Lifetime(c) / 3).Truncate(time.Second))
					if t := logInWith(c, f, d.to.resolve(c).on(c, v3.WithToken(source.id))); t.id == source.id {
						t.ExpectTime(expiresPath).To(check.BeSameInstant(expires))
					}
					expectValidToTheEnd(c, source.id, expires)
				})
			}
		}

		rule = s.Must("hp-v3.rescope.no-later-expiry",
			"A token that a re-scope creates expires no later than the token that was presented.", rescopeSection, check.World).GuardsAccess()
		for _, d := range directions {
			rule.It(d.String(), func(c *check.C) {
				revoke(c, logInTo(c, d.to).id) // so that the server has no token to hand out again
				source := logInTo(c, d.from)
				expires := source.trustedExpiry()
				hp.Pause(c)

				t := logIn(c, d.to.resolve(c).on(c, v3.WithToken(source.id)))
				t.ExpectTime(expiresPath).To(check.Be("no later than "+expires.UTC().Format(time.RFC3339Nano), BeTemporally("<", expires.Add(time.Second))))
			})
		}

		s.Must("hp-v3.rescope.ends-with-source",
			"A token that a re-scope creates is refused once the token that was presented has expired.", rescopeSection, check.World, check.Clock).
			Specify(func(c *check.C) {
				user := hp.Waiter(c)
				revoke(c, logInUserTo(c, user, projectScope).id)
				source := logInUserTo(c, user, noScope)
				expires := source.trustedExpiry()
				c.Wait(hp.Margin(c))
				t := logIn(c, toProject(c, v3.WithToken(source.id), c.AccountProject()))

				c.WaitPast(expires)
				expectInvalid(c, t.id)
			})

		rule = s.Must("hp-v3.rescope.refusal-spares-token",
			"A token still works after a re-scope has been refused.", rescopeSection, check.World)
		for _, f := range v2.BothFormats {
			rule.It(f.String(), func(c *check.C) {
				t := logInTo(c, projectScope)
				send(c, loginRequest(f, toProject(c, v3.WithToken(t.id), c.Project(check.ForeignProject)))).expectRefused(http.StatusUnauthorized)
				expectValid(c, t.id)
			})
		}

		rule = s.Must("hp-v3.rescope.dead-token",
			"A token that is unknown, revoked or expired is refused, with 401 or 404.", rescopeSection)
		for _, dead := range deadTokens {
			for _, scope := range scopes {
				for _, f := range v2.BothFormats {
					rule.It(dead.name+", "+scope.name+", "+f.String(), func(c *check.C) {
						want := scope.resolve(c)
						login := want.on(c, v3.WithToken(dead.token(c)))
						logInTo(c, scope) // a live token, which a careless server would hand out
						expectLoginRefused(c, f, want.on(c, byToken.login(c)), login, http.StatusUnauthorized, http.StatusNotFound)
					}, dead.needs...)
				}
			}
		}

		rule = s.Must("hp-v3.rescope.disabled-user",
			"The token of a disabled user is refused with 403, until the user is enabled again.", rescopeSection, check.World, check.Disabling)
		for _, f := range v2.BothFormats {
			rule.It(f.String(), func(c *check.C) {
				id := tokenAfterDisabling(c, func(id check.Token) {
					send(c, loginRequest(f, toProject(c, v3.WithToken(id), c.AccountProject()))).expectRefused(http.StatusForbidden)
				})
				logInWith(c, f, toProject(c, v3.WithToken(id), c.AccountProject()))
			})
		}
	})
}

// expectUsable allows for a server that hands out a token it already had, which may be about to expire.
func (t answer) expectUsable(c *check.C) {
	const moment = 5 * time.Second
	t.JudgedBy(lifetimeRule, func() {
		t.ExpectTime(expiresPath).To(BeTemporally(">=", t.Date.Add(-time.Second)))
		t.ExpectTime(expiresPath).To(BeTemporally("<=", t.Date.Add(hp.Lifetime(c)+time.Minute)))
	})
	if t.expires().After(t.Date.Add(moment)) {
		expectKnown(c, t.id)
	}
}
