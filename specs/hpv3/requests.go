package hpv3

import (
	"net/http"
	"time"

	"github.com/keystone-conformance/keystone-conformance/specs/internal/check"
	"github.com/keystone-conformance/keystone-conformance/specs/internal/hp"
	v2 "github.com/keystone-conformance/keystone-conformance/specs/internal/v2"
	v3 "github.com/keystone-conformance/keystone-conformance/specs/internal/v3"
	"github.com/keystone-conformance/keystone-conformance/specs/schemas"
)

const (
	tokenHeader   = "X-Auth-Token"
	subjectHeader = "X-Subject-Token"
	projectsPath  = "/v3/projects"
)

// replyFormats is the table of a rule whose request has no body.
var replyFormats = []check.Format{check.JSON, check.XML}

func request(method, path string, success schemas.Schema, format check.Format) check.Request {
	contract := check.ReplyShape{Success: success, Fault: schemas.HPFault}
	return check.Request{Method: method, Path: path, ReplyShape: contract}.Accepting(format)
}

func rawLoginRequest(f v2.Formats, body string) check.Request {
	return request(http.MethodPost, v3.TokensPath, schemas.HPV3Token, f.Reply).Sending(f.Request, body)
}

func loginRequest(f v2.Formats, login v3.Login) check.Request {
	return rawLoginRequest(f, login.Body(f.Request))
}

func revokeRequest(format check.Format, caller, subject check.Token) check.Request {
	return request(http.MethodDelete, v3.TokensPath, 0, format).As(caller).With(subjectHeader, string(subject))
}

func listRequest(format check.Format, caller check.Token) check.Request {
	return request(http.MethodGet, projectsPath, schemas.HPV3Projects, format).As(caller)
}

func withTrailingSlash(r check.Request) check.Request {
	r.Path += "/"
	return r
}

// logIn returns a live token. A server may answer like logins with one token, so no reply is kept for other specs.
func logIn(c *check.C, login v3.Login) answer { return logInWith(c, v2.JSON, login) }

func logInWith(c *check.C, f v2.Formats, login v3.Login) answer {
	return send(c, loginRequest(f, login)).expectIssued()
}

// expectLoginRefused asserts that a login is refused while a like one succeeds, so that a server that refuses all cannot pass.
// The success comes last, since it resets the count of failures that leads to a lock-out.
func expectLoginRefused(c *check.C, f v2.Formats, working, login v3.Login, statuses ...int) {
	send(c, loginRequest(f, login)).expectRefused(statuses...)
	logInWith(c, f, working)
}

func revoke(c *check.C, id check.Token) { send(c, revokeRequest(check.JSON, id, id)).expectSuccess() }

// Validation is optional in this profile, so the project list is what shows whether a token works.

func expectValid(c *check.C, id check.Token) { send(c, listRequest(check.JSON, id)).expectSuccess() }

func expectInvalid(c *check.C, id check.Token) {
	send(c, listRequest(check.JSON, id)).ExpectStatus(http.StatusUnauthorized)
}

// expectValidToTheEnd waits until shortly before a token expires, and asserts that it works until then and no longer.
func expectValidToTheEnd(c *check.C, id check.Token, expires time.Time) {
	c.Wait((expires.Sub(c.Now()) - hp.Margin(c)).Truncate(time.Second))
	reply := send(c, listRequest(check.JSON, id))
	hp.SkipIfLate(c, reply.Reply, expires)
	reply.expectSuccess()
	c.WaitPast(expires)
	expectInvalid(c, id)
}
