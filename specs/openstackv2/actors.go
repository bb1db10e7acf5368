package openstackv2

import (
	"slices"
	"time"

	"github.com/keystone-conformance/keystone-conformance/fixtures"
	"github.com/keystone-conformance/keystone-conformance/specs/internal/check"
	v2 "github.com/keystone-conformance/keystone-conformance/specs/internal/v2"
)

// asAccount is the account's login with no tenant.
func asAccount(c *check.C) v2.Login {
	c.Need(check.Password)
	if domain := c.Account().Domain.ID; !c.Has(check.World) && domain != "" && domain != string(fixtures.DefaultDomain) {
		c.Skip("needs an account in the default domain, the only one that v2.0 knows: use another, --provision or --fixtures")
	}
	return v2.AsUser(c.Account())
}

// atHome is the account's login to its tenant.
func atHome(c *check.C) v2.Login { return asAccount(c).To(c.AccountProject()) }

// ownTenants are those that the account is known to have roles on.
func ownTenants(c *check.C) []check.Project {
	if c.Has(check.World) {
		return []check.Project{c.AccountProject(), c.Project(check.Beta)}
	}
	return []check.Project{c.AccountProject()}
}

func tokenOf(c *check.C, user check.UserName, tenant check.ProjectName) check.Token {
	return logIn(c, v2.AsUser(c.User(user)).To(c.Project(tenant))).ID
}

func admin(c *check.C) check.Token { return tokenOf(c, check.Admin, check.AdminProject) }

func stranger(c *check.C) check.Token { return tokenOf(c, check.Stranger, check.ForeignProject) }

// neighbour is an ordinary user of the account's own tenant.
func neighbour(c *check.C) check.Token { return tokenOf(c, check.DefaultProjectUser, check.Alpha) }

// deadToken makes a token that no server may accept.
type deadToken = check.Row[func(*check.C) check.Token]

var (
	deadTokens = check.Table(
		check.Named("unknown", func(*check.C) check.Token { return v2.UnknownToken() }),
		check.Named("altered", func(c *check.C) check.Token { return logIn(c, asAccount(c)).ID.Altered() }),
	)
	// badCallers add the absence of a token, which an empty one stands for.
	badCallers = append(slices.Clone(deadTokens), check.Named("no token", func(*check.C) check.Token { return "" }))
)

// expired returns a token of the account that has just expired.
func expired(c *check.C) check.Token {
	login := post(c, v2.JSON, asAccount(c))
	return issued(c.SendAndAwaitExpiry(login, func(reply *check.Reply) time.Time { return issued(reply).Expires() })).ID
}
