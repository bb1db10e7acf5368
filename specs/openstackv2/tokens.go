package openstackv2

import (
	"slices"
	"time"

	"github.com/keystone-conformance/keystone-conformance/specs/internal/check"
	v2 "github.com/keystone-conformance/keystone-conformance/specs/internal/v2"
)

func tokenOf(c *check.C, user check.UserName, tenant check.ProjectName) check.Token {
	return logIn(c, v2.AsUser(c.User(user)).To(c.Project(tenant))).ID
}

func adminToken(c *check.C) check.Token { return tokenOf(c, check.Admin, check.AdminProject) }

func strangerToken(c *check.C) check.Token { return tokenOf(c, check.Stranger, check.ForeignProject) }

// sameTenantToken is that of another ordinary user of the account's tenant.
func sameTenantToken(c *check.C) check.Token {
	return tokenOf(c, check.DefaultProjectUser, check.Alpha)
}

// expiredToken returns a token of the account that has just expired.
func expiredToken(c *check.C) check.Token {
	expiry := func(reply *check.Reply) time.Time { return expectIssued(reply).Expires() }
	return expectIssued(c.SendAndAwaitExpiry(loginRequest(c, v2.JSON, accountLogin(c)), expiry)).ID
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
		{name: "altered", token: func(c *check.C) check.Token { return logIn(c, accountLogin(c)).ID.Altered() }},
	}
	// invalidCallers add the absence of a token, which an empty one stands for.
	invalidCallers = append(slices.Clone(forgedTokens), tokenKind{name: "no token", token: func(*check.C) check.Token { return "" }})
	// ordinaryCallers may do nothing to the account's tokens.
	ordinaryCallers = []tokenKind{
		{name: "ordinary caller", token: strangerToken},
		{name: "caller of the same tenant", token: sameTenantToken},
	}
)
