package openstackv3

import (
	"encoding/json"
	"net/http"

	. "github.com/onsi/gomega"

	"github.com/keystone-conformance/keystone-conformance/reports"
	"github.com/keystone-conformance/keystone-conformance/specs/internal/check"
	v3 "github.com/keystone-conformance/keystone-conformance/specs/internal/v3"
)

// expectSuccess asserts that a request was carried out, and leaves the exact status to the judge.
func expectSuccess(reply *check.Reply, judge reports.RequirementID, statuses ...int) *check.Reply {
	if reply.Status >= http.StatusMultipleChoices {
		reply.ExpectStatus(statuses...)
	}
	reply.JudgedBy(judge, func() { reply.ExpectStatus(statuses...) })
	return reply
}

// expectIssued asserts that a login succeeded.
func expectIssued(reply *check.Reply) token {
	return expectIssuedWith(reply, tokenInHeaderRule, http.StatusCreated)
}

func expectIssuedWith(reply *check.Reply, judge reports.RequirementID, status int) token {
	expectSuccess(reply, judge, status)
	reply.Case().Given(judge, func() { reply.ExpectHeader(subjectHeader).NotTo(BeEmpty()) })
	return token{reply, check.Token(reply.Header.Get(subjectHeader))}
}

// forbiddenOrUnauthorized are the refusals of a user who is disabled, and of a scope that the user cannot have.
var forbiddenOrUnauthorized = []int{http.StatusUnauthorized, http.StatusForbidden}

// expectRefused asserts a status, and that no token came with it.
func expectRefused(reply *check.Reply, statuses ...int) *check.Reply {
	reply.ExpectStatus(statuses...).ExpectHeader(subjectHeader).GuardsAccess().To(BeEmpty())
	return reply
}

// expectLoginRefused asserts that a login is refused while a similar one works, so that a server that refuses every
// login cannot pass. A way in is reported even where the login that should work does not.
func expectLoginRefused(c *check.C, working, refused v3.Login, statuses ...int) {
	control := cachedLogin(c, working)
	refusal := sendLogin(c, refused)
	if refusal.IsFault() {
		expectIssuedFor(c, working, control)
	}
	expectRefused(refusal, statuses...)
}

// expectJSON asserts that the server did not choose another format. Any lesser flaw is one of shape.
func expectJSON(reply *check.Reply) {
	if !json.Valid(reply.Body) {
		reply.ExpectHeader("Content-Type").To(ContainSubstring("json"))
	}
}

// expectWorks asserts that the operation works at all, so that a server that refuses everything cannot pass a rule
// about refusals.
func expectWorks(c *check.C, op operation) {
	if op.revokes() {
		revokedToken(c)
		return
	}
	request := op.request(validatorToken(c), accountToken(c).id)
	c.Given(op.rule, func() { expectSuccess(c.SendCached(request, check.KeepAny), op.rule, op.success...) })
}

func expectValid(c *check.C, id check.Token) *check.Reply {
	return validate.expectSuccess(c, validatorToken(c), id)
}

func expectInvalid(c *check.C, id check.Token) {
	expectNoSuchToken(validate.send(c, validatorToken(c), id))
}

// expectNoSuchToken leaves the exact status of the refusal to the requirement on subjects that are not valid.
func expectNoSuchToken(reply *check.Reply) { expectFault(reply, deadSubjectRule, http.StatusNotFound) }

// expectFault asserts that a request was refused, and leaves the exact status to the judge.
func expectFault(reply *check.Reply, judge reports.RequirementID, statuses ...int) {
	if !reply.IsFault() {
		reply.ExpectStatus(statuses...)
	}
	reply.JudgedBy(judge, func() { reply.ExpectStatus(statuses...) })
}

// expectNoEffect asserts that an operation that was refused left its subject valid.
func expectNoEffect(c *check.C, op operation, subject check.Token) {
	if op.revokes() {
		validate.expectDone(validateLive(c, subject))
	}
}

// expectSubjectNotFound applies the operation to a token that is not valid. GET is sent with ?nocatalog too, as
// services send it.
func expectSubjectNotFound(c *check.C, op operation, invalid check.Token) {
	request := op.request(validatorToken(c), invalid)
	expectNoSuchToken(op.assumingItWorks(c.Send(request)))
	if op.method == http.MethodGet {
		expectNoSuchToken(c.Send(request.RawQuery("nocatalog")))
	}
}

// expectRefusedAsOwnCaller sends a token that is not valid as both caller and subject. A server may take such a
// caller for the owner and check nothing more.
func expectRefusedAsOwnCaller(c *check.C, op operation, invalid check.Token) {
	expectFault(op.assumingItWorks(c.Send(op.request(invalid, invalid))), deadCallerRule, deadCallerStatuses...)
}

// expectRescopeRefused asserts that a token that is not valid cannot be exchanged for one of a kind.
func expectRescopeRefused(c *check.C, invalid check.Token, kind tokenKind) {
	working := withScopeOf(c, tokenLogin(c), kind)
	expectLoginRefused(c, working, withScopeOf(c, v3.WithToken(invalid), kind), http.StatusUnauthorized, http.StatusNotFound)
}
