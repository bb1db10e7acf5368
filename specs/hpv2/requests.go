package hpv2

import (
	"net/http"

	"github.com/keystone-conformance/keystone-conformance/specs/internal/check"
	v2 "github.com/keystone-conformance/keystone-conformance/specs/internal/v2"
	"github.com/keystone-conformance/keystone-conformance/specs/schemas"
)

// extensionPath is the root of HP's own routes.
const extensionPath = "/v2.0/HP-IDM/v1.0"

func request(method, path string, success schemas.Schema) check.Request {
	contract := check.ReplyShape{Success: success, Fault: schemas.HPFault}
	return check.Request{Method: method, Path: path, ReplyShape: contract}.Accepting(check.JSON)
}

func rawLoginRequest(f v2.Formats, body string) check.Request {
	return f.Send(request(http.MethodPost, v2.TokensPath, schemas.HPV2Access), body)
}

func loginRequest(f v2.Formats, login loginBody) check.Request {
	return rawLoginRequest(f, login.Body(f.Request))
}

// expectIssued sends a request that must be answered with 200 and a token.
func expectIssued(c *check.C, request check.Request) answer {
	return send(c, request).expectIssued()
}

// logIn returns a token with a whole lifetime left, though earlier specs may have held the same one.
func logIn(c *check.C, login loginBody) answer {
	return expectIssued(c, loginRequest(v2.JSON, login))
}

// expectRequestRefused asserts that a request is refused while a like one succeeds, so that a server that refuses all cannot pass.
// The success comes last, since it resets the count of failures that leads to a lock-out.
func expectRequestRefused(c *check.C, working, refused check.Request, statuses ...int) answer {
	refusal := send(c, refused).expectRefused(statuses...)
	expectIssued(c, working)
	return refusal
}

func expectLoginRefused(c *check.C, f v2.Formats, working, refused loginBody, statuses ...int) answer {
	return expectRequestRefused(c, loginRequest(f, working), loginRequest(f, refused), statuses...)
}

// operation is a way to ask whether a token is valid.
type operation struct {
	method string
	format check.Format
}

var (
	validate = validateIn(v2.JSON)
	head     = operation{http.MethodHead, check.JSON}

	validations = []operation{validate, validateIn(v2.XML), head}
)

func validateIn(f v2.Formats) operation { return operation{http.MethodGet, f.Reply} }

func (op operation) String() string {
	if op == head {
		return op.method
	}
	return op.method + " " + op.format.String()
}

func (op operation) request(token check.Token) check.Request {
	return request(op.method, v2.TokenPath(v2.TokensPath, token), schemas.HPV2Access).Accepting(op.format)
}

// expectValid asserts that the token is valid.
func (op operation) expectValid(c *check.C, token check.Token) answer {
	return send(c, op.request(token)).expectSuccess()
}

func (op operation) expectRefused(c *check.C, token check.Token, status int) {
	send(c, op.request(token)).expectRefused(status)
}

// everyWay asks about a token of the account's tenant, with each thing that a service may add. A server may have a
// query or a cache for each.
func (op operation) everyWay(c *check.C, token check.Token) []check.Request {
	plain := op.request(token)
	ways := []check.Request{plain, plain.Query("belongsTo", c.AccountProject().ID)}
	if c.Has(check.World) {
		ways = append(ways, plain.As(adminToken(c)))
		if op != head { // which is documented without filters
			ways = append(ways, services(identity).on(c, plain))
		}
	}
	return ways
}

func (op operation) expectValidEveryWay(c *check.C, token check.Token) {
	for _, way := range op.everyWay(c, token) {
		send(c, way).expectSuccess()
	}
}

func (op operation) expectRefusedEveryWay(c *check.C, token check.Token, status int) {
	for _, way := range op.everyWay(c, token) {
		send(c, way).expectRefused(status)
	}
}

// describedToken returns what the server says of a valid token.
func describedToken(c *check.C, token check.Token) answer {
	described := validate.expectValid(c, token)
	described.ID = token
	return described
}

// refreshRequest has a Content-Type and no body, as the document's examples do.
func refreshRequest(f v2.Formats, token check.Token) check.Request {
	path := v2.TokenPath(extensionPath+"/tokens", token)
	return f.Send(request(http.MethodPost, path, schemas.HPV2Refresh), "").As(token)
}

// revokeRequest is made by the token's own holder, unless the spec names another caller.
func revokeRequest(f v2.Formats, token check.Token) check.Request {
	return request(http.MethodDelete, v2.TokenPath(extensionPath+"/tokens", token), 0).Accepting(f.Reply).As(token)
}
