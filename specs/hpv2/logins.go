package hpv2

import (
	"time"

	"github.com/keystone-conformance/keystone-conformance/reports"
	"github.com/keystone-conformance/keystone-conformance/specs/internal/check"
	"github.com/keystone-conformance/keystone-conformance/specs/internal/hp"
	v2 "github.com/keystone-conformance/keystone-conformance/specs/internal/v2"
)

// accountLogin is the account's password login with no tenant.
func accountLogin(c *check.C) loginBody { return byPassword.login(c, c.Account()) }

// scopedLogin is the account's password login to its tenant.
func scopedLogin(c *check.C) loginBody { return accountLogin(c).To(c.AccountProject()) }

// loginBody is a login that names its tenant by id, unless the target takes only names.
type loginBody struct {
	v2.Login
	c *check.C
}

func asUser(c *check.C, user check.User) loginBody { return loginBody{v2.AsUser(user), c} }

func withToken(c *check.C, token check.Token) loginBody { return loginBody{v2.WithToken(token), c} }

func keyLogin(c *check.C, key hp.Key) loginBody {
	return loginBody{v2.WithAccessKey(key.Access, key.Secret), c}
}

// To asks for a tenant, or for v2.NoTenant.
func (l loginBody) To(tenant check.Project) loginBody {
	if tenant.ID == "" {
		return l.ToNamed(tenant, v2.ByID)
	}
	return l.ToNamed(tenant, hp.FirstWorking(l.c, tenantRule, v2.Namings, func(naming v2.Naming) check.Request {
		return loginRequest(v2.JSON, accountLogin(l.c).ToNamed(scoped.project(l.c), naming))
	}))
}

// ToNamed is To with a choice of how to name the tenant.
func (l loginBody) ToNamed(tenant check.Project, naming v2.Naming) loginBody {
	return loginBody{l.Login.ToNamed(tenant, naming), l.c}
}

// credential is a way for a user to log in.
type credential struct {
	name  string
	login func(*check.C, check.User) loginBody
}

var (
	byPassword = credential{name: "password", login: func(c *check.C, user check.User) loginBody {
		c.Need(check.Password)
		return asUser(c, user)
	}}
	byAccessKey = credential{name: "access key", login: func(c *check.C, user check.User) loginBody {
		c.Need(check.World)
		return keyLogin(c, hp.KeyOf(c, user, hp.LiveKey))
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

var adminDisablings = []disabling{
	{name: "user", resolve: func(c *check.C) (check.User, check.Switchable) {
		return c.User(check.SwitchedAdmin), c.User(check.SwitchedAdmin)
	}},
	{name: "domain", resolve: func(c *check.C) (check.User, check.Switchable) {
		return c.User(check.SwitchedAdmin), c.Domain(check.SwitchedDomain)
	}},
}

// logInAndDisable issues a token, and keeps its user disabled until the spec calls enable.
func logInAndDisable(c *check.C, d disabling) (token check.Token, enable func()) {
	user, subject := d.resolve(c)
	token = logIn(c, asUser(c, user).To(c.AccountProject())).ID
	return token, c.Disable(subject)
}

func tokenOf(c *check.C, user check.UserName, project check.ProjectName) check.Token {
	c.Need(check.World)
	return logIn(c, asUser(c, c.User(user)).To(c.Project(project))).ID
}

func adminToken(c *check.C) check.Token { return tokenOf(c, check.Admin, check.AdminProject) }

func strangerToken(c *check.C) check.Token { return tokenOf(c, check.Stranger, check.ForeignProject) }

// namedToken is a kind of token, and the way to get one.
type namedToken struct {
	name  string
	token func(*check.C) check.Token
	needs []reports.Need
}

// forgeries are tokens that were never issued.
var forgeries = []namedToken{
	{name: "unknown", token: func(*check.C) check.Token { return v2.UnknownToken() }},
	{name: "altered", token: func(c *check.C) check.Token { return logIn(c, accountLogin(c)).ID.Altered() }},
}

// expiredToken returns a token that has just expired. Other specs may get the same one.
func expiredToken(c *check.C, scope tenant) check.Token {
	login := func(user check.User) check.Request {
		return loginRequest(v2.JSON, asUser(c, user).To(scope.project(c)))
	}
	issued := func(reply *check.Reply) answer { return answerTo(c, login(c.Account()), reply).expectIssued() }
	return issued(hp.AwaitExpiry(c, "hp-v2, "+scope.name, login, func(reply *check.Reply) time.Time { return issued(reply).surelyExpired(c) })).ID
}

// waitForExpiry waits until a token that a login has just renewed has expired. Its user then has no token for that scope.
func waitForExpiry(c *check.C, t answer) { c.WaitPast(t.surelyExpired(c)) }

// revokedToken returns a token of the account that has just been revoked.
func revokedToken(c *check.C, login loginBody) check.Token {
	c.Need(check.SharedRevoke)
	token := logIn(c, login).ID
	send(c, revokeRequest(v2.JSON, token)).expectSuccess()
	return token
}

// scopedToken returns the account's token for its tenant.
func scopedToken(c *check.C) check.Token { return logIn(c, scopedLogin(c)).ID }
