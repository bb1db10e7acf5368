package hpv2

import (
	"net/http"
	"time"

	"github.com/keystone-conformance/keystone-conformance/specs/internal/check"
	"github.com/keystone-conformance/keystone-conformance/specs/internal/hp"
	v2 "github.com/keystone-conformance/keystone-conformance/specs/internal/v2"
)

// asAccount is the account's password login with no tenant.
func asAccount(c *check.C) v2.Login { return byPassword.Value(c, c.Account()) }

// atHome is the account's password login to its tenant.
func atHome(c *check.C) v2.Login { return asAccount(c).To(c.AccountProject()) }

func withKey(key hp.Key) v2.Login { return v2.WithAccessKey(key.Access, key.Secret) }

// credential is a way for a user to log in.
type credential = check.Row[func(*check.C, check.User) v2.Login]

var (
	byPassword = check.Named("password", func(c *check.C, user check.User) v2.Login {
		c.Need(check.Password)
		return v2.AsUser(user)
	})
	byAccessKey = check.Named("access key", func(c *check.C, user check.User) v2.Login {
		c.Need(check.World)
		return withKey(hp.KeyOf(c, user, hp.LiveKey))
	})

	credentials = check.Table(byPassword, byAccessKey)
)

// tenant picks a tenant of the target, or v2.NoTenant.
type tenant = check.Row[func(*check.C) check.Project]

func worldTenant(name string, project check.ProjectName) tenant {
	return check.Named(name, func(c *check.C) check.Project { return c.Project(project) })
}

var (
	unscoped = check.Named("unscoped", func(*check.C) check.Project { return v2.NoTenant })
	scoped   = check.Named("scoped", func(c *check.C) check.Project {
		c.Need(check.AccountProject)
		return c.AccountProject()
	})
	unknownTenant = check.Named("unknown tenant", func(*check.C) check.Project { return v2.UnknownTenant() })
	foreignTenant = worldTenant("no role", check.ForeignProject)

	scopes = check.Table(unscoped, scoped)
)

// ownTenants are the account's. In the world they differ in roles, in endpoints and in having a Swift account hash.
func ownTenants(c *check.C) []check.Project {
	if c.Has(check.World) {
		return []check.Project{c.AccountProject(), c.Project(check.Beta)}
	}
	return []check.Project{c.AccountProject()}
}

// barredUsers are disabled from the start, themselves or by their domain.
var barredUsers = check.Table(check.Named("user", check.DisabledUser), check.Named("domain", check.ClosedUser))

type barredUser = check.Row[check.UserName]

// outage is a user, and the thing whose disabling shuts that user out.
type outage = check.Row[func(*check.C) (check.User, check.Switchable)]

var outages = check.Table(
	check.Named("user", func(c *check.C) (check.User, check.Switchable) {
		return c.User(check.SwitchedUser), c.User(check.SwitchedUser)
	}),
	check.Named("domain", func(c *check.C) (check.User, check.Switchable) {
		return c.User(check.SwitchedDomainUser), c.Domain(check.SwitchedDomain)
	}),
)

// duringOutage issues a token, and keeps its user shut out until the spec calls enable.
func duringOutage(c *check.C, o outage) (token check.Token, enable func()) {
	user, subject := o.Value(c)
	token = logIn(c, v2.AsUser(user).To(c.AccountProject())).ID
	return token, c.Disable(subject)
}

func tokenOf(c *check.C, user check.UserName, project check.ProjectName) check.Token {
	c.Need(check.World)
	return logIn(c, v2.AsUser(c.User(user)).To(c.Project(project))).ID
}

func admin(c *check.C) check.Token { return tokenOf(c, check.Admin, check.AdminProject) }

func stranger(c *check.C) check.Token { return tokenOf(c, check.Stranger, check.ForeignProject) }

// forgery makes a token that was never issued.
type forgery = check.Row[func(*check.C) check.Token]

var forgeries = check.Table(
	check.Named("unknown", func(*check.C) check.Token { return v2.UnknownToken() }),
	check.Named("altered", func(c *check.C) check.Token { return logIn(c, asAccount(c)).ID.Altered() }),
)

// expired returns a token of the account that has just expired. Other specs may get the same one.
func expired(c *check.C) check.Token { return expiredFrom(c, asAccount(c)) }

func expiredFrom(c *check.C, login v2.Login) check.Token {
	aged := c.SendAndAwaitExpiry(post(v2.JSON, login), func(reply *check.Reply) time.Time { return lifeEnd(c, v2.ExpectIssued(reply, http.StatusOK)) })
	return v2.ExpectIssued(aged, http.StatusOK).ID
}

// lapse waits until a token that a login has just renewed has expired. Its user then has no token for that scope.
func lapse(c *check.C, t v2.Access) { c.WaitPast(lifeEnd(c, t)) }

// lifeEnd does not trust an expiry that is not the profile's, since the waits that follow are reckoned in lifetimes.
func lifeEnd(c *check.C, t v2.Access) time.Time {
	t.ExpectExpires().To(hp.BeFullLifetime(c, t.Reply))
	return t.Expires()
}

// revoked returns a token of the account that has just been revoked.
func revoked(c *check.C, login v2.Login) check.Token {
	c.Need(check.SharedRevoke)
	token := logIn(c, login).ID
	c.Send(revokeRequest(v2.JSON, token)).ExpectStatus(http.StatusNoContent)
	return token
}
