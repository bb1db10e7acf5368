package openstackv3

import (
	"net/http"

	"github.com/keystone-conformance/keystone-conformance/specs/internal/check"
	v3 "github.com/keystone-conformance/keystone-conformance/specs/internal/v3"
)

// asAccount is the ordinary login of the account, whichever credentials it has.
func asAccount(c *check.C) v3.Login {
	switch {
	case !c.Has(check.Password):
		id, secret := c.OwnApplicationCredential()
		return v3.WithApplicationCredential(v3.ApplicationCredential{Ref: v3.Ref{ID: id}, Secret: secret})
	case c.Has(check.AccountProject):
		return v3.AsUser(c.Account()).ToProject(c.AccountProject())
	}
	return v3.AsUser(c.Account())
}

func asAdmin(c *check.C) v3.Login {
	return v3.AsUser(c.User(check.Admin)).ToProject(c.Project(check.AdminProject))
}

func asStranger(c *check.C) v3.Login {
	return v3.AsUser(c.User(check.Stranger)).ToProject(c.Project(check.ForeignProject))
}

// examiner returns a caller who may validate and revoke the account's tokens: the administrator, or failing that
// the account itself, on a server that allows it.
func examiner(c *check.C) check.Token {
	caller := shared(c, asExaminer(c)).id
	if !c.Has(check.World) && c.SendCached(get.request(caller, caller), check.KeepAny).Status == http.StatusForbidden {
		c.Skip("the server lets only an administrator validate tokens: use --provision or --fixtures")
	}
	return caller
}

func asExaminer(c *check.C) v3.Login {
	if c.Has(check.World) {
		return asAdmin(c)
	}
	return asAccount(c)
}

// notExaminer returns a token of the account that is not the examiner's own.
func notExaminer(c *check.C) token {
	if c.Has(check.World) {
		return shared(c, asAccount(c))
	}
	return logIn(c, asAccount(c))
}

// disposable returns a token of the account that the spec may revoke. A server that answers two logins with one
// token may have given it to the account's other clients as well.
func disposable(c *check.C, login v3.Login) token {
	fresh := logIn(c, login)
	if !c.Has(check.SharedRevoke) && logIn(c, login).id == fresh.id {
		c.Need(check.SharedRevoke)
	}
	return fresh
}

// subjectFor returns a token of the account to apply the verb to.
func subjectFor(c *check.C, v verb) token { return tokenFor(c, v, asAccount(c)) }

func tokenFor(c *check.C, v verb, login v3.Login) token {
	if v.method == http.MethodDelete {
		return disposable(c, login)
	}
	return shared(c, login)
}

// revoked returns a token that has been used, so that a cache in the server may have it, and then revoked.
func revoked(c *check.C) check.Token {
	return check.Cached(c, "revoked token", func() (check.Token, bool) {
		victim := disposable(c, asAccount(c))
		expectUsed(c, victim.id)
		revoke.succeed(c, examiner(c), victim.id)
		return victim.id, true
	})
}

// control shows that the verb works at all, so that a server that refuses everything cannot pass a refusal rule.
func control(c *check.C, v verb) {
	if v.method == http.MethodDelete {
		revoked(c)
		return
	}
	c.SendCached(v.request(examiner(c), shared(c, asAccount(c)).id), check.KeepAny).ExpectStatus(v.success...)
}

// expectUnharmed asserts that a refusal of the verb took no effect.
func expectUnharmed(c *check.C, v verb, subject check.Token) {
	if v.method == http.MethodDelete {
		expectAlive(c, subject)
	}
}

// deadToken makes a token that no server may accept.
type deadToken = check.Row[func(*check.C) check.Token]

var deadTokens = check.Table(
	check.Named("unknown", func(*check.C) check.Token { return check.Token(check.UnknownID()) }),
	check.Named("altered", func(c *check.C) check.Token { return shared(c, asAccount(c)).id.Altered() }),
	check.Named("revoked", revoked),
)

func expectAlive(c *check.C, id check.Token) { get.succeed(c, examiner(c), id) }

// expectUsed validates a token in both ways, since a server may keep a cache for each. HEAD has rules of its own.
func expectUsed(c *check.C, id check.Token) {
	expectAlive(c, id)
	head.send(c, examiner(c), id)
}

func expectDead(c *check.C, id check.Token) {
	get.send(c, examiner(c), id).ExpectStatus(http.StatusNotFound)
}

// scope is a kind of token, with the login that gets the account one.
type scope = check.Row[func(*check.C) v3.Login]

var (
	noScope = check.Named("no scope", func(c *check.C) v3.Login {
		c.Need(check.Password)
		return v3.AsUser(c.Account())
	})
	projectScope = check.Named("project scope", func(c *check.C) v3.Login {
		c.Need(check.AccountProject)
		return asAccount(c)
	})
	domainScope = check.Named("domain scope", func(c *check.C) v3.Login {
		c.Need(check.World)
		return v3.AsUser(c.Account()).ToDomain(c.Domain(check.DefaultDomain))
	})

	scopes       = check.Table(noScope, projectScope, domainScope)
	scopedLogins = scopes[1:]
)

// inScope makes a login ask for the scope that s stands for.
func inScope(c *check.C, login v3.Login, s scope) v3.Login {
	login.Scope = s.Value(c).Scope
	return login
}
