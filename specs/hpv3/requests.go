package hpv3

import (
	"net/http"
	"time"

	. "github.com/onsi/gomega"

	"github.com/keystone-conformance/keystone-conformance/specs/internal/check"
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

// token is a token with the reply that describes it.
type token struct {
	*check.Reply
	id check.Token
}

func (t token) expires() time.Time { return t.At("token.expires_at").Time() }

func (t token) methods() []string {
	var methods []string
	for _, method := range t.All("token.methods") {
		methods = append(methods, method.Text())
	}
	return methods
}

// expectIssued asserts that a login succeeded.
func expectIssued(reply *check.Reply) token {
	reply.ExpectStatus(http.StatusOK).ExpectHeader(tokenHeader).NotTo(BeEmpty())
	return token{reply, check.Token(reply.Header.Get(tokenHeader))}
}

// logIn returns a live token. A server may answer like logins with one token, so no reply is kept for other specs.
func logIn(c *check.C, login v3.Login) token { return logInWith(c, v2.JSON, login) }

func logInWith(c *check.C, f v2.Formats, login v3.Login) token {
	return expectIssued(c.Send(loginRequest(f, login)))
}

// expectRefused asserts a status, and that no token came with it.
func expectRefused(reply *check.Reply, statuses ...int) {
	reply.ExpectStatus(statuses...).ExpectHeader(tokenHeader).To(BeEmpty())
}

// expectLoginRefused asserts that a login is refused while a like one succeeds, so that a server that refuses all cannot pass.
// The success comes last, since it resets the count of failures that leads to a lock-out.
func expectLoginRefused(c *check.C, f v2.Formats, working, login v3.Login, statuses ...int) {
	expectRefused(c.Send(loginRequest(f, login)), statuses...)
	logInWith(c, f, working)
}

func expectRevoked(reply *check.Reply) { reply.ExpectStatus(http.StatusOK, http.StatusNoContent) }

// Validation is optional in this profile, so the project list is what shows whether a token works.

func expectValid(c *check.C, id check.Token) {
	c.Send(listRequest(check.JSON, id)).ExpectStatus(http.StatusOK)
}

func expectInvalid(c *check.C, id check.Token) {
	c.Send(listRequest(check.JSON, id)).ExpectStatus(http.StatusUnauthorized)
}
