package openstackv2

import (
	"net/http"

	"github.com/keystone-conformance/keystone-conformance/specs/internal/check"
	v2 "github.com/keystone-conformance/keystone-conformance/specs/internal/v2"
	"github.com/keystone-conformance/keystone-conformance/specs/schemas"
)

func request(method, path string, success schemas.Schema) check.Request {
	contract := check.ReplyShape{Success: success, Fault: schemas.V2Fault}
	return check.Request{Method: method, Path: path, ReplyShape: contract}.Accepting(check.JSON)
}

var tokensRequest = request(http.MethodPost, v2.TokensPath, schemas.V2Access)

// postBody ends the case as unsupported if it needs XML and the server has none.
func postBody(c *check.C, f v2.Formats, body string) check.Request {
	if f.UsesXML() {
		c.NeedFeature(xmlFormat)
	}
	return f.Send(tokensRequest, body)
}

func post(c *check.C, f v2.Formats, login v2.Login) check.Request {
	return postBody(c, f, login.Body(f.Request))
}

// issued asserts that a login succeeded.
func issued(reply *check.Reply) v2.Access {
	return v2.ExpectIssued(reply, http.StatusOK, http.StatusNonAuthoritativeInfo)
}

func logInWith(c *check.C, f v2.Formats, login v2.Login) v2.Access {
	return issued(c.Send(post(c, f, login)))
}

func logIn(c *check.C, login v2.Login) v2.Access { return logInWith(c, v2.JSON, login) }

// refuse asserts that a request is refused while the account's login succeeds, so that a server that refuses all
// cannot pass. The success comes last, since it resets the count of failures that leads to a lock-out.
func refuse(c *check.C, f v2.Formats, request check.Request, statuses ...int) *check.Reply {
	refusal := v2.ExpectRefused(c.Send(request), statuses...)
	logInWith(c, f, asAccount(c))
	return refusal
}

func refuseLogin(c *check.C, f v2.Formats, login v2.Login, statuses ...int) *check.Reply {
	return refuse(c, f, post(c, f, login), statuses...)
}

// probe sends a request whose answer says whether the server has a feature, and stays the same through a run.
func probe(c *check.C, request check.Request) *check.Reply {
	return c.SendCached(request, check.KeepAny)
}

// A server without XML cannot say so in XML, which tells it from one that has XML and wrongly refuses this login.
var xmlFormat = &check.Feature{Name: "v2-xml", Absent: func(c *check.C) string {
	reply := probe(c, v2.XML.Send(tokensRequest, asAccount(c).Body(check.XML)))
	if reply.Fault().Exists() {
		return ""
	}
	return check.AbsentIf(reply, http.StatusBadRequest, http.StatusNotAcceptable, http.StatusUnsupportedMediaType)
}}

// operation is something that an administrator does to a token. Kilo serves these on its administrative URL only.
type operation struct {
	method, suffix string
	schema         schemas.Schema
	success        []int
}

var (
	get           = operation{http.MethodGet, "", schemas.V2Access, []int{http.StatusOK}}
	head          = operation{http.MethodHead, "", 0, []int{http.StatusOK, http.StatusNoContent}}
	revoke        = operation{http.MethodDelete, "", 0, []int{http.StatusNoContent}}
	listEndpoints = operation{http.MethodGet, "/endpoints", schemas.V2Endpoints, []int{http.StatusOK}}

	validations = []operation{get, head}
)

func (o operation) String() string { return o.method }

func (o operation) request(caller, subject check.Token) check.Request {
	r := request(o.method, v2.TokenPath(v2.TokensPath, subject)+o.suffix, o.schema).As(caller)
	r.Admin = true
	return r
}

func (o operation) send(c *check.C, caller, subject check.Token) *check.Reply {
	return c.Send(o.request(caller, subject))
}

// succeed asserts that the operation is carried out.
func (o operation) succeed(c *check.C, caller, subject check.Token) *check.Reply {
	return o.send(c, caller, subject).ExpectStatus(o.success...)
}

// absent tries the operation on a live token, because 404 is also the answer for a dead one.
func (o operation) absent(c *check.C) string {
	return check.AbsentIfNoRoute(o.send(c, admin(c), stranger(c)))
}
