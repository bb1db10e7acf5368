package openstackv3

import (
	"net/http"

	. "github.com/onsi/gomega"

	"github.com/keystone-conformance/keystone-conformance/specs/internal/check"
	v3 "github.com/keystone-conformance/keystone-conformance/specs/internal/v3"
)

// expectIssued asserts that a login succeeded.
func expectIssued(reply *check.Reply) token { return expectIssuedWith(reply, http.StatusCreated) }

func expectIssuedWith(reply *check.Reply, status int) token {
	reply.ExpectStatus(status).ExpectHeader(subjectHeader).NotTo(BeEmpty())
	return token{reply, check.Token(reply.Header.Get(subjectHeader))}
}

// expectRefused asserts a status, and that no token came with it.
func expectRefused(reply *check.Reply, statuses ...int) *check.Reply {
	reply.ExpectStatus(statuses...).ExpectHeader(subjectHeader).To(BeEmpty())
	return reply
}

// expectLoginRefused asserts that a login is refused while a similar one works, so that a server that refuses every
// login cannot pass.
func expectLoginRefused(c *check.C, working, refused v3.Login, statuses ...int) *check.Reply {
	cachedToken(c, working)
	return expectRefused(c.Send(loginRequest(refused)), statuses...)
}

// expectWorks asserts that the operation works at all, so that a server that refuses everything cannot pass a rule
// about refusals.
func expectWorks(c *check.C, op operation) {
	if op.revokes() {
		revokedToken(c)
		return
	}
	c.SendCached(op.request(validatorToken(c), accountToken(c).id), check.KeepAny).ExpectStatus(op.success...)
}

func expectValid(c *check.C, id check.Token) *check.Reply {
	return validate.expectSuccess(c, validatorToken(c), id)
}

func expectInvalid(c *check.C, id check.Token) {
	validate.send(c, validatorToken(c), id).ExpectStatus(http.StatusNotFound)
}

// expectNoEffect asserts that an operation that was refused left its subject valid.
func expectNoEffect(c *check.C, op operation, subject check.Token) {
	if op.revokes() {
		expectValid(c, subject)
	}
}

// expectSubjectNotFound applies the operation to a token that is not valid. GET is sent with ?nocatalog too, as
// services send it.
func expectSubjectNotFound(c *check.C, op operation, invalid check.Token) {
	request := op.request(validatorToken(c), invalid)
	c.Send(request).ExpectStatus(http.StatusNotFound)
	if op.method == http.MethodGet {
		c.Send(request.RawQuery("nocatalog")).ExpectStatus(http.StatusNotFound)
	}
}

// expectRefusedAsOwnCaller sends a token that is not valid as both caller and subject. A server may take such a
// caller for the owner and check nothing more.
func expectRefusedAsOwnCaller(c *check.C, op operation, invalid check.Token) {
	c.Send(op.request(invalid, invalid)).ExpectStatus(http.StatusUnauthorized, http.StatusNotFound)
}

// expectRescopeRefused asserts that a token that is not valid cannot be exchanged for one of a kind.
func expectRescopeRefused(c *check.C, invalid check.Token, kind tokenKind) {
	working := withScopeOf(c, v3.WithToken(unscopedToken(c).id), kind)
	expectLoginRefused(c, working, withScopeOf(c, v3.WithToken(invalid), kind), http.StatusUnauthorized, http.StatusNotFound)
}
