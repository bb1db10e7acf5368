package openstackv3

import (
	"net/http"
	"time"

	"github.com/keystone-conformance/keystone-conformance/specs/internal/admin"
	"github.com/keystone-conformance/keystone-conformance/specs/internal/check"
	v3 "github.com/keystone-conformance/keystone-conformance/specs/internal/v3"
)

var redelegation = &check.Feature{Name: "trust-redelegation", TriedThrough: admin.Feature, Absent: func(c *check.C) string {
	c.NeedFeature(admin.Trusts)
	return check.AbsentIf(sharedChain(c).passedOn, http.StatusBadRequest, http.StatusForbidden, http.StatusNotImplemented)
}}

func describeRedelegation(s *check.Suite) {
	s.Describe("a trust that is passed on", func() {
		s.May(redelegation, "openstack-v3.trust.redelegation",
			"Where a trust allows it, its trustee can delegate some of its roles again, and the second trustee's token has only those.", keystone22And27, check.World).
			SpecifyAfter(func(c *check.C) func() {
				ch := sharedChain(c)
				return validateForRoles(c, cachedToken(c, ch.lastLogin()).expectProject(ch.project).Reply, ch.delegated)
			})

		rule := s.May(redelegation, "openstack-v3.trust.redelegation-limits",
			"A trust is passed on only as often as it allows, and never with another role, a later expiry, or impersonation that it lacks.", keystone22And27, check.World)
		rule.ItAfter("not allowed", func(c *check.C) func() {
			ch := sharedChain(c)
			return ch.givingNoToken(ch.token(ch.sharedTrust(true)).id, ch.secondTrust(), ch.last)
		})
		rule.ItAfter("a count of zero", func(c *check.C) func() {
			ch := sharedChain(c)
			first := ch.firstTrust()
			first.RedelegationCount = new(0)
			return ch.givingNoToken(ch.token(ch.create(first)).id, ch.secondTrust(), ch.last)
		})
		rule.ItAfter("not allowed by the second trust", func(c *check.C) func() {
			ch := sharedChain(c)
			back := ch.secondTrust()
			back.Trustee = ch.trustee.ID
			return ch.givingNoToken(check.Given(c, redelegationRule, func() token { return cachedToken(c, ch.lastLogin()) }).id, back, ch.trustee)
		})
		rule.ItAfter("another role", func(c *check.C) func() {
			ch := sharedChain(c)
			wider := ch.secondTrust()
			wider.Roles = admin.RoleRefs(ch.delegated, ch.withheld)
			return ch.givingNoToken(ch.token(ch.firstID).id, wider, ch.last)
		})
		rule.ItAfter("a later expiry", func(c *check.C) func() {
			ch := sharedChain(c)
			first := ch.firstTrust()
			first.Expires = ch.token(ch.firstID).Date.AddDate(0, 0, 1)
			longer := ch.secondTrust()
			longer.Expires = first.Expires.Add(time.Hour)
			return ch.givingNoToken(ch.token(ch.create(first)).id, longer, ch.last)
		})
		rule.ItAfter("impersonation", func(c *check.C) func() {
			ch := sharedChain(c)
			first := ch.firstTrust()
			first.Impersonation, first.Roles = false, admin.RoleRefs(ch.withheld) // which the trustee holds too
			second := ch.secondTrust()
			second.Trustor, second.Roles = ch.trustee.ID, first.Roles
			return ch.givingNoToken(ch.token(ch.create(first)).id, second, ch.last)
		})

		rule = s.May(redelegation, "openstack-v3.trust.broken-chain",
			"A trust that was passed on ends, with its tokens, once the first trust is deleted, the trustee in the middle is disabled or deleted, "+
				"or the trustor loses the role.", keystone22And27, check.World)
		for _, loss := range chainBreaks {
			rule.ItAfter(loss.name, func(c *check.C) func() {
				p := sharedParties(c)
				last := p.trustee
				p.trustee = p.api.NewUser(homeDomain(c))
				if loss.ownTrustor {
					p = p.withNewTrustor()
				}
				ch := newChain(p, last)
				login := ch.lastLogin()
				return func() {
					held := check.Given(c, redelegationRule, func() token { return logIn(c, login) }).id
					validated := validate.send(c, ch.api.Token(), held)
					c.Given(redelegationRule, func() { validate.expectDone(validated) })

					loss.apply(ch)

					try(c, []probe{
						loginRefused(login, loginRefusals...),
						{validate.request(ch.api.Token(), held), func(reply *check.Reply) { expectNotFound("the last trustee's token", reply) }},
					})
				}
			})
		}
	})
}

var chainBreaks = []struct {
	name       string
	ownTrustor bool
	apply      func(chain)
}{
	{name: "first trust deleted", apply: func(ch chain) { ch.api.Delete(admin.TrustsPath + "/" + ch.firstID) }},
	{name: "middle trustee disabled", apply: func(ch chain) { ch.api.SetEnabled(admin.User(ch.trustee), false) }},
	{name: "middle trustee deleted", apply: func(ch chain) { ch.api.Delete(admin.User(ch.trustee).Path()) }},
	{name: "trustor's role withdrawn", ownTrustor: true, apply: func(ch chain) { ch.api.Delete(ch.trustorsGrant(ch.delegated).Path()) }},
}

// chain is a trust between the parties, which the trustee has asked to pass on to a last user.
type chain struct {
	parties
	last     check.User
	firstID  string
	passedOn *check.Reply
}

func newChain(p parties, last check.User) chain {
	ch := chain{parties: p, last: last}
	first := p.api.TryTrust(p.trustorToken(), ch.firstTrust())
	if ch.passedOn = first; !first.IsFault() {
		ch.firstID = p.api.TrustIn(first)
		ch.passedOn = p.api.TryTrust(p.token(ch.firstID).id, ch.secondTrust())
	}
	return ch
}

func sharedChain(c *check.C) chain {
	p := sharedParties(c)
	ch := check.Once(c, "trust chain "+p.trustor.ID, func() chain { return newChain(p, p.api.NewUser(homeDomain(c))) })
	ch.parties = p
	c.Cite(ch.passedOn)
	return ch
}

func (ch chain) firstTrust() admin.Trust {
	trust := ch.trust()
	trust.Impersonation, trust.AllowRedelegation, trust.Roles = true, true, admin.RoleRefs(ch.delegated, ch.c.Role(check.MemberRole))
	return trust
}

// secondTrust is made with the first one's token, and so in the name of the trustor whom that impersonates.
func (ch chain) secondTrust() admin.Trust {
	trust := ch.trust()
	trust.Trustee, trust.Impersonation = ch.last.ID, true
	return trust
}

func (ch chain) lastLogin() v3.Login {
	return passwordLogin(ch.c, ch.last).ToTrust(ch.api.TrustIn(ch.passedOn))
}
