package hpv3

import (
	"net/http"
	"strings"

	"github.com/keystone-conformance/keystone-conformance/specs/internal/check"
	"github.com/keystone-conformance/keystone-conformance/specs/internal/hp"
	v2 "github.com/keystone-conformance/keystone-conformance/specs/internal/v2"
	v3 "github.com/keystone-conformance/keystone-conformance/specs/internal/v3"
)

// badBody is the body of a login that must be refused.
type badBody struct {
	name   string
	format check.Format
	text   string
}

func jsonBody(name, text string) badBody {
	return badBody{name: "JSON, " + name, format: check.JSON, text: text}
}

func xmlBody(name, content string) badBody {
	return badBody{name: "XML, " + name, format: check.XML, text: `<auth xmlns="` + v3.Namespace + `">` + content + `</auth>`}
}

// None of these names a real user, so none can lock an account.
var malformedLogins = []badBody{
	jsonBody("no body", ``),
	jsonBody("cut short", `{"auth":{"identity":`),
	jsonBody("an array", `[]`),
	jsonBody("no identity", `{"auth":{}}`),
	xmlBody("unbalanced", `<identity>`),
	xmlBody("no identity", ``),
}

var incompleteLogins = []badBody{
	jsonBody("no methods", `{"auth":{"identity":{"password":{"user":{"id":"0","password":"x"}}}}}`),
	jsonBody("no user", `{"auth":{"identity":{"methods":["password"],"password":{}}}}`),
	jsonBody("no access key", `{"auth":{"identity":{"methods":["accessKey"]}}}`),
	jsonBody("no token id", `{"auth":{"identity":{"methods":["token"],"token":{}}}}`),
	xmlBody("no user", `<identity><methods>password</methods><password/></identity>`),
}

func describeLoginRequests(s *check.Suite) {
	s.Describe("the form of a login request", func() {
		rule := s.Must("hp-v3.login.malformed",
			"A body that is not a login request is refused with 400.", authenticateSection, check.Password)
		for _, body := range malformedLogins {
			rule.It(body.name, func(c *check.C) { expectBodyRefused(c, body, http.StatusBadRequest) })
		}

		rule = s.Must("hp-v3.login.incomplete",
			"A login that lacks a part of its credentials is refused, with 400 or 401.", authenticateSection, check.Password)
		for _, body := range incompleteLogins {
			rule.It(body.name, func(c *check.C) {
				expectBodyRefused(c, body, http.StatusBadRequest, http.StatusUnauthorized)
			})
		}

		rule = s.Must("hp-v3.login.unknown-method",
			"A method that the server does not offer is refused, with 400 or 401, even beside a good password.", authenticateSection, check.Password)
		for _, f := range v2.BothFormats {
			rule.It(f.String(), func(c *check.C) {
				login := accountLogin(c)
				login.Identity.Methods = []string{"conformance"}
				expectLoginRefused(c, f, accountLogin(c), login, http.StatusBadRequest, http.StatusUnauthorized)
			})
		}

		s.Should("hp-v3.login.doctype",
			"An XML login with a DOCTYPE is refused with 400, since entities put the server's files at risk.", authenticateSection, check.Password).
			Specify(func(c *check.C) {
				logInWith(c, v2.XML, accountLogin(c))
				text := strings.Replace(accountLogin(c).Body(check.XML), "<auth", "<!DOCTYPE auth><auth", 1)
				send(c, rawLoginRequest(v2.XML, text)).expectRefused(http.StatusBadRequest)
			})

		rule = s.Must("hp-v3.login.xml-prefix",
			"An XML login may bind its namespace to a prefix.", authenticateSection+", and Namespaces in XML 1.0", check.Password)
		for _, as := range credentials {
			rule.It(as.name, func(c *check.C) {
				send(c, rawLoginRequest(v2.XML, check.WithPrefix(as.login(c).Body(check.XML)))).expectIssued().expectUser(c.Account())
			})
		}

		rule = s.Must("hp-v3.login.layout",
			"A login may be spread over lines, and its XML may have single quotes.", authenticateSection, check.Password)
		for _, layout := range hp.Layouts {
			rule.It(layout.Name, func(c *check.C) {
				body := layout.Apply(accountLogin(c).Body(layout.Formats.Request))
				send(c, rawLoginRequest(layout.Formats, body)).expectIssued().expectUser(c.Account())
			})
		}

		rule = s.Must("hp-v3.login.json-by-default",
			"A login that accepts any format is answered in JSON.", authenticateSection, check.Password)
		for _, choice := range check.AcceptChoices {
			rule.It(choice.Name, func(c *check.C) {
				t := send(c, choice.Apply(loginRequest(v2.JSON, accountLogin(c)))).expectIssued()
				hp.ExpectJSON(t.Reply)
				t.expectUser(c.Account())
			})
		}

		rule = s.Must("hp-v3.login.charset",
			"A charset parameter on the request's Content-Type is accepted.", authenticateSection, check.Password)
		for _, f := range v2.BothFormats {
			rule.It(f.String(), func(c *check.C) {
				login := loginRequest(f, accountLogin(c)).With("Content-Type", string(f.Request)+"; charset=UTF-8")
				send(c, login).expectIssued().expectUser(c.Account())
			})
		}

		rule = s.Should("hp-v3.login.trailing-slash",
			"The path works with a trailing slash.", document.Section("3.1 Service API Operations"), check.Password)
		for _, f := range v2.BothFormats {
			rule.It(f.String(), func(c *check.C) {
				send(c, withTrailingSlash(loginRequest(f, accountLogin(c)))).expectIssued().expectUser(c.Account())
			})
		}
	})
}

func expectBodyRefused(c *check.C, sent badBody, statuses ...int) {
	f := v2.Formats{Request: sent.format, Reply: sent.format}
	logInWith(c, f, accountLogin(c))
	send(c, rawLoginRequest(f, sent.text)).expectRefused(statuses...)
}
