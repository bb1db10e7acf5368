package openstackv3

import (
	"net/http"
	"strconv"

	. "github.com/onsi/gomega"

	"github.com/keystone-conformance/keystone-conformance/specs/internal/admin"
	"github.com/keystone-conformance/keystone-conformance/specs/internal/check"
	v3 "github.com/keystone-conformance/keystone-conformance/specs/internal/v3"
)

var trustKinds = []struct {
	name          string
	impersonation bool
}{
	{name: "without impersonation"},
	{name: "with impersonation", impersonation: true},
}

func describeTrusts(s *check.Suite) {
	s.Describe("a login with a trust", func() {
		rule := s.May(admin.Trusts, "openstack-v3.trust.login",
			"A trustee gets a token for the trust's project that names the trust. Its user is the trustor with impersonation, and else the trustee.",
			keystone22And27, check.World)
		for _, kind := range trustKinds {
			rule.It(kind.name, func(c *check.C) {
				p := sharedParties(c)
				id := p.sharedTrust(kind.impersonation)
				t := cachedToken(c, p.login(id))
				for _, shown := range []token{t, {Reply: expectValid(c, t.id)}} {
					p.expectTrustShown(shown, id, kind.impersonation)
				}
			})
		}
		rule.It("by token", func(c *check.C) {
			p := sharedParties(c)
			id := p.sharedTrust(false)
			p.expectTrustShown(logIn(c, v3.WithToken(cachedToken(c, passwordLogin(c, p.trustee)).id).ToTrust(id)), id, false)
		})

		s.Should("openstack-v3.trust.malformed", "A scope whose trust is not an object is refused with 400.", keystone22And27, check.World).OfFeature(admin.Trusts).
			Specify(func(c *check.C) {
				expectRefused(c.Send(rawLoginRequest(unscopedLogin(c).JSONWithScope([]byte(`{"OS-TRUST:trust":""}`)))), http.StatusBadRequest)
			})

		rule = s.May(admin.Trusts, "openstack-v3.trust.roles",
			"A trust's token has the delegated roles and those that they imply, and no other of the trustor's or the trustee's.", keystone22And27, check.World).GuardsAccess()
		for _, kind := range trustKinds {
			rule.It(kind.name, func(c *check.C) {
				p := sharedParties(c)
				expectRolesKept(c, p.token(p.sharedTrust(kind.impersonation)).Reply, p.delegated)
			})
		}
		rule.It("implied roles", func(c *check.C) {
			c.NeedFeature(impliedRoles)
			p := sharedParties(c)
			trust := p.trust()
			trust.Roles = admin.RoleRefs(c.Role(check.LeadRole))
			expectRolesKept(c, p.token(p.create(trust)).Reply, c.Role(check.LeadRole), c.Role(check.DeputyRole), c.Role(check.MemberRole))
		})

		rule = s.May(admin.Trusts, "openstack-v3.trust.trustee-only", "Nobody but the trustee can log in with a trust.", keystone22And27, check.World)
		for _, kind := range trustKinds {
			rule.It(kind.name, func(c *check.C) {
				p := sharedParties(c)
				id := p.sharedTrust(kind.impersonation)
				p.token(id)
				expectLoginsRefused(c, loginRefusals, passwordLogin(c, p.trustor).ToTrust(id), unscopedLogin(c).ToTrust(id), tokenLogin(c).ToTrust(id))
			})
		}
	})

	s.Describe("the limits of a trust", func() {
		rule := s.May(admin.Trusts, "openstack-v3.trust.no-rescope",
			"A trust's token cannot be exchanged for another, and a login cannot ask for a trust and another project.", keystone22And27, check.World)
		for _, kind := range trustKinds {
			rule.It(kind.name, func(c *check.C) {
				p := sharedParties(c)
				exchange := v3.WithToken(p.token(p.sharedTrust(kind.impersonation)).id)
				otherTrust := exchange.ToTrust(p.sharedTrust(!kind.impersonation))
				expectLoginsRefused(c, forbiddenOrUnauthorized, exchange, toProject(c, exchange, p.project), toProject(c, exchange, p.otherProject), otherTrust)
			})
		}
		rule.It("with a project", func(c *check.C) {
			p := sharedParties(c)
			id := p.sharedTrust(true)
			p.token(id)
			both := projectLogin(c, p.trustee, p.otherProject)
			both.Scope.Trust = &v3.Ref{ID: id}
			expectRefused(sendLogin(c, both), http.StatusBadRequest, http.StatusUnauthorized, http.StatusForbidden)
		})

		rule = s.May(admin.Trusts, "openstack-v3.trust.trustors-own",
			"A user can delegate only in their own name, and only a role that they hold on the project.", keystone22And27, check.World)
		rule.It("in another's name", func(c *check.C) {
			p := sharedParties(c)
			p.givingNoToken(cachedToken(c, projectLogin(c, p.trustee, p.project)).id, p.trust(), p.trustee)()
		})
		rule.It("a role that the trustor lacks", func(c *check.C) {
			p := sharedParties(c)
			trust := p.trust()
			trust.Project = p.otherProject.ID
			p.givingNoToken(p.trustorToken(), trust, p.trustee)()
		})

		s.May(admin.Trusts, "openstack-v3.trust.uses",
			"A trust with remaining_uses gives that many tokens, and a refused login uses none of them up.", keystone22And27, check.World).
			Specify(func(c *check.C) {
				p := sharedParties(c)
				p.token(p.sharedTrust(false))
				trust := p.trust()
				trust.RemainingUses = 2
				id := p.create(trust)
				sendLogin(c, passwordLogin(c, p.trustor).ToTrust(id))
				for range trust.RemainingUses {
					logIn(c, p.login(id))
				}
				sendLogin(c, p.login(id)).ExpectStatusOf("a login with a trust that is used up", loginRefusals...)
			})

		s.May(admin.Trusts, "openstack-v3.trust.revoke", "A trust's token can be revoked, and the trust then gives another.", keystone22And27, check.World).
			Specify(func(c *check.C) {
				p := sharedParties(c)
				login := p.login(p.sharedTrust(true))
				subject := check.Given(c, trustLoginRule, func() token { return logIn(c, login) }).id
				c.Given(revocationRule, func() { revoke.expectSuccess(c, validatorToken(c), subject) })
				assumeRevocationWorks(c)
				expectInvalid(c, subject)
				logIn(c, login)
			})

		s.May(admin.Trusts, "openstack-v3.trust.expiry", "An expired trust gives no token.", keystone22And27, check.World).
			Specify(func(c *check.C) { outlastTrust(c).expectLoginRefused() })

		s.Should("openstack-v3.trust.expiry-ends-tokens", "A token ends when its trust expires.", keystone22And27, check.World).OfFeature(admin.Trusts).
			Specify(func(c *check.C) { outlastTrust(c).expectTokenEnded() })
	})
}

func outlastTrust(c *check.C) outlasted {
	p := sharedParties(c)
	p.token(p.sharedTrust(false))
	return outlast(c, expiringTrust)
}

func (p parties) expectTrustShown(t token, id string, impersonation bool) {
	if t.expectProject(p.project); impersonation {
		t.expectUser(p.trustor)
	} else {
		t.expectUser(p.trustee)
	}
	const trust = "token.OS-TRUST:trust"
	t.ExpectText(trust + ".id").To(Equal(id))
	t.ExpectText(trust + ".trustor_user.id").To(Equal(p.trustor.ID))
	t.ExpectText(trust + ".trustee_user.id").To(Equal(p.trustee.ID))
	t.ExpectText(trust + ".impersonation").To(Equal(strconv.FormatBool(impersonation)))
}
