package openstackv2

import (
	"net/http"

	"github.com/keystone-conformance/keystone-conformance/specs/internal/check"
	v2 "github.com/keystone-conformance/keystone-conformance/specs/internal/v2"
	v3 "github.com/keystone-conformance/keystone-conformance/specs/internal/v3"
)

// use is a way to find out whether a token is alive, on a server that offers it.
type use struct {
	name    string
	feature *check.Feature
	send    func(c *check.C, admin, t check.Token) *check.Reply
	// alive and dead are the statuses that say so.
	alive, dead []int
}

func (u use) String() string { return u.name }

func (u use) expectAlive(c *check.C, admin, t check.Token) {
	u.send(c, admin, t).ExpectStatus(u.alive...)
}

var (
	v2Successes = []int{http.StatusOK, http.StatusNonAuthoritativeInfo, http.StatusNoContent}

	inValidation = use{"validation", validation, get.send, v2Successes, []int{http.StatusNotFound}}

	// uses suit any token of a user who has a role on the account's tenant.
	uses = []use{
		inValidation,
		{"validation by HEAD", validation, head.send, v2Successes, []int{http.StatusNotFound}},
		{"endpoint list", tokenEndpoints, listEndpoints.send, v2Successes, []int{http.StatusNotFound}},
		{"tenant list", tenantList, func(c *check.C, _, t check.Token) *check.Reply {
			return c.Send(tenantsRequest.As(t))
		}, v2Successes, []int{http.StatusUnauthorized}},
		{"token login", tokenLogin, func(c *check.C, _, t check.Token) *check.Reply {
			return c.Send(post(c, v2.JSON, v2.WithToken(t)))
		}, v2Successes, []int{http.StatusUnauthorized, http.StatusNotFound}},
		{"token login to a tenant", tokenLogin, func(c *check.C, _, t check.Token) *check.Reply {
			return c.Send(post(c, v2.JSON, v2.WithToken(t).To(c.AccountProject())))
		}, v2Successes, []int{http.StatusUnauthorized, http.StatusNotFound}},
	}

	// usesAtHome add those for a token of the account's tenant.
	usesAtHome = append([]use{
		{"validation with belongsTo", validation, func(c *check.C, admin, t check.Token) *check.Reply {
			return c.Send(get.request(admin, t).Query("belongsTo", c.AccountProject().ID))
		}, v2Successes, []int{http.StatusNotFound}},
		{"token login in v3", bothVersions, func(c *check.C, _, t check.Token) *check.Reply {
			return postV3(c, v3.WithToken(t).ToProject(c.AccountProject()))
		}, []int{http.StatusCreated}, []int{http.StatusUnauthorized, http.StatusNotFound}},
	}, uses...)
)
