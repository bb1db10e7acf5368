package openstackv2

import (
	"net/http"

	"github.com/keystone-conformance/keystone-conformance/specs/internal/check"
	v2 "github.com/keystone-conformance/keystone-conformance/specs/internal/v2"
)

func unscopedToken(c *check.C) check.Token { return logIn(c, accountLogin(c)).ID }

// scopedToken is a token of the account for its tenant.
func scopedToken(c *check.C) check.Token { return logIn(c, scopedLogin(c)).ID }

func tokenOf(c *check.C, user check.UserName, tenant check.ProjectName) check.Token {
	return logIn(c, toTenant(c, v2.AsUser(c.User(user)), c.Project(tenant))).ID
}

func adminToken(c *check.C) check.Token { return tokenOf(c, check.Admin, check.AdminProject) }

func strangerToken(c *check.C) check.Token { return tokenOf(c, check.Stranger, check.ForeignProject) }

// sameTenantToken is that of another ordinary user of the account's tenant.
func sameTenantToken(c *check.C) check.Token {
	return tokenOf(c, check.DefaultProjectUser, check.Alpha)
}

// revocableLogin is that of the user whose tokens are revoked. A server that reuses tokens would otherwise end those
// of the account that other cases are waiting out.
func revocableLogin(c *check.C) v2.Login { return v2.AsUser(c.User(check.SwitchedUser)) }

// revocableToken is that user's token for the account's tenant.
func revocableToken(c *check.C) check.Token { return tokenOf(c, check.SwitchedUser, check.Alpha) }

// tokensWork is a positive control that leaves tokens which work on no route to one requirement.
func tokensWork(tokens ...check.Token) func(*check.C) {
	return func(c *check.C) {
		for _, token := range tokens {
			if reply := c.Send(tenantsRequest.As(token).AnyFault()); reply.Status == http.StatusUnauthorized {
				c.Given(tenantListRule, func() { reply.ExpectStatus(http.StatusOK) })
			}
		}
	}
}

// tokenKind is a kind of token, with the way to get one.
type tokenKind struct {
	name  string
	token func(*check.C) check.Token
}

var (
	// forgedTokens were never issued.
	forgedTokens = []tokenKind{
		{name: "unknown", token: func(*check.C) check.Token { return v2.UnknownToken() }},
		{name: "altered", token: func(c *check.C) check.Token { return unscopedToken(c).Altered() }},
	}
	// ordinaryCallers may do nothing to the account's tokens.
	ordinaryCallers = []tokenKind{
		{name: "ordinary caller", token: strangerToken},
		{name: "caller of the same tenant", token: sameTenantToken},
	}
)
