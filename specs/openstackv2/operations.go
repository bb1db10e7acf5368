package openstackv2

import (
	"net/http"

	"github.com/keystone-conformance/keystone-conformance/reports"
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
	// judge is the requirement that fails if an administrator cannot do it.
	judge reports.RequirementID
}

var (
	validate = operation{
		name: "GET", method: http.MethodGet, schema: schemas.V2Access, success: []int{http.StatusOK}, judge: validationRule,
	}
	head = operation{
		name: "HEAD", method: http.MethodHead, success: []int{http.StatusOK, http.StatusNoContent}, judge: validationRule,
	}
	revoke = operation{
		name: "DELETE", method: http.MethodDelete, success: []int{http.StatusNoContent}, judge: revocationRule,
	}
	listEndpoints = operation{
		name: "endpoint list", method: http.MethodGet, suffix: "/endpoints", schema: schemas.V2Endpoints,
		success: []int{http.StatusOK}, judge: endpointListRule,
	}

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
	return expectSuccess(op.send(c, caller, subject).Assuming(tokensWork(caller, subject)), op.judge, op.success...)
}

// sampleSubject is a live token that the operation may be tried on.
func (op operation) sampleSubject(c *check.C) check.Token {
	if op.method == http.MethodDelete {
		return revocableToken(c)
	}
	return scopedToken(c)
}

// absent tries the operation on a live token, because 404 is also the answer for a dead one.
func (op operation) absent(c *check.C) string {
	return check.AbsentIfNoRoute(op.send(c, adminToken(c), strangerToken(c)))
}

func (op operation) feature() *check.Feature {
	return map[reports.RequirementID]*check.Feature{validationRule: validation, revocationRule: revocation, endpointListRule: tokenEndpoints}[op.judge]
}

// expectWorks asserts that an administrator can do the operation, so that a server that refuses all cannot pass.
func expectWorks(c *check.C, op operation) {
	c.NeedFeature(op.feature())
	c.Given(op.judge, func() { op.expectSuccess(c, adminToken(c), op.sampleSubject(c)) })
}

// validatedToken returns what validation says of a token that must be valid.
func validatedToken(c *check.C, token check.Token) v2.Access {
	reply := validate.send(c, adminToken(c), token).Assuming(tokensWork(token)).Assuming(func(c *check.C) { expectWorks(c, validate) })
	return v2.Access{Reply: expectSuccess(reply, validationRule, validate.success...), ID: token}
}
