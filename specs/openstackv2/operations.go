package openstackv2

import (
	"net/http"

	"github.com/keystone-conformance/keystone-conformance/specs/internal/check"
	v2 "github.com/keystone-conformance/keystone-conformance/specs/internal/v2"
	"github.com/keystone-conformance/keystone-conformance/specs/schemas"
)

// operation is something that an administrator does to a token, at the administrative URL.
type operation struct {
	name, method string
	// suffix follows the token in the path.
	suffix  string
	schema  schemas.Schema
	success []int
}

var (
	validate      = operation{name: "GET", method: http.MethodGet, schema: schemas.V2Access, success: []int{http.StatusOK}}
	head          = operation{name: "HEAD", method: http.MethodHead, success: []int{http.StatusOK, http.StatusNoContent}}
	revoke        = operation{name: "DELETE", method: http.MethodDelete, success: []int{http.StatusNoContent}}
	listEndpoints = operation{name: "endpoints", method: http.MethodGet, suffix: "/endpoints", schema: schemas.V2Endpoints, success: []int{http.StatusOK}}

	validations = []operation{validate, head}
)

func (op operation) request(caller, subject check.Token) check.Request {
	request := newRequest(op.method, v2.TokenPath(v2.TokensPath, subject)+op.suffix, op.schema).As(caller)
	request.Admin = true
	return request
}

func (op operation) send(c *check.C, caller, subject check.Token) *check.Reply {
	return c.Send(op.request(caller, subject))
}

// sendWithBelongsTo also asks whether the token is one of a tenant.
func (op operation) sendWithBelongsTo(c *check.C, caller, subject check.Token, tenant check.Project) *check.Reply {
	return c.Send(op.request(caller, subject).Query("belongsTo", tenant.ID))
}

func (op operation) expectSuccess(c *check.C, caller, subject check.Token) *check.Reply {
	return op.send(c, caller, subject).ExpectStatus(op.success...)
}

// absent tries the operation on a live token, because 404 is also the answer for a dead one.
func (op operation) absent(c *check.C) string {
	return check.AbsentIfNoRoute(op.send(c, adminToken(c), strangerToken(c)))
}

// expectWorks asserts that an administrator can do the operation, so that a server that refuses all cannot pass.
func expectWorks(c *check.C, op operation) {
	op.expectSuccess(c, adminToken(c), logIn(c, scopedLogin(c)).ID)
}
