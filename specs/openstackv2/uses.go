package openstackv2

import (
	"net/http"

	"github.com/keystone-conformance/keystone-conformance/reports"
	"github.com/keystone-conformance/keystone-conformance/specs/internal/check"
	v2 "github.com/keystone-conformance/keystone-conformance/specs/internal/v2"
	v3 "github.com/keystone-conformance/keystone-conformance/specs/internal/v3"
)

// tokenUse is a way to find out whether a token is valid, on a server that has the feature.
type tokenUse struct {
	name    string
	feature *check.Feature
	// judge is the requirement that fails if the use refuses a valid token.
	judge reports.RequirementID
	// namesTenant is set where the request asks for the tenant, whatever the token's own scope.
	namesTenant bool
	send        func(c *check.C, admin, token check.Token) *check.Reply
}

// expectAccepted takes any success, since the use's own requirement judges which.
func (u tokenUse) expectAccepted(c *check.C, admin, token check.Token) {
	if reply := u.send(c, admin, token); reply.Status >= http.StatusMultipleChoices {
		reply.Assuming(tokensWork(admin, token)).ExpectStatus(http.StatusOK, http.StatusCreated, http.StatusNoContent)
	}
}

// expectWorks is expectAccepted as a step of the set-up. It also puts the token into any cache.
func (u tokenUse) expectWorks(c *check.C, admin, token check.Token) {
	c.Given(u.judge, func() { u.expectAccepted(c, admin, token) })
}

var inValidation = tokenUse{name: "validation", feature: validation, judge: validationRule, send: validate.send}

// tokenUses suit any token of a user who has a role on the tenant.
func tokenUses(tenant func(*check.C) check.Project) []tokenUse {
	return []tokenUse{
		inValidation,
		{name: "validation by HEAD", feature: validation, judge: validationRule, send: head.send},
		{name: "endpoint list", feature: tokenEndpoints, judge: endpointListRule, send: listEndpoints.send},
		{name: "tenant list", feature: tenantList, judge: tenantListRule, send: func(c *check.C, _, token check.Token) *check.Reply {
			return c.Send(tenantsRequest.As(token))
		}},
		{name: "token login", feature: tokenLogin, judge: tokenLoginRule, send: func(c *check.C, _, token check.Token) *check.Reply {
			return sendExchange(c, token, v2.NoTenant)
		}},
		{
			name: "token login to a tenant", feature: tokenLogin, judge: tokenLoginRule, namesTenant: true,
			send: func(c *check.C, _, token check.Token) *check.Reply { return sendExchange(c, token, tenant(c)) },
		},
	}
}

// scopedTokenUses are the further ones for a token of the tenant.
func scopedTokenUses(tenant func(*check.C) check.Project) []tokenUse {
	return []tokenUse{
		{
			name: "validation with belongsTo", feature: validation, judge: belongsToRule, namesTenant: true,
			send: func(c *check.C, admin, token check.Token) *check.Reply {
				return validate.sendWithBelongsTo(c, admin, token, tenant(c))
			},
		},
		{
			name: "token login in v3", feature: bothVersions, judge: v2TokenInV3Rule, namesTenant: true,
			send: func(c *check.C, _, token check.Token) *check.Reply {
				return c.Send(v3LoginRequest(v3.WithToken(token).ToProject(tenant(c))))
			},
		},
	}
}
