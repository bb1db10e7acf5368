package openstackv2

import (
	"net/http"

	"github.com/keystone-conformance/keystone-conformance/specs/internal/check"
	v2 "github.com/keystone-conformance/keystone-conformance/specs/internal/v2"
	v3 "github.com/keystone-conformance/keystone-conformance/specs/internal/v3"
)

// tokenUse is a way to find out whether a token is valid, on a server that has the feature.
type tokenUse struct {
	name    string
	feature *check.Feature
	send    func(c *check.C, admin, token check.Token) *check.Reply
	// accepted and refused are the statuses for a valid token and a revoked one.
	accepted, refused []int
}

func (u tokenUse) expectAccepted(c *check.C, admin, token check.Token) {
	u.send(c, admin, token).ExpectStatus(u.accepted...)
}

var (
	v2Successes = []int{http.StatusOK, http.StatusNonAuthoritativeInfo, http.StatusNoContent}

	inValidation = tokenUse{name: "validation", feature: validation, send: validate.send, accepted: v2Successes, refused: []int{http.StatusNotFound}}

	// tokenUses suit any token of a user who has a role on the account's tenant.
	tokenUses = []tokenUse{
		inValidation,
		{name: "validation by HEAD", feature: validation, send: head.send, accepted: v2Successes, refused: []int{http.StatusNotFound}},
		{name: "endpoint list", feature: tokenEndpoints, send: listEndpoints.send, accepted: v2Successes, refused: []int{http.StatusNotFound}},
		{
			name: "tenant list", feature: tenantList, accepted: v2Successes, refused: []int{http.StatusUnauthorized},
			send: func(c *check.C, _, token check.Token) *check.Reply { return c.Send(tenantsRequest.As(token)) },
		},
		{
			name: "token login", feature: tokenLogin, accepted: v2Successes, refused: []int{http.StatusUnauthorized, http.StatusNotFound},
			send: func(c *check.C, _, token check.Token) *check.Reply {
				return c.Send(loginRequest(c, v2.JSON, v2.WithToken(token)))
			},
		},
		{
			name: "token login to a tenant", feature: tokenLogin, accepted: v2Successes, refused: []int{http.StatusUnauthorized, http.StatusNotFound},
			send: func(c *check.C, _, token check.Token) *check.Reply {
				return c.Send(loginRequest(c, v2.JSON, v2.WithToken(token).To(c.AccountProject())))
			},
		},
	}

	// scopedTokenUses add those for a token of the account's tenant.
	scopedTokenUses = append([]tokenUse{
		{
			name: "validation with belongsTo", feature: validation, accepted: v2Successes, refused: []int{http.StatusNotFound},
			send: func(c *check.C, admin, token check.Token) *check.Reply {
				return validate.sendWithBelongsTo(c, admin, token, c.AccountProject())
			},
		},
		{
			name: "token login in v3", feature: bothVersions, accepted: []int{http.StatusCreated}, refused: []int{http.StatusUnauthorized, http.StatusNotFound},
			send: func(c *check.C, _, token check.Token) *check.Reply {
				return c.Send(v3LoginRequest(v3.WithToken(token).ToProject(c.AccountProject())))
			},
		},
	}, tokenUses...)
)
