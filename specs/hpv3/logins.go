package hpv3

import (
	"time"

	"github.com/keystone-conformance/keystone-conformance/reports"
	"github.com/keystone-conformance/keystone-conformance/specs/internal/check"
	"github.com/keystone-conformance/keystone-conformance/specs/internal/hp"
	v2 "github.com/keystone-conformance/keystone-conformance/specs/internal/v2"
	v3 "github.com/keystone-conformance/keystone-conformance/specs/internal/v3"
)

// accountLogin is the ordinary, unscoped login. HP has no application credentials.
func accountLogin(c *check.C) v3.Login {
	c.Need(check.Password)
	return asUser(c, c.Account())
}

// asUser names the user by id, unless the target takes only names.
func asUser(c *check.C, user check.User) v3.Login {
	return v3.AsUserNamed(user, hp.FirstWorking(c, loginRule, v3.Namings, func(naming v3.Naming) check.Request {
		return loginRequest(v2.JSON, v3.AsUserNamed(c.Account(), naming))
	}))
}

// toProject names the project by id, unless the target takes only names.
func toProject(c *check.C, login v3.Login, project check.Project) v3.Login {
	return login.ToProjectNamed(project, hp.FirstWorking(c, projectRule, v3.Namings, func(naming v3.Naming) check.Request {
		return loginRequest(v2.JSON, accountLogin(c).ToProjectNamed(projectScope.resolve(c).project, naming))
	}))
}

func keyLogin(key hp.Key) v3.Login { return v3.WithAccessKey(v3.AccessKey(key)) }

// credential is a way for the account to prove who it is. Servers often get a scope right by one and not another.
type credential struct {
	name  string
	login func(*check.C) v3.Login
}

var (
	byPassword  = credential{name: "password", login: accountLogin}
	byAccessKey = credential{name: "access key", login: func(c *check.C) v3.Login {
		c.Need(check.World)
		return keyLogin(hp.KeyOf(c, c.Account(), hp.LiveKey))
	}}
	byToken = credential{name: "token", login: func(c *check.C) v3.Login {
		// As the document has it, a re-scope changes the very token that other clients may hold.
		c.Need(check.SharedRevoke)
		return v3.WithToken(logIn(c, accountLogin(c)).id)
	}}

	credentials       = []credential{byPassword, byAccessKey, byToken}
	secretCredentials = credentials[:2]
)

// tokenScope is what a token is scoped to: a project, a domain, or with neither, nothing.
type tokenScope struct {
	project check.Project
	domain  check.Domain
}

// on makes a login ask for the scope.
func (want tokenScope) on(c *check.C, login v3.Login) v3.Login {
	switch {
	case want.project.ID != "":
		return toProject(c, login, want.project)
	case want.domain.ID != "":
		return login.ToDomain(want.domain)
	}
	return login
}

// scopeChoice is a scope that the account can have.
type scopeChoice struct {
	name    string
	resolve func(*check.C) tokenScope
}

var (
	noScope      = scopeChoice{name: "no scope", resolve: func(*check.C) tokenScope { return tokenScope{} }}
	projectScope = scopeChoice{name: "project scope", resolve: func(c *check.C) tokenScope {
		c.Need(check.AccountProject)
		return tokenScope{project: c.AccountProject()}
	}}
	secondProjectScope = scopeChoice{name: "second project", resolve: func(c *check.C) tokenScope {
		c.Need(check.World)
		return tokenScope{project: c.Project(check.Beta)}
	}}
	domainScope = scopeChoice{name: "domain scope", resolve: func(c *check.C) tokenScope {
		c.Need(check.World)
		return tokenScope{domain: c.Domain(check.DefaultDomain)}
	}}

	scopes = []scopeChoice{noScope, projectScope, domainScope}
)

func logInTo(c *check.C, scope scopeChoice) answer { return logInUserTo(c, c.Account(), scope) }

func logInUserTo(c *check.C, user check.User, scope scopeChoice) answer {
	c.Need(check.Password)
	return logIn(c, scope.resolve(c).on(c, asUser(c, user)))
}

// deadToken makes a token that no server may accept.
type deadToken struct {
	name  string
	token func(*check.C) check.Token
	needs []reports.Need
}

var deadTokens = []deadToken{
	{name: "unknown", token: unknownToken},
	{name: "revoked", token: revokedToken},
	{name: "expired", token: expiredToken, needs: []reports.Need{check.Password, check.Clock}},
}

func unknownToken(*check.C) check.Token { return check.Token(check.UnknownID()) }

func revokedToken(c *check.C) check.Token {
	c.Need(check.SharedRevoke)
	t := logIn(c, accountLogin(c))
	expectValid(c, t.id) // so that a cache in the server has it
	revoke(c, t.id)
	return t.id
}

// expiredToken returns a token that has just expired. Other specs may get the same one.
func expiredToken(c *check.C) check.Token {
	login := func(user check.User) check.Request { return loginRequest(v2.JSON, asUser(c, user)) }
	issued := func(reply *check.Reply) answer { return answerTo(c, login(c.Account()), reply).expectIssued() }
	return issued(hp.AwaitExpiry(c, "hp-v3", login, func(reply *check.Reply) time.Time {
		t := issued(reply)
		expectValid(c, t.id) // so that a cache in the server has it
		return hp.SurelyExpired(c, reply, reply.Node.At(expiresPath).Time(), func() { t.trustedExpiry() })
	})).id
}

// tokenAfterDisabling runs refused with the token of a user who has been disabled since the login, and returns the token
// once the user is enabled again.
func tokenAfterDisabling(c *check.C, refused func(check.Token)) check.Token {
	user := c.User(check.SwitchedUser)
	t := logIn(c, asUser(c, user))
	expectValid(c, t.id)
	enable := c.Disable(user)
	refused(t.id)
	enable()
	return t.id
}
