package hpv2

import (
	"net/http"

	. "github.com/onsi/gomega"

	"github.com/keystone-conformance/keystone-conformance/specs/internal/check"
	"github.com/keystone-conformance/keystone-conformance/specs/internal/hp"
	v2 "github.com/keystone-conformance/keystone-conformance/specs/internal/v2"
)

// direction is the scope that a token has, and the one that it is re-scoped to.
type direction struct {
	name     string
	from, to tenant
}

var (
	toTenant       = direction{"unscoped to a tenant", unscoped, scoped}
	betweenTenants = direction{"one tenant to another", scoped, worldTenant("", check.Beta)}
	toUnscoped     = direction{"a tenant to unscoped", scoped, unscoped}

	directions = []direction{toTenant, betweenTenants, toUnscoped}
)

func (d direction) source(c *check.C, user check.User) answer {
	return logIn(c, byPassword.login(c, user).To(d.from.project(c)))
}

// target is the token that a login to the direction's end returns.
func (d direction) target(c *check.C, user check.User) answer {
	return logIn(c, byPassword.login(c, user).To(d.to.project(c)))
}

func (d direction) rescope(c *check.C, f v2.Formats, source answer) answer {
	return expectIssued(c, loginRequest(f, withToken(c, source.ID).To(d.to.project(c))))
}

func (d direction) expectRescoped(c *check.C, naming v2.Naming, f v2.Formats) {
	project := d.to.project(c)
	expectLogin(c, f, withToken(c, d.source(c, c.Account()).ID).ToNamed(project, naming), project)
}

func describeRescope(s *check.Suite) {
	s.Describe("a re-scope", func() {
		rule := s.Must("hp-v2.rescope.to-tenant",
			"An unscoped token gets one for a tenant of its user, named by id or by name.", rescopeSection, check.Password, check.AccountProject)
		for _, naming := range v2.Namings {
			for _, f := range v2.AllFormats {
				rule.It(naming.Name+", "+f.String(), func(c *check.C) { toTenant.expectRescoped(c, naming, f) })
			}
		}

		rule = s.Must("hp-v2.rescope.between-tenants",
			"A scoped token gets one for another tenant of its user, with that tenant's roles.", rescopeSection, check.World)
		for _, naming := range v2.Namings {
			for _, f := range v2.AllFormats {
				rule.It(naming.Name+", "+f.String(), func(c *check.C) { betweenTenants.expectRescoped(c, naming, f) })
			}
		}

		rule = s.Must("hp-v2.rescope.to-unscoped",
			"A scoped token, sent with no tenant, gets an unscoped one.", rescopeSection, check.Password, check.AccountProject)
		for _, f := range v2.AllFormats {
			rule.It(f.String(), func(c *check.C) { toUnscoped.expectRescoped(c, v2.ByID, f) })
		}

		rule = s.Must("hp-v2.rescope.source-unchanged",
			"The token that was sent keeps its id, scope and expiry.", rescopeSection, check.World)
		for _, d := range directions {
			for _, f := range v2.BothFormats {
				rule.It(d.name+", "+f.String(), func(c *check.C) {
					source := d.source(c, c.Account())
					expectUnchangedBy(c, source.ID, func() { d.rescope(c, f, source).ExpectID().NotTo(Equal(source.ID)) })
				})
			}
		}

		rule = s.Must("hp-v2.rescope.live-token",
			"If the user has a live token for the scope asked for, that one is returned.", rescopeSection, check.World)
		for _, d := range directions {
			for _, f := range v2.BothFormats {
				rule.It(d.name+", "+f.String(), func(c *check.C) {
					source := d.source(c, c.Account())
					live, t := inOneLease(func() (answer, answer) { return d.target(c, c.Account()), d.rescope(c, f, source) })
					t.ExpectID().To(Equal(live.ID))
					expectValidAsIssued(c, t)
				})
			}
		}

		rule = s.Must("hp-v2.rescope.new-token",
			"If the user has none, a working token is made, and the next re-scope returns it again.", rescopeSection, check.World, check.Clock)
		for _, d := range directions {
			for _, f := range v2.BothFormats {
				rule.It(d.name+", "+f.String(), func(c *check.C) {
					user := hp.Waiter(c)
					old := d.target(c, user)
					waitForExpiry(c, old)
					source := d.source(c, user)
					t := expectToken(c, d.rescope(c, f, source), user, d.to.project(c))
					t.ExpectID().NotTo(BeElementOf(old.ID, source.ID))
					t.ExpectExpires().To(check.Be("that of the token sent, or one lifetime from now",
						Or(check.BeSameInstant(source.Expires()), hp.BeFullLifetime(c, t.Reply))))
					expectValidAsIssued(c, t)
					d.rescope(c, f, source).ExpectID().To(Equal(t.ID))
				})
			}
		}

		rule = s.Must("hp-v2.rescope.not-revoked",
			"If the user's token for that scope has been revoked, a working one is made, and the revoked one stays dead.", rescopeSection, check.World).
			GuardsAccess()
		for _, d := range directions {
			rule.It(d.name, func(c *check.C) {
				dead := revokedToken(c, accountLogin(c).To(d.to.project(c)))
				t := d.rescope(c, v2.JSON, d.source(c, c.Account()))
				t.ExpectID().NotTo(Equal(dead))
				validate.expectValid(c, t.ID)
				validate.expectRefused(c, dead, http.StatusNotFound)
			})
		}

		rule = s.Must("hp-v2.rescope.own-scope",
			"A token sent with its own scope comes back with the same id and expiry.", rescopeSection, check.Password, check.AccountProject)
		for _, scope := range scopes {
			for _, f := range v2.BothFormats {
				rule.It(scope.name+", "+f.String(), func(c *check.C) {
					stay := direction{from: scope, to: scope}
					source := stay.source(c, c.Account())
					expectUnchangedBy(c, source.ID, func() { stay.rescope(c, f, source).expectSameToken(source).ExpectID().To(Equal(source.ID)) })
				})
			}
		}
	})
}
