package openstackv2

import (
	"net/http"
	"slices"

	"github.com/keystone-conformance/keystone-conformance/reports"
	"github.com/keystone-conformance/keystone-conformance/specs/internal/check"
	v2 "github.com/keystone-conformance/keystone-conformance/specs/internal/v2"
	"github.com/keystone-conformance/keystone-conformance/specs/schemas"
)

func newRequest(method, path string, success schemas.Schema) check.Request {
	shape := check.ReplyShape{Success: success, Fault: schemas.V2Fault}
	shape.Tolerated = func(reply *check.Reply, violation string) bool {
		if reply.IsFault() {
			return isJSONFaultForBrokenXML(reply) || schemas.V2Fault.Tolerates(reply.Body, violation)
		}
		return success.Tolerates(reply.Body, violation)
	}
	return check.Request{Method: method, Path: path, ReplyShape: shape}.Accepting(check.JSON)
}

// isJSONFaultForBrokenXML recognises Icehouse's answer to XML that it cannot parse.
func isJSONFaultForBrokenXML(reply *check.Reply) bool {
	return reply.Format == check.XML && reply.Status == http.StatusBadRequest && len(schemas.V2Fault.CheckJSON(reply.Body)) == 0
}

var tokensRequest = newRequest(http.MethodPost, v2.TokensPath, schemas.V2Access)

// loginRequestWithBody ends the case as unsupported if it needs XML and the server has none.
func loginRequestWithBody(c *check.C, f v2.Formats, body func(check.Format) string) check.Request {
	f = usableFormats(c, f)
	return f.Send(tokensRequest, body(f.Request))
}

func loginRequest(c *check.C, f v2.Formats, login v2.Login) check.Request {
	return loginRequestWithBody(c, f, login.Body)
}

func jsonLoginRequest(body string) check.Request { return v2.JSON.Send(tokensRequest, body) }

func withMethod(method string, request check.Request) check.Request {
	request.Method = method
	return request
}

// probe sends a request whose answer says what the server can do, and stays the same through a run.
func probe(c *check.C, request check.Request) *check.Reply {
	return c.SendCached(request, check.KeepAny)
}

// fetch gets a document as a step of the set-up.
func fetch(c *check.C, judge reports.RequirementID, request check.Request) *check.Reply {
	return check.Given(c, judge, func() *check.Reply { return expectSuccess(c.Send(request), judge, http.StatusOK) })
}

func probeXML(c *check.C) *check.Reply {
	return probe(c, v2.XML.Send(tokensRequest, accountLogin(c).Body(check.XML)).AnyFault())
}

// A server without XML cannot say so in XML, which tells it from one that has XML and wrongly refuses this login.
var xmlFormat = &check.Feature{Name: "v2-xml", Absent: func(c *check.C) string {
	reply := probeXML(c)
	if reply.Fault().Exists() {
		return ""
	}
	return check.AbsentIf(reply, http.StatusBadRequest, http.StatusNotAcceptable, http.StatusUnsupportedMediaType)
}}

// usableFormats gives JSON in place of XML where no login in XML works, which is a finding of its own.
func usableFormats(c *check.C, f v2.Formats) v2.Formats {
	if !f.UsesXML() {
		return f
	}
	c.NeedFeature(xmlFormat)
	if probeXML(c).Node.At(v2.IDPath).Text() == "" && c.Fails(xmlRule) {
		return v2.JSON
	}
	return f
}

// usableNaming gives the other way to name a tenant where only that one works, which is a finding of its own.
func usableNaming(c *check.C, naming v2.Naming) v2.Naming {
	works := func(naming v2.Naming) bool {
		reply := probe(c, jsonLoginRequest(accountLogin(c).ToNamed(c.AccountProject(), naming).Body(check.JSON)))
		return reply.Node.At(v2.TenantPath+".id").Text() == c.AccountProject().ID
	}
	if !c.Has(check.AccountProject) || works(naming) {
		return naming
	}
	if at := slices.IndexFunc(v2.Namings, works); at >= 0 && c.Fails(tenantRule) {
		return v2.Namings[at]
	}
	return naming
}

// toTenant asks for a tenant in a way that works, or for v2.NoTenant.
func toTenant(c *check.C, login v2.Login, tenant check.Project) v2.Login {
	if tenant.ID == "" {
		return login.To(tenant)
	}
	return login.ToNamed(tenant, usableNaming(c, v2.ByID))
}
