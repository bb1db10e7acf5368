package openstackv3

import (
	"net/http"
	"slices"
	"time"

	. "github.com/onsi/gomega"

	"github.com/keystone-conformance/keystone-conformance/reports"
	"github.com/keystone-conformance/keystone-conformance/specs/internal/check"
	v3 "github.com/keystone-conformance/keystone-conformance/specs/internal/v3"
)

// token is a token with the reply that issued it.
type token struct {
	*check.Reply
	id check.Token
}

func (t token) expires() time.Time { return t.At("token.expires_at").Time() }

// expectExpiry is expires for a check that cannot go on without it.
func (t token) expectExpiry() time.Time {
	t.ExpectTime("token.expires_at").To(check.Be("a time", Not(BeZero())))
	return t.expires()
}

// logIn returns a new token, which no other check uses.
func logIn(c *check.C, login v3.Login) token { return expectIssuedFor(c, login, sendLogin(c, login)) }

// cachedToken returns a token that other checks share, so it must not be revoked.
func cachedToken(c *check.C, login v3.Login) token {
	return expectIssuedFor(c, login, cachedLogin(c, login))
}

func expectIssuedFor(c *check.C, login v3.Login, reply *check.Reply) token {
	t := expectIssued(reply)
	c.AssumingValid(t.id, func(c *check.C) { expectPlainTokensValidate(c, login) })
	return t
}

// sendLogin returns the reply to a login. It asserts nothing.
func sendLogin(c *check.C, login v3.Login) *check.Reply {
	return assumingPlainLoginsWork(c.Send(loginRequest(login)), login)
}

// cachedLogin is sendLogin for a reply that other checks share.
func cachedLogin(c *check.C, login v3.Login) *check.Reply {
	return assumingPlainLoginsWork(c.SendCachedLogin(loginRequest(login), expiryIn), login)
}

func assumingPlainLoginsWork(reply *check.Reply, login v3.Login) *check.Reply {
	if reply.IsFault() {
		reply.Assuming(func(c *check.C) { expectPlainLoginsWork(c, login) })
	}
	return reply
}

func expiryIn(reply *check.Reply) time.Time { return token{Reply: reply}.expires() }

// accountToken is the cached token of the account's ordinary login.
func accountToken(c *check.C) token { return cachedToken(c, accountLogin(c)) }

// unscopedToken is the account's cached token from a login with no scope.
func unscopedToken(c *check.C) token { return cachedToken(c, exchangeableLogin(c)) }

func adminToken(c *check.C) check.Token {
	login := adminLogin(c)
	reply := cachedLogin(c, login)
	if reply.IsFault() {
		expectPlainLoginsWork(c, login)
		c.Given(adminRule, func() { reply.ExpectStatusOf("the administrator's login", http.StatusCreated) })
	}
	return expectIssuedFor(c, login, reply).id
}

// validatorToken returns a caller who may validate and revoke the account's tokens: the administrator, or else the
// account itself, on a server that allows it.
func validatorToken(c *check.C) check.Token {
	if c.Has(check.World) {
		return adminToken(c)
	}
	caller := accountToken(c).id
	if c.SendCached(validate.request(caller, caller), check.KeepAny).Status == http.StatusForbidden {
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

// revocation is a token that has been used, so that a cache in the server may have it, and then revoked.
type revocation struct {
	id check.Token
	// nextValidations are the replies to each of the validations, straight afterwards.
	nextValidations []*check.Reply
}

func sharedRevocation(c *check.C) revocation {
	revoked := check.Cached(c, "revoked token", func() (revocation, bool) {
		c.Alone()
		subject := revocableToken(c, accountLogin(c)).id
		useToken(c, subject)
		caller := validatorToken(c)
		c.Given(revocationRule, func() { revoke.expectSuccess(c, caller, subject) })
		done := revocation{id: subject}
		for _, op := range validations {
			done.nextValidations = append(done.nextValidations, op.send(c, caller, subject))
		}
		// A Keystone worker checks a caller against the cache of its own previous request, which may have been a
		// validation of the subject. So the workers get something else to do first.
		const workers = 4
		c.SendTogether(slices.Repeat([]check.Request{head.request(caller, caller)}, workers)...)
		return done, true
	})
	assumeEnded(c, revocationRule, revoked.id)
	return revoked
}

func revokedToken(c *check.C) check.Token { return sharedRevocation(c).id }

// expiredToken returns a token that has been used, and has just expired.
func expiredToken(c *check.C, login v3.Login) token {
	t := expectIssued(c.SendAndAwaitExpiry(loginRequest(login), func(reply *check.Reply) time.Time {
		t := expectIssuedFor(c, login, assumingPlainLoginsWork(reply, login))
		useToken(c, t.id)
		return t.expectExpiry()
	}))
	assumeEnded(c, expiryRule, t.id)
	return t
}

// assumeEnded leaves a failure to the requirement on ending a token in that way, if the token even validates.
func assumeEnded(c *check.C, judge reports.RequirementID, id check.Token) {
	c.Assuming(func(c *check.C) {
		if reply := validate.send(c, validatorToken(c), id); !reply.IsFault() {
			c.Given(judge, func() { reply.ExpectStatus(http.StatusNotFound) })
		}
	})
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
