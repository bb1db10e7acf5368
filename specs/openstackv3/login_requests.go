package openstackv3

import (
	"net/http"
	"strings"

	. "github.com/onsi/gomega"

	"github.com/keystone-conformance/keystone-conformance/specs/internal/check"
	v3 "github.com/keystone-conformance/keystone-conformance/specs/internal/v3"
)

// None of these names a real user, so none can lock an account.
var malformedLogins = []struct{ name, body string }{
	{name: "no body", body: ``},
	{name: "broken JSON", body: `{"auth":{"identity":`},
	{name: "an array", body: `[]`},
	{name: "no auth", body: `{}`},
	{name: "auth is null", body: `{"auth":null}`},
	{name: "no identity", body: `{"auth":{}}`},
	{name: "no methods", body: `{"auth":{"identity":{"password":{"user":{"id":"0","password":"x"}}}}}`},
	{name: "methods is text", body: `{"auth":{"identity":{"methods":"password","password":{"user":{"id":"0","password":"x"}}}}}`},
	{name: "password method without its object", body: `{"auth":{"identity":{"methods":["password"]}}}`},
	{name: "token method without its object", body: `{"auth":{"identity":{"methods":["token"]}}}`},
	{name: "token without an id", body: `{"auth":{"identity":{"methods":["token"],"token":{}}}}`},
	{name: "no user", body: `{"auth":{"identity":{"methods":["password"],"password":{}}}}`},
	{name: "user without id or name", body: `{"auth":{"identity":{"methods":["password"],"password":{"user":{"password":"x"}}}}}`},
	{name: "user is text", body: `{"auth":{"identity":{"methods":["password"],"password":{"user":"x"}}}}`},
}

var wrongMethods = []string{http.MethodPut, http.MethodPatch}

var charsetChoices = []check.HeaderChoice{
	check.Header("Content-Type", "application/json; charset=UTF-8"),
	check.Header("Content-Type", "application/json;charset=utf-8"),
}

func describeLoginRequests(s *check.Suite) {
	s.Describe("the body of a login", func() {
		rule := s.Must("openstack-v3.login.malformed", "A body that is not a login request is refused with 400.", authenticateSection)
		for _, malformed := range malformedLogins {
			rule.It(malformed.name, func(c *check.C) {
				accountToken(c)
				expectRefused(c.Send(rawLoginRequest(malformed.body)), http.StatusBadRequest)
			})
		}

		rule = s.Should("openstack-v3.login.key-case", `Keys are case-sensitive: a login under "Auth" is refused with 400.`, keystone22)
		rule.Specify(func(c *check.C) {
			accountToken(c)
			body := strings.Replace(accountLogin(c).JSON(), `"auth"`, `"Auth"`, 1)
			expectRefused(c.Send(rawLoginRequest(body)), http.StatusBadRequest)
		})

		rule = s.Must("openstack-v3.login.user-name-needs-domain",
			"A user's name without a domain is refused with 400.", authenticateSection, check.Password)
		rule.Specify(func(c *check.C) {
			expectLoginRefused(c, unscopedLogin(c), v3.AsUserNamed(c.Account(), v3.ByNameAlone), http.StatusBadRequest)
		})

		rule = s.Must("openstack-v3.login.too-large", "An oversized body is refused with 413.", authenticateSection)
		rule.Specify(func(c *check.C) {
			accountToken(c)
			request := loginRequest(passwordLogin(c, c.UnknownUser())).AnyFault()
			expectRefused(c.SendOversized(request), http.StatusRequestEntityTooLarge)
		})
	})

	s.Describe("the headers of a login", func() {
		rule := s.Must("openstack-v3.login.json-by-default", "A login that accepts any format is answered, or refused, in JSON.", keystone22)
		for _, choice := range check.AcceptChoices {
			rule.It(choice.Name, func(c *check.C) {
				expectJSON(expectLoginWorks(c, choice.Apply(loginRequest(accountLogin(c)))))
				refusal := c.Send(choice.Apply(loginRequest(passwordLogin(c, c.UnknownUser()))))
				refusal.JudgedBy(unknownUserRule, func() { expectRefused(refusal, http.StatusUnauthorized) })
				expectJSON(refusal)
			})
		}

		rule = s.Must("openstack-v3.login.charset", "A charset parameter on the request's Content-Type is accepted.", keystone22)
		for _, choice := range charsetChoices {
			rule.It(choice.Name, func(c *check.C) {
				expectLoginWorks(c, choice.Apply(loginRequest(accountLogin(c))))
			})
		}

		rule = s.Should("openstack-v3.login.stale-caller-ignored", "A stale X-Auth-Token does not stand in the way of a login.", keystone22)
		rule.Specify(func(c *check.C) {
			expectLoginWorks(c, loginRequest(accountLogin(c)).As(unknownToken()))
		})
	})

	s.Describe("the path and HTTP method of a login", func() {
		rule := s.Should("openstack-v3.login.trailing-slash", "The path works with a trailing slash.", keystone22)
		rule.Specify(func(c *check.C) {
			request := loginRequest(accountLogin(c))
			request.Path += "/"
			expectLoginWorks(c, request)
		})

		rule = s.Must("openstack-v3.login.method-not-allowed",
			"An HTTP method that the tokens path does not have is refused, with 405 or 404.", authenticateSection)
		for _, method := range wrongMethods {
			rule.It(method, func(c *check.C) {
				expectRefused(wrongMethodReply(c, method), http.StatusMethodNotAllowed, http.StatusNotFound)
			})
		}

		rule = s.Should("openstack-v3.login.allow-header", "An HTTP method that the tokens path does not have is refused with 405, which lists the path's methods in Allow.", keystone22)
		for _, method := range wrongMethods {
			rule.It(method, func(c *check.C) {
				refusal := expectRefused(wrongMethodReply(c, method), http.StatusMethodNotAllowed)
				allowed := strings.Fields(strings.ReplaceAll(strings.Join(refusal.Header.Values("Allow"), ","), ",", " "))
				refusal.Expect("the header Allow", allowed).To(ContainElements(http.MethodPost, http.MethodGet, http.MethodDelete))
			})
		}
	})
}

// expectLoginWorks sends the account's ordinary login in another form.
func expectLoginWorks(c *check.C, request check.Request) *check.Reply {
	accountToken(c)
	t := expectIssued(c.Send(request))
	t.expectOwner(c.Account())
	return t.Reply
}

// wrongMethodReply sends a good login, and a good caller, with another HTTP method than POST.
func wrongMethodReply(c *check.C, method string) *check.Reply {
	request := loginRequest(accountLogin(c)).As(accountToken(c).id).AnyFault()
	request.Method = method
	return c.SendCached(request, check.KeepAny)
}
