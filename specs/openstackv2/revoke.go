package openstackv2

import (
	"net/http"

	"github.com/keystone-conformance/keystone-conformance/specs/internal/check"
	v2 "github.com/keystone-conformance/keystone-conformance/specs/internal/v2"
)

var revocation = &check.Feature{Name: "v2-revoke", Absent: revoke.absent}

func revocationRules(s *check.Suite) {
	endsToken := s.May(revocation, "openstack-v2.revoke.ends-token",
		"An administrator's DELETE answers 204. That token is then dead, and another user's lives.", kilo, check.World)
	check.Each(endsToken, usesAtHome, func(c *check.C, u use) { expectEnded(c, u, atHome(c)) })
	endsToken.It("unscoped token", func(c *check.C) { expectEnded(c, inValidation, asAccount(c)) })
	endsToken.It("a service's token, as the caller", func(c *check.C) {
		c.NeedFeature(validation)
		victim, subject := tokenOf(c, check.ServiceUser, check.AdminProject), logIn(c, atHome(c)).ID
		get.succeed(c, victim, subject)
		revoke.succeed(c, admin(c), victim)
		v2.ExpectRefused(get.send(c, victim, subject), http.StatusUnauthorized)
	})

	s.May(revocation, "openstack-v2.revoke.dead-token",
		"Revoking a token that is unknown or already revoked is answered with 404.", kilo, check.World).
		Specify(func(c *check.C) {
			caller, victim := admin(c), logIn(c, atHome(c)).ID
			revoke.succeed(c, caller, victim)
			revoke.send(c, caller, victim).ExpectStatus(http.StatusNotFound)
			revoke.send(c, caller, v2.UnknownToken()).ExpectStatus(http.StatusNotFound)
		})

	refused := s.May(revocation, "openstack-v2.revoke.refused",
		"An ordinary caller is refused with 403 and one without a valid token with 401, and the token survives.", kilo, check.World).
		It("ordinary caller", func(c *check.C) { refuseRevocation(c, stranger(c), http.StatusForbidden) }).
		It("caller of the same tenant", func(c *check.C) { refuseRevocation(c, neighbour(c), http.StatusForbidden) }).
		It("no caller", func(c *check.C) { refuseRevocation(c, "", http.StatusUnauthorized) })
	for _, dead := range deadTokens {
		refused.It(dead.Name+" caller", func(c *check.C) { refuseRevocation(c, dead.Value(c), http.StatusUnauthorized) })
	}
}

func expectEnded(c *check.C, u use, login v2.Login) {
	c.NeedFeature(u.feature)
	caller, victim, bystander := admin(c), logIn(c, login).ID, neighbour(c)
	u.expectAlive(c, caller, victim)
	revoke.succeed(c, caller, victim)
	u.send(c, caller, victim).ExpectStatus(u.dead...)
	u.expectAlive(c, caller, bystander)
}

// refuseRevocation shows that the token survived by revoking it, which a dead one would not allow.
func refuseRevocation(c *check.C, caller check.Token, status int) {
	victim := logIn(c, atHome(c)).ID
	revoke.send(c, caller, victim).ExpectStatus(status)
	revoke.succeed(c, admin(c), victim)
}
