package hpv3

import (
	"time"

	"github.com/keystone-conformance/keystone-conformance/specs/internal/check"
	"github.com/keystone-conformance/keystone-conformance/specs/internal/hp"
	v2 "github.com/keystone-conformance/keystone-conformance/specs/internal/v2"
	v3 "github.com/keystone-conformance/keystone-conformance/specs/internal/v3"
)

// asAccount is the ordinary, unscoped login. HP has no application credentials.
func asAccount(c *check.C) v3.Login {
	c.Need(check.Password)
	return v3.AsUser(c.Account())
}

func withKey(key hp.Key) v3.Login { return v3.WithAccessKey(v3.AccessKey(key)) }

// credential is a way for the account to prove who it is. Servers often get a scope right by one and not another.
type credential = check.Row[func(*check.C) v3.Login]

var (
	byPassword  = check.Named("password", asAccount)
	byAccessKey = check.Named("access key", func(c *check.C) v3.Login {
		c.Need(check.World)
		return withKey(hp.KeyOf(c, c.Account(), hp.LiveKey))
	})
	byToken = check.Named("token", func(c *check.C) v3.Login {
		// As the document has it, a re-scope changes the very token that other clients may hold.
		c.Need(check.SharedRevoke)
		return v3.WithToken(logIn(c, asAccount(c)).id)
	})

	credentials = check.Table(byPassword, byAccessKey, byToken)
	secrets     = credentials[:2]
)

// grant is what a token is scoped to: a project, a domain, or with neither, nothing.
type grant struct {
	project check.Project
	domain  check.Domain
}

func (g grant) ask(login v3.Login) v3.Login {
	switch {
	case g.project.ID != "":
		return login.ToProject(g.project)
	case g.domain.ID != "":
		return login.ToDomain(g.domain)
	}
	return login
}

// scope is a grant that the account can have.
type scope = check.Row[func(*check.C) grant]

var (
	noScope      = check.Named("no scope", func(*check.C) grant { return grant{} })
	projectScope = check.Named("project scope", func(c *check.C) grant {
		c.Need(check.AccountProject)
		return grant{project: c.AccountProject()}
	})
	secondProjectScope = check.Named("second project", func(c *check.C) grant {
		c.Need(check.World)
		return grant{project: c.Project(check.Beta)}
	})
	domainScope = check.Named("domain scope", func(c *check.C) grant {
		c.Need(check.World)
		return grant{domain: c.Domain(check.DefaultDomain)}
	})

	scopes = check.Table(noScope, projectScope, domainScope)
)

func logInTo(c *check.C, s scope) token { return logIn(c, s.Value(c).ask(asAccount(c))) }

// deadToken makes a token that no server may accept.
type deadToken = check.Row[func(*check.C) check.Token]

var (
	unknownToken = check.Named("unknown", func(*check.C) check.Token { return check.Token(check.UnknownID()) })
	revokedToken = check.Named("revoked", func(c *check.C) check.Token {
		c.Need(check.SharedRevoke)
		t := logIn(c, asAccount(c))
		expectAlive(c, t.id) // so that a cache in the server has it
		expectRevoked(c.Send(revocation(check.JSON, t.id, t.id)))
		return t.id
	})
	expiredToken = check.Named("expired", func(c *check.C) check.Token {
		c.Need(check.Clock)
		return issued(c.SendAndAwaitExpiry(post(v2.JSON, asAccount(c)), func(reply *check.Reply) time.Time {
			t := issued(reply)
			expectAlive(c, t.id)
			return t.expires()
		})).id
	})

	deadTokens = check.Table(unknownToken, revokedToken, expiredToken)
)

// whileDisabled runs refused with the token of a user who has been disabled since the login, and returns the token
// once the user is enabled again.
func whileDisabled(c *check.C, refused func(check.Token)) check.Token {
	user := c.User(check.SwitchedUser)
	t := logIn(c, v3.AsUser(user))
	expectAlive(c, t.id)
	enable := c.Disable(user)
	refused(t.id)
	enable()
	return t.id
}
