package openstackv3

import (
	"net/http"
	"time"

	"github.com/keystone-conformance/keystone-conformance/specs/internal/check"
	v3 "github.com/keystone-conformance/keystone-conformance/specs/internal/v3"
)

// token is a token with the reply that issued it.
type token struct {
	*check.Reply
	id check.Token
}

func (t token) expires() time.Time { return t.At("token.expires_at").Time() }

// logIn returns a new token, which no other check uses.
func logIn(c *check.C, login v3.Login) token { return expectIssued(c.Send(loginRequest(login))) }

// cachedToken returns a token that other checks share, so it must not be revoked.
func cachedToken(c *check.C, login v3.Login) token { return expectIssued(cachedLogin(c, login)) }

// cachedLogin returns the reply to a login, which other checks share. It asserts nothing.
func cachedLogin(c *check.C, login v3.Login) *check.Reply {
	return c.SendCached(loginRequest(login), outlastsCache)
}

func outlastsCache(reply *check.Reply) bool {
	return token{Reply: reply}.expires().After(reply.Date.Add(10 * check.MaxCacheAge))
}

// accountToken is the cached token of the account's ordinary login.
func accountToken(c *check.C) token { return cachedToken(c, accountLogin(c)) }

// unscopedToken is the account's cached token from a login with no scope.
func unscopedToken(c *check.C) token { return cachedToken(c, unscopedLogin(c)) }

func adminToken(c *check.C) check.Token { return cachedToken(c, adminLogin(c)).id }

// validatorToken returns a caller who may validate and revoke the account's tokens: the administrator, or else the
// account itself, on a server that allows it.
func validatorToken(c *check.C) check.Token {
	caller := cachedToken(c, validatorLogin(c)).id
	if !c.Has(check.World) && c.SendCached(validate.request(caller, caller), check.KeepAny).Status == http.StatusForbidden {
		c.Skip("the server lets only an administrator validate tokens: use --provision or --fixtures")
	}
	return caller
}

// tokenOtherThanValidators returns a token of the account that differs from validatorToken.
func tokenOtherThanValidators(c *check.C) token {
	if c.Has(check.World) {
		return accountToken(c)
	}
	return logIn(c, accountLogin(c))
}

// revocableToken returns a token that the check may revoke. A server that answers two logins with one token may have
// given it to the account's other clients as well.
func revocableToken(c *check.C, login v3.Login) token {
	fresh := logIn(c, login)
	if !c.Has(check.SharedRevoke) && logIn(c, login).id == fresh.id {
		c.Need(check.SharedRevoke)
	}
	return fresh
}

// subjectToken returns a token that the check may apply the operation to.
func subjectToken(c *check.C, op operation, login v3.Login) check.Token {
	if op.revokes() {
		return revocableToken(c, login).id
	}
	return cachedToken(c, login).id
}

// revokedToken returns a token that has been used, so that a cache in the server may have it, and then revoked.
func revokedToken(c *check.C) check.Token {
	return check.Cached(c, "revoked token", func() (check.Token, bool) {
		subject := revocableToken(c, accountLogin(c)).id
		useToken(c, subject)
		revoke.expectSuccess(c, validatorToken(c), subject)
		return subject, true
	})
}

// expiredToken returns a token that has been used, and has just expired.
func expiredToken(c *check.C, login v3.Login) token {
	return expectIssued(c.SendAndAwaitExpiry(loginRequest(login), func(reply *check.Reply) time.Time {
		t := expectIssued(reply)
		useToken(c, t.id)
		return t.expires()
	}))
}

// useToken validates a token in both ways, since a server may keep a cache for each. HEAD has rules of its own.
func useToken(c *check.C, id check.Token) {
	expectValid(c, id)
	head.send(c, validatorToken(c), id)
}

// invalidToken is a kind of token that no server may accept.
type invalidToken struct {
	name  string
	token func(*check.C) check.Token
}

var invalidTokens = []invalidToken{
	{name: "unknown", token: func(*check.C) check.Token { return unknownToken() }},
	{name: "altered", token: func(c *check.C) check.Token { return accountToken(c).id.Altered() }},
	{name: "revoked", token: revokedToken},
}

func unknownToken() check.Token { return check.Token(check.UnknownID()) }
