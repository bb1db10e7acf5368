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
	dead    []int
}

func (u use) String() string { return u.name }

func (u use) expectAlive(c *check.C, admin, t check.Token) {
	alive := []int{http.StatusOK, http.StatusNonAuthoritativeInfo, http.StatusNoContent}
	if u.feature == bothVersions {
		alive = []int{http.StatusCreated}
	}
	u.send(c, admin, t).ExpectStatus(alive...)
}

var (
	inValidation = use{"validation", validation, get.send, []int{http.StatusNotFound}}

	// uses suit any token of a user who has a role on the account's tenant.
	uses = []use{
		inValidation,
		{"validation by HEAD", validation, head.send, []int{http.StatusNotFound}},
		{"endpoint list", tokenEndpoints, listEndpoints.send, []int{http.StatusNotFound}},
		{"tenant list", tenantList, func(c *check.C, _, t check.Token) *check.Reply {
			return c.Send(tenantsRequest.As(t))
		}, []int{http.StatusUnauthorized}},
		{"token login", tokenLogin, func(c *check.C, _, t check.Token) *check.Reply {
			return c.Send(post(c, v2.JSON, v2.WithToken(t)))
		}, []int{http.StatusUnauthorized, http.StatusNotFound}},
		{"token login to a tenant", tokenLogin, func(c *check.C, _, t check.Token) *check.Reply {
			return c.Send(post(c, v2.JSON, v2.WithToken(t).To(c.Home())))
		}, []int{http.StatusUnauthorized, http.StatusNotFound}},
	}

	// usesAtHome add those for a token of the account's tenant.
	usesAtHome = append([]use{
		{"validation with belongsTo", validation, func(c *check.C, admin, t check.Token) *check.Reply {
			return c.Send(get.request(admin, t).Query("belongsTo", c.Home().ID))
		}, []int{http.StatusNotFound}},
		{"token login in v3", bothVersions, func(c *check.C, _, t check.Token) *check.Reply {
			return postV3(c, v3.WithToken(t).ToProject(c.Home()))
		}, []int{http.StatusUnauthorized, http.StatusNotFound}},
	}, uses...)
)
