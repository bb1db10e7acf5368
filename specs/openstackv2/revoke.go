package openstackv2

import (
	"net/http"

	"github.com/keystone-conformance/keystone-conformance/specs/internal/check"
	v2 "github.com/keystone-conformance/keystone-conformance/specs/internal/v2"
)

var revocation = &check.Feature{Name: "v2-revoke", Absent: revoke.absent}

func describeRevocation(s *check.Suite) {
	s.Describe("revoking a token", func() {
		rule := s.May(revocation, "openstack-v2.revoke.ends-token",
			"An administrator's DELETE answers 204. That token is then dead, and another user's lives.", kilo, check.World)
		for _, use := range scopedTokenUses {
			rule.It(use.name, func(c *check.C) { expectRevocationEnds(c, use, scopedLogin(c)) })
		}
		rule.It("unscoped token", func(c *check.C) { expectRevocationEnds(c, inValidation, accountLogin(c)) })
		rule.It("a service's token, as the caller", func(c *check.C) {
			c.NeedFeature(validation)
			service, subject := tokenOf(c, check.ServiceUser, check.AdminProject), logIn(c, scopedLogin(c)).ID
			validate.expectSuccess(c, service, subject)

			revoke.expectSuccess(c, adminToken(c), service)

			v2.ExpectRefused(validate.send(c, service, subject), http.StatusUnauthorized)
		})

		s.May(revocation, "openstack-v2.revoke.dead-token",
			"Revoking a token that is unknown or already revoked is answered with 404.", kilo, check.World).
			Specify(func(c *check.C) {
				admin, subject := adminToken(c), logIn(c, scopedLogin(c)).ID
				revoke.expectSuccess(c, admin, subject)

				revoke.send(c, admin, subject).ExpectStatus(http.StatusNotFound)
				revoke.send(c, admin, v2.UnknownToken()).ExpectStatus(http.StatusNotFound)
			})

		rule = s.May(revocation, "openstack-v2.revoke.refused",
			"An ordinary caller is refused with 403 and one without a valid token with 401, and the token survives.", kilo, check.World)
		for _, caller := range ordinaryCallers {
			rule.It(caller.name, func(c *check.C) { expectRevocationRefused(c, caller.token(c), http.StatusForbidden) })
		}
		rule.It("no caller", func(c *check.C) { expectRevocationRefused(c, "", http.StatusUnauthorized) })
		for _, forged := range forgedTokens {
			rule.It(forged.name+" caller", func(c *check.C) { expectRevocationRefused(c, forged.token(c), http.StatusUnauthorized) })
		}
	})
}

// expectRevocationEnds revokes the token of a login, and asserts that one use refuses it and accepts another user's.
func expectRevocationEnds(c *check.C, use tokenUse, login v2.Login) {
	c.NeedFeature(use.feature)
	admin, subject, bystander := adminToken(c), logIn(c, login).ID, sameTenantToken(c)
	use.expectAccepted(c, admin, subject)

	revoke.expectSuccess(c, admin, subject)

	use.send(c, admin, subject).ExpectStatus(use.refused...)
	use.expectAccepted(c, admin, bystander)
}

// expectRevocationRefused shows that the token survived by revoking it, which a dead one would not allow.
func expectRevocationRefused(c *check.C, caller check.Token, statuses ...int) {
	subject := logIn(c, scopedLogin(c)).ID
	revoke.send(c, caller, subject).ExpectStatus(statuses...)
	revoke.expectSuccess(c, adminToken(c), subject)
}
