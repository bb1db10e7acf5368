package openstackv2

import (
	"net/http"
	"slices"
	"strings"

	"github.com/keystone-conformance/keystone-conformance/specs/internal/check"
	v2 "github.com/keystone-conformance/keystone-conformance/specs/internal/v2"
)

var revocation = &check.Feature{Name: "v2-revoke", Absent: revoke.absent}

func describeRevocation(s *check.Suite) {
	s.Describe("revoking a token", func() {
		rule := s.May(revocation, "openstack-v2.revoke.ends-token",
			"An administrator's DELETE answers 204. That token is then dead, and another user's lives.", kilo, check.World)
		for _, use := range slices.Concat(scopedTokenUses((*check.C).AccountProject), tokenUses((*check.C).AccountProject)) {
			rule.It(use.name, func(c *check.C) { expectRevocationEnds(c, use, toTenant(c, revocableLogin(c), c.AccountProject())) })
		}
		rule.It("unscoped token", func(c *check.C) { expectRevocationEnds(c, inValidation, revocableLogin(c)) })
		rule.It("a service's token, as the caller", func(c *check.C) {
			c.NeedFeature(validation)
			service, subject := tokenOf(c, check.ServiceUser, check.AdminProject), scopedToken(c)
			c.Given(validationRule, func() { validate.expectSuccess(c, service, subject) })

			revoke.expectSuccess(c, adminToken(c), service)

			v2.ExpectRefused(validate.send(c, service, subject), forDeadCaller.either()...)
		})

		s.May(revocation, "openstack-v2.revoke.other-spelling",
			"A revoked token stays dead when it is spelled with base64 padding or in another case.", kilo, check.World).
			Specify(func(c *check.C) {
				expectWorks(c, validate)
				admin, revoked := adminToken(c), revokedToken(c, revocableToken(c))
				c.Given(revocationRule, func() { v2.ExpectRefused(validate.send(c, admin, revoked), forDeadSubject.either()...) })

				for _, spelled := range []check.Token{revoked + "=", revoked + "==", check.Token(strings.ToUpper(string(revoked)))} {
					v2.ExpectRefused(validate.send(c, admin, spelled), http.StatusBadRequest, http.StatusUnauthorized, http.StatusNotFound)
				}
			})

		s.May(revocation, "openstack-v2.revoke.keeps-source",
			"Revoking a token leaves the one that it was exchanged for valid.", tempest, check.World).
			Specify(func(c *check.C) {
				c.NeedFeature(tokenLogin)
				exchange := v2.WithToken(logIn(c, revocableLogin(c)).ID)
				revokedToken(c, logIn(c, toTenant(c, exchange, c.AccountProject())).ID)

				expectLoginAccepted(c, v2.JSON, exchange)
			})

		s.May(revocation, "openstack-v2.revoke.dead-token",
			"Revoking a token that is unknown or already revoked is answered with 404.", kilo, check.World).
			Specify(func(c *check.C) {
				admin, revoked := adminToken(c), revokedToken(c, revocableToken(c))

				revoke.send(c, admin, revoked).ExpectStatus(http.StatusNotFound)
				revoke.send(c, admin, v2.UnknownToken()).ExpectStatus(http.StatusNotFound)
			})

		rule = s.May(revocation, "openstack-v2.revoke.refused",
			"An ordinary caller is refused, as is one without a valid token, and the token survives.", kilo, check.World)
		for _, caller := range ordinaryCallers {
			rule.It(caller.name, func(c *check.C) { expectRevocationRefused(c, caller.token(c), forOrdinaryCaller.either()...) })
		}
		rule.It("no caller", func(c *check.C) { expectRevocationRefused(c, "", http.StatusUnauthorized) })
		for _, forged := range forgedTokens {
			rule.It(forged.name+" caller", func(c *check.C) { expectRevocationRefused(c, forged.token(c), forDeadCaller.either()...) })
		}
	})
}

// revokedToken revokes a token as a step of the set-up.
func revokedToken(c *check.C, token check.Token) check.Token {
	c.Given(revocationRule, func() { revoke.expectSuccess(c, adminToken(c), token) })
	return token
}

// expectRevocationEnds revokes the token of a login, and asserts that one use refuses it and accepts another user's.
func expectRevocationEnds(c *check.C, use tokenUse, login v2.Login) {
	c.NeedFeature(use.feature)
	admin, subject, bystander := adminToken(c), logIn(c, login).ID, sameTenantToken(c)
	use.expectWorks(c, admin, subject)

	revoke.expectSuccess(c, admin, subject)

	use.send(c, admin, subject).ExpectStatus(http.StatusUnauthorized, http.StatusNotFound)
	use.expectAccepted(c, admin, bystander)
}

// expectRevocationRefused shows that the token survived by revoking it, which a dead one would not allow.
func expectRevocationRefused(c *check.C, caller check.Token, statuses ...int) {
	c.Assuming(func(c *check.C) { expectWorks(c, revoke) })
	subject := revocableToken(c)
	revoke.send(c, caller, subject).ExpectStatus(statuses...)
	expectSuccess(revoke.send(c, adminToken(c), subject), revocationRule, revoke.success...)
}
