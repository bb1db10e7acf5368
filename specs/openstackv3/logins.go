package openstackv3

import (
	"github.com/keystone-conformance/keystone-conformance/specs/internal/check"
	v3 "github.com/keystone-conformance/keystone-conformance/specs/internal/v3"
)

// passwordLogin is a user's login with no scope.
func passwordLogin(c *check.C, user check.User) v3.Login { return v3.AsUserNamed(user, userNaming(c)) }

// projectLogin is a user's login to a project.
func projectLogin(c *check.C, user check.User, project check.Project) v3.Login {
	return toProject(c, passwordLogin(c, user), project)
}

func toProject(c *check.C, login v3.Login, project check.Project) v3.Login {
	return login.ToProjectNamed(project, projectNaming(c))
}

func toDomain(c *check.C, login v3.Login, domain check.Domain) v3.Login {
	return login.ToDomainNamed(domain, domainNaming(c))
}

// accountLogin is the ordinary login of the account, whichever credentials it has.
func accountLogin(c *check.C) v3.Login {
	switch {
	case c.OwnToken() != "" && c.Has(check.AccountProject):
		return toProject(c, v3.WithToken(c.OwnToken()), c.AccountProject())
	case c.OwnToken() != "":
		return v3.WithToken(c.OwnToken())
	case !c.Has(check.Password):
		id, secret := c.OwnApplicationCredential()
		return v3.WithApplicationCredential(v3.ApplicationCredential{Ref: v3.Ref{ID: id}, Secret: secret})
	case c.Has(check.AccountProject):
		return projectLogin(c, c.Account(), c.AccountProject())
	}
	return unscopedLogin(c)
}

// unscopedLogin is the account's login by password, with no scope.
func unscopedLogin(c *check.C) v3.Login {
	c.Need(check.Password)
	return passwordLogin(c, c.Account())
}

var explicitlyUnscoped = v3.Scope{None: true}

// exchangeableLogin is unscopedLogin without a default project either, where the server allows that. A server may
// refuse to exchange a scoped token.
func exchangeableLogin(c *check.C) v3.Login {
	login := unscopedLogin(c)
	if !c.Has(check.World) && cachedLogin(c, login).At("token.project").Exists() && !cachedLogin(c, login.To(explicitlyUnscoped)).IsFault() {
		return login.To(explicitlyUnscoped)
	}
	return login
}

// tokenLogin is the account's login with an unscoped token.
func tokenLogin(c *check.C) v3.Login { return v3.WithToken(unscopedToken(c).id) }

// domainLogin is the account's login to its own domain.
func domainLogin(c *check.C) v3.Login {
	c.Need(check.World)
	return toDomain(c, unscopedLogin(c), c.Domain(check.DefaultDomain))
}

func adminLogin(c *check.C) v3.Login {
	return projectLogin(c, c.User(check.Admin), c.Project(check.AdminProject))
}

func strangerLogin(c *check.C) v3.Login {
	return projectLogin(c, c.User(check.Stranger), c.Project(check.ForeignProject))
}

// validatorLogin is the administrator's login, or the account's own if the target has no world.
func validatorLogin(c *check.C) v3.Login {
	if c.Has(check.World) {
		return adminLogin(c)
	}
	return accountLogin(c)
}

// tokenKind is a kind of token, with a login that gets one.
type tokenKind struct {
	name  string
	login func(*check.C) v3.Login
}

var (
	noScope      = tokenKind{name: "no scope", login: unscopedLogin}
	domainScope  = tokenKind{name: "domain scope", login: domainLogin}
	projectScope = tokenKind{name: "project scope", login: func(c *check.C) v3.Login {
		c.Need(check.AccountProject)
		return accountLogin(c)
	}}

	scopes           = []tokenKind{noScope, projectScope, domainScope}
	projectAndDomain = []tokenKind{projectScope, domainScope}
)

// withScopeOf makes a login ask for the scope that a kind of token has.
func withScopeOf(c *check.C, login v3.Login, kind tokenKind) v3.Login {
	login.Scope = kind.login(c).Scope
	return login
}
