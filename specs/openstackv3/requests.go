package openstackv3

import (
	"net/http"

	"github.com/keystone-conformance/keystone-conformance/specs/internal/check"
	v3 "github.com/keystone-conformance/keystone-conformance/specs/internal/v3"
	"github.com/keystone-conformance/keystone-conformance/specs/schemas"
)

const subjectHeader = "X-Subject-Token"

func newRequest(method, path string, success schemas.Schema) check.Request {
	shape := check.ReplyShape{Success: success, Fault: schemas.V3Fault}
	return check.Request{Method: method, Path: path, ReplyShape: shape}.Accepting(check.JSON)
}

func loginRequest(login v3.Login) check.Request { return rawLoginRequest(login.JSON()) }

func rawLoginRequest(body string) check.Request {
	return newRequest(http.MethodPost, v3.TokensPath, schemas.V3Token).Sending(check.JSON, body)
}

// operation is a request that takes a caller's token and a subject token.
type operation struct {
	name, method string
	success      []int
}

var (
	validate = operation{name: "GET", method: http.MethodGet, success: []int{http.StatusOK}}
	head     = operation{name: "HEAD", method: http.MethodHead, success: []int{http.StatusOK, http.StatusNoContent}}
	revoke   = operation{name: "DELETE", method: http.MethodDelete, success: []int{http.StatusNoContent}}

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
	return c.Send(op.request(caller, subject))
}

// expectSuccess sends the operation, and asserts that it is carried out.
func (op operation) expectSuccess(c *check.C, caller, subject check.Token) *check.Reply {
	return op.send(c, caller, subject).ExpectStatus(op.success...)
}
