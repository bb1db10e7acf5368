package openstackv2

import (
	"net/http"

	"github.com/keystone-conformance/keystone-conformance/specs/internal/check"
	v2 "github.com/keystone-conformance/keystone-conformance/specs/internal/v2"
)

var revocation = &check.Feature{Name: "v2-revoke", Absent: revoke.absent}

// use is a way to find out whether a token is alive, on a server that offers it.
type use struct {
	name    string
	feature *check.Feature
	send    func(c *check.C, admin, t check.Token) *check.Reply
	dead    []int
}

func (u use) String() string { return u.name }

var uses = []use{
	{"validation", validation, get.send, []int{http.StatusNotFound}},
	{"validation by HEAD", validation, head.send, []int{http.StatusNotFound}},
	{"endpoint list", tokenEndpoints, listEndpoints.send, []int{http.StatusNotFound}},
	{"tenant list", tenantList, func(c *check.C, _, t check.Token) *check.Reply {
		return c.Send(tenantsRequest.As(t))
	}, []int{http.StatusUnauthorized}},
	{"token login", tokenLogin, func(c *check.C, _, t check.Token) *check.Reply {
		return c.Send(post(c, v2.JSON, v2.WithToken(t)))
	}, []int{http.StatusUnauthorized, http.StatusNotFound}},
}

func (u use) expectAlive(c *check.C, admin, t check.Token) {
	u.send(c, admin, t).ExpectStatus(http.StatusOK, http.StatusNonAuthoritativeInfo, http.StatusNoContent)
}

func revocationRules(b *check.Book) {
	check.Each(b.May(revocation, "openstack-v2.revoke.ends-token",
		"An administrator's DELETE answers 204. That token is then dead, and another user's lives.", kilo, check.World),
		uses, func(c *check.C, u use) {
			c.Require(u.feature)
			caller, victim, bystander := admin(c), logIn(c, atHome(c)).ID, stranger(c)
			u.expectAlive(c, caller, victim)
			revoke.succeed(c, caller, victim)
			u.send(c, caller, victim).ExpectStatus(u.dead...)
			u.expectAlive(c, caller, bystander)
		})

	b.May(revocation, "openstack-v2.revoke.dead-token",
		"Revoking a token that is unknown or already revoked is answered with 404.", kilo, check.World).
		Spec(func(c *check.C) {
			caller, victim := admin(c), logIn(c, atHome(c)).ID
			revoke.succeed(c, caller, victim)
			revoke.send(c, caller, victim).ExpectStatus(http.StatusNotFound)
			revoke.send(c, caller, v2.UnknownToken()).ExpectStatus(http.StatusNotFound)
		})

	b.May(revocation, "openstack-v2.revoke.refused",
		"An ordinary caller is refused with 403 and a missing one with 401, and the token survives.", kilo, check.World).
		Case("ordinary caller", func(c *check.C) { refuseRevocation(c, stranger(c), http.StatusForbidden) }).
		Case("caller of the same tenant", func(c *check.C) { refuseRevocation(c, neighbour(c), http.StatusForbidden) }).
		Case("no caller", func(c *check.C) { refuseRevocation(c, "", http.StatusUnauthorized) })
}

// refuseRevocation shows that the token survived by revoking it, which a dead one would not allow.
func refuseRevocation(c *check.C, caller check.Token, status int) {
	victim := logIn(c, atHome(c)).ID
	revoke.send(c, caller, victim).ExpectStatus(status)
	revoke.succeed(c, admin(c), victim)
}
