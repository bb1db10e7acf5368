package openstackv2

import (
	"net/http"

	"github.com/keystone-conformance/keystone-conformance/specs/internal/check"
	v2 "github.com/keystone-conformance/keystone-conformance/specs/internal/v2"
	"github.com/keystone-conformance/keystone-conformance/specs/schemas"
)

func newRequest(method, path string, success schemas.Schema) check.Request {
	shape := check.ReplyShape{Success: success, Fault: schemas.V2Fault}
	return check.Request{Method: method, Path: path, ReplyShape: shape}.Accepting(check.JSON)
}

var tokensRequest = newRequest(http.MethodPost, v2.TokensPath, schemas.V2Access)

// loginRequestWithBody ends the case as unsupported if it needs XML and the server has none.
func loginRequestWithBody(c *check.C, f v2.Formats, body string) check.Request {
	if f.UsesXML() {
		c.NeedFeature(xmlFormat)
	}
	return f.Send(tokensRequest, body)
}

func loginRequest(c *check.C, f v2.Formats, login v2.Login) check.Request {
	return loginRequestWithBody(c, f, login.Body(f.Request))
}

func withMethod(method string, request check.Request) check.Request {
	request.Method = method
	return request
}

// probe sends a request whose answer says whether the server has a feature, and stays the same through a run.
func probe(c *check.C, request check.Request) *check.Reply {
	return c.SendCached(request, check.KeepAny)
}

// A server without XML cannot say so in XML, which tells it from one that has XML and wrongly refuses this login.
var xmlFormat = &check.Feature{Name: "v2-xml", Absent: func(c *check.C) string {
	reply := probe(c, v2.XML.Send(tokensRequest, accountLogin(c).Body(check.XML)))
	if reply.Fault().Exists() {
		return ""
	}
	return check.AbsentIf(reply, http.StatusBadRequest, http.StatusNotAcceptable, http.StatusUnsupportedMediaType)
}}
