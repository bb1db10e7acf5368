package openstackv3

import (
	"net/http"

	"github.com/keystone-conformance/keystone-conformance/reports"
	"github.com/keystone-conformance/keystone-conformance/specs/internal/check"
	v3 "github.com/keystone-conformance/keystone-conformance/specs/internal/v3"
	"github.com/keystone-conformance/keystone-conformance/specs/schemas"
)

const subjectHeader = "X-Subject-Token"

func newRequest(method, path string, success schemas.Schema) check.Request {
	shape := check.ReplyShape{Success: success, Fault: schemas.V3Fault, Tolerated: isTolerated}
	return check.Request{Method: method, Path: path, ReplyShape: shape}.Accepting(check.JSON)
}

func loginRequest(login v3.Login) check.Request { return rawLoginRequest(login.JSON()) }

func rawLoginRequest(body string) check.Request {
	return newRequest(http.MethodPost, v3.TokensPath, schemas.V3Token).Sending(check.JSON, body)
}

// readAdminAPI asks whether the server holds what an optional feature was set up with. The reply is held to no schema.
func readAdminAPI(c *check.C, caller check.Token, path string) *check.Reply {
	return c.SendCached(check.Request{Method: http.MethodGet, Path: path, Admin: true}.Accepting(check.JSON).As(caller), check.KeepAny)
}

// operation is a request that takes a caller's token and a subject token.
type operation struct {
	name, method string
	success      []int
	// rule judges the operation on a valid token.
	rule reports.RequirementID
}

var (
	validate = operation{name: "GET", method: http.MethodGet, success: []int{http.StatusOK}, rule: validationRule}
	head     = operation{name: "HEAD", method: http.MethodHead, success: []int{http.StatusOK, http.StatusNoContent}, rule: headRule}
	revoke   = operation{name: "DELETE", method: http.MethodDelete, success: []int{http.StatusNoContent}, rule: revocationRule}

	validations = []operation{validate, head}
	operations  = []operation{validate, head, revoke}
)

func (op operation) revokes() bool { return op.method == http.MethodDelete }

func (op operation) request(caller, subject check.Token) check.Request {
	return newRequest(op.method, v3.TokensPath, schemas.V3Token).As(caller).With(subjectHeader, string(subject))
}

func (op operation) send(c *check.C, caller, subject check.Token) *check.Reply {
	if op.revokes() {
		c.Uncache(func(reply *check.Reply) bool { return reply.Header.Get(subjectHeader) == string(subject) })
	}
	return op.assumingItWorks(c.Send(op.request(caller, subject)))
}

// assumingItWorks leaves a refusal to the operation's own requirement, on a server that refuses it for any token.
func (op operation) assumingItWorks(reply *check.Reply) *check.Reply {
	if reply.IsFault() {
		reply.Assuming(func(c *check.C) { expectWorks(c, op) })
	}
	return reply
}

// expectSuccess sends the operation, and asserts that it is carried out.
func (op operation) expectSuccess(c *check.C, caller, subject check.Token) *check.Reply {
	return expectSuccess(op.send(c, caller, subject), op.rule, op.success...)
}

// expectDone is expectSuccess for a request that the spec has changed and sent.
func (op operation) expectDone(reply *check.Reply) *check.Reply {
	return expectSuccess(op.assumingItWorks(reply), op.rule, op.success...)
}
