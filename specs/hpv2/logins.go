package hpv2

import (
	"net/http"
	"time"

	"github.com/keystone-conformance/keystone-conformance/specs/internal/check"
	"github.com/keystone-conformance/keystone-conformance/specs/internal/hp"
	v2 "github.com/keystone-conformance/keystone-conformance/specs/internal/v2"
)

// accountLogin is the account's password login with no tenant.
func accountLogin(c *check.C) v2.Login { return byPassword.login(c, c.Account()) }

// scopedLogin is the account's password login to its tenant.
func scopedLogin(c *check.C) v2.Login { return accountLogin(c).To(c.AccountProject()) }

func keyLogin(key hp.Key) v2.Login { return v2.WithAccessKey(key.Access, key.Secret) }

// credential is a way for a user to log in.
type credential struct {
	name  string
	login func(*check.C, check.User) v2.Login
}

var (
	byPassword = credential{name: "password", login: func(c *check.C, user check.User) v2.Login {
		c.Need(check.Password)
		return v2.AsUser(user)
	}}
	byAccessKey = credential{name: "access key", login: func(c *check.C, user check.User) v2.Login {
		c.Need(check.World)
		return keyLogin(hp.KeyOf(c, user, hp.LiveKey))
	}}

	credentials = []credential{byPassword, byAccessKey}
)

// tenant picks a tenant of the target, or v2.NoTenant.
type tenant struct {
	name    string
	project func(*check.C) check.Project
}

func worldTenant(name string, project check.ProjectName) tenant {
	return tenant{name: name, project: func(c *check.C) check.Project { return c.Project(project) }}
}

var (
	unscoped = tenant{name: "unscoped", project: func(*check.C) check.Project { return v2.NoTenant }}
	scoped   = tenant{name: "scoped", project: func(c *check.C) check.Project {
		c.Need(check.AccountProject)
		return c.AccountProject()
	}}
	unknownTenant = tenant{name: "unknown tenant", project: func(*check.C) check.Project { return v2.UnknownTenant() }}
	foreignTenant = worldTenant("no role", check.ForeignProject)

	scopes = []tenant{unscoped, scoped}
)

// ownTenants are the account's. In the world they differ in roles, in endpoints and in having a Swift account hash.
func ownTenants(c *check.C) []check.Project {
	if c.Has(check.World) {
		return []check.Project{c.AccountProject(), c.Project(check.Beta)}
	}
	return []check.Project{c.AccountProject()}
}

// disabledUsers are disabled from the start, themselves or by their domain.
var disabledUsers = []struct {
	name string
	user check.UserName
}{
	{name: "user", user: check.DisabledUser},
	{name: "domain", user: check.ClosedUser},
}

// disabling is a user, and what to disable so that the user is refused.
type disabling struct {
	name    string
	resolve func(*check.C) (check.User, check.Switchable)
}

var disablings = []disabling{
	{name: "user", resolve: func(c *check.C) (check.User, check.Switchable) {
		return c.User(check.SwitchedUser), c.User(check.SwitchedUser)
	}},
	{name: "domain", resolve: func(c *check.C) (check.User, check.Switchable) {
		return c.User(check.SwitchedDomainUser), c.Domain(check.SwitchedDomain)
	}},
}

// logInAndDisable issues a token, and keeps its user disabled until the spec calls enable.
func logInAndDisable(c *check.C, d disabling) (token check.Token, enable func()) {
	user, subject := d.resolve(c)
	token = logIn(c, v2.AsUser(user).To(c.AccountProject())).ID
	return token, c.Disable(subject)
}

func tokenOf(c *check.C, user check.UserName, project check.ProjectName) check.Token {
	c.Need(check.World)
	return logIn(c, v2.AsUser(c.User(user)).To(c.Project(project))).ID
}

func adminToken(c *check.C) check.Token { return tokenOf(c, check.Admin, check.AdminProject) }

func strangerToken(c *check.C) check.Token { return tokenOf(c, check.Stranger, check.ForeignProject) }

// namedToken is a kind of token, and the way to get one.
type namedToken struct {
	name  string
	token func(*check.C) check.Token
}

// forgeries are tokens that were never issued.
var forgeries = []namedToken{
	{name: "unknown", token: func(*check.C) check.Token { return v2.UnknownToken() }},
	{name: "altered", token: func(c *check.C) check.Token { return logIn(c, accountLogin(c)).ID.Altered() }},
}

// expiredToken returns a token of the account that has just expired. Other specs may get the same one.
func expiredToken(c *check.C) check.Token { return expiredTokenOf(c, accountLogin(c)) }

func expiredTokenOf(c *check.C, login v2.Login) check.Token {
	aged := c.SendAndAwaitExpiry(loginRequest(v2.JSON, login), func(reply *check.Reply) time.Time { return trustedExpiry(c, v2.ExpectIssued(reply, http.StatusOK)) })
	return v2.ExpectIssued(aged, http.StatusOK).ID
}

// waitForExpiry waits until a token that a login has just renewed has expired. Its user then has no token for that scope.
func waitForExpiry(c *check.C, t v2.Access) { c.WaitPast(trustedExpiry(c, t)) }

// trustedExpiry does not trust an expiry that is not the profile's, since the waits that follow are reckoned in lifetimes.
func trustedExpiry(c *check.C, t v2.Access) time.Time {
	t.ExpectExpires().To(hp.BeFullLifetime(c, t.Reply))
	return t.Expires()
}

// revokedToken returns a token of the account that has just been revoked.
func revokedToken(c *check.C, login v2.Login) check.Token {
	c.Need(check.SharedRevoke)
	token := logIn(c, login).ID
	c.Send(revokeRequest(v2.JSON, token)).ExpectStatus(http.StatusNoContent)
	return token
}

// scopedToken returns the account's token for its tenant.
func scopedToken(c *check.C) check.Token { return logIn(c, scopedLogin(c)).ID }
