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

func postBody(f v2.Formats, body string) check.Request {
	return f.Send(request(http.MethodPost, v2.TokensPath, schemas.HPV2Access), body)
}

func post(f v2.Formats, login v2.Login) check.Request { return postBody(f, login.Body(f.Request)) }

// obtain sends a request that must be answered with 200 and a token.
func obtain(c *check.C, request check.Request) v2.Access {
	return v2.ExpectIssued(c.Send(request), http.StatusOK)
}

// logIn returns a token with a whole lifetime left, though earlier specs may have held the same one.
func logIn(c *check.C, login v2.Login) v2.Access { return obtain(c, post(v2.JSON, login)) }

// refuse asserts that a request is refused while a like one succeeds, so that a server that refuses all cannot pass.
// The success comes last, since it resets the count of failures that leads to a lock-out.
func refuse(c *check.C, request, control check.Request, statuses ...int) *check.Reply {
	refusal := v2.ExpectRefused(c.Send(request), statuses...)
	obtain(c, control)
	return refusal
}

func refuseLogin(c *check.C, f v2.Formats, login, control v2.Login, statuses ...int) *check.Reply {
	return refuse(c, post(f, login), post(f, control), statuses...)
}

// validation is a way to ask whether a token is valid.
type validation struct {
	method  string
	format  check.Format
	success int
}

var (
	get  = getIn(v2.JSON)
	head = validation{http.MethodHead, check.JSON, http.StatusNoContent}

	validations = []validation{get, getIn(v2.XML), head}
)

func getIn(f v2.Formats) validation { return validation{http.MethodGet, f.Reply, http.StatusOK} }

func (v validation) String() string {
	if v == head {
		return v.method
	}
	return v.method + " " + v.format.String()
}

func (v validation) request(token check.Token) check.Request {
	return request(v.method, v2.TokenPath(v2.TokensPath, token), schemas.HPV2Access).Accepting(v.format)
}

// succeed asserts that the token is valid.
func (v validation) succeed(c *check.C, token check.Token) *check.Reply {
	return c.Send(v.request(token)).ExpectStatus(v.success)
}

func (v validation) refuse(c *check.C, token check.Token, status int) {
	v2.ExpectRefused(c.Send(v.request(token)), status)
}

// everyWay asks about a token of the account's tenant, with each thing that a service may add. A server may have a
// query or a cache for each.
func (v validation) everyWay(c *check.C, token check.Token) []check.Request {
	plain := v.request(token)
	ways := []check.Request{plain, plain.Query("belongsTo", c.AccountProject().ID)}
	if c.Has(check.World) {
		ways = append(ways, plain.As(admin(c)))
		if v != head { // which is documented without filters
			ways = append(ways, services(identity).on(c, plain))
		}
	}
	return ways
}

func (v validation) succeedEveryWay(c *check.C, token check.Token) {
	for _, way := range v.everyWay(c, token) {
		c.Send(way).ExpectStatus(v.success)
	}
}

func (v validation) refuseEveryWay(c *check.C, token check.Token, status int) {
	for _, way := range v.everyWay(c, token) {
		v2.ExpectRefused(c.Send(way), status)
	}
}

// validated returns what the server says of a valid token.
func validated(c *check.C, token check.Token) v2.Access { return obtain(c, get.request(token)) }

// refreshRequest has a Content-Type and no body, as the document's examples do.
func refreshRequest(f v2.Formats, token check.Token) check.Request {
	path := v2.TokenPath(extensionPath+"/tokens", token)
	return f.Send(request(http.MethodPost, path, schemas.HPV2Refresh), "").As(token)
}

// revokeRequest is made by the token's own holder, unless the spec names another caller.
func revokeRequest(f v2.Formats, token check.Token) check.Request {
	return request(http.MethodDelete, v2.TokenPath(extensionPath+"/tokens", token), 0).Accepting(f.Reply).As(token)
}

// inBothFormats makes a row for each format, for a table in which some rows have only JSON.
func inBothFormats[T any](name string, build func(*check.C, v2.Formats) T) []check.Row[func(*check.C) T] {
	var rows []check.Row[func(*check.C) T]
	for _, f := range v2.BothFormats {
		rows = append(rows, check.Named(name+", "+f.String(), func(c *check.C) T { return build(c, f) }))
	}
	return rows
}
