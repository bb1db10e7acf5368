package openstackv3

import (
	"net/http"
	"time"

	. "github.com/onsi/gomega"

	"github.com/keystone-conformance/keystone-conformance/specs/internal/check"
	v3 "github.com/keystone-conformance/keystone-conformance/specs/internal/v3"
	"github.com/keystone-conformance/keystone-conformance/specs/schemas"
)

const subjectHeader = "X-Subject-Token"

func request(method, path string, success schemas.Schema) check.Request {
	contract := check.ReplyShape{Success: success, Fault: schemas.V3Fault}
	return check.Request{Method: method, Path: path, ReplyShape: contract}.Accepting(check.JSON)
}

func postBody(body string) check.Request {
	return request(http.MethodPost, v3.TokensPath, schemas.V3Token).Sending(check.JSON, body)
}

func post(login v3.Login) check.Request { return postBody(login.JSON()) }

// token is a token with the reply that issued it.
type token struct {
	*check.Reply
	id check.Token
}

func (t token) expires() time.Time { return t.At("token.expires_at").Time() }

// issued asserts that a login succeeded.
func issued(reply *check.Reply) token { return issuedWith(reply, http.StatusCreated) }

func issuedWith(reply *check.Reply, status int) token {
	reply.ExpectStatus(status).ExpectHeader(subjectHeader).NotTo(BeEmpty())
	return token{reply, check.Token(reply.Header.Get(subjectHeader))}
}

// logIn returns a token of the spec's own.
func logIn(c *check.C, login v3.Login) token { return issued(c.Send(post(login))) }

// shared returns a token that other specs may read too, so it must not be revoked.
func shared(c *check.C, login v3.Login) token { return issued(attempt(c, login)) }

// attempt is a login whose reply other specs may read too.
func attempt(c *check.C, login v3.Login) *check.Reply {
	return c.SendCached(post(login), outlastsReuse)
}

func outlastsReuse(reply *check.Reply) bool {
	return token{Reply: reply}.expires().After(reply.Date.Add(10 * check.MaxCacheAge))
}

// verb is one of the operations that take a caller's token and a subject token.
type verb struct {
	method  string
	success []int
}

var (
	get    = verb{http.MethodGet, []int{http.StatusOK}}
	head   = verb{http.MethodHead, []int{http.StatusOK, http.StatusNoContent}}
	revoke = verb{http.MethodDelete, []int{http.StatusNoContent}}

	validations = []verb{get, head}
	verbs       = []verb{get, head, revoke}
)

func (v verb) String() string { return v.method }

func (v verb) request(caller, subject check.Token) check.Request {
	return request(v.method, v3.TokensPath, schemas.V3Token).As(caller).With(subjectHeader, string(subject))
}

func (v verb) send(c *check.C, caller, subject check.Token) *check.Reply {
	if v.method == http.MethodDelete {
		c.Uncache(func(reply *check.Reply) bool { return reply.Header.Get(subjectHeader) == string(subject) })
	}
	return c.Send(v.request(caller, subject))
}

// succeed asserts that the operation is carried out.
func (v verb) succeed(c *check.C, caller, subject check.Token) *check.Reply {
	return v.send(c, caller, subject).ExpectStatus(v.success...)
}
