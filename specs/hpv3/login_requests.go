package hpv3

import (
	"net/http"
	"strings"

	"github.com/keystone-conformance/keystone-conformance/specs/internal/check"
	v2 "github.com/keystone-conformance/keystone-conformance/specs/internal/v2"
	v3 "github.com/keystone-conformance/keystone-conformance/specs/internal/v3"
)

// body is a request's body in a format.
type body struct {
	format check.Format
	text   string
}

func inJSON(name, text string) check.Row[body] {
	return check.Named("JSON, "+name, body{check.JSON, text})
}

func inXML(name, content string) check.Row[body] {
	return check.Named("XML, "+name, body{check.XML, `<auth xmlns="` + v3.Namespace + `">` + content + `</auth>`})
}

// None of these names a real user, so none can lock an account.
var malformedLogins = check.Table(
	inJSON("no body", ``),
	inJSON("cut short", `{"auth":{"identity":`),
	inJSON("an array", `[]`),
	inJSON("no identity", `{"auth":{}}`),
	inXML("unbalanced", `<identity>`),
	inXML("no identity", ``),
)

var incompleteLogins = check.Table(
	inJSON("no methods", `{"auth":{"identity":{"password":{"user":{"id":"0","password":"x"}}}}}`),
	inJSON("no user", `{"auth":{"identity":{"methods":["password"],"password":{}}}}`),
	inJSON("no access key", `{"auth":{"identity":{"methods":["accessKey"]}}}`),
	inJSON("no token id", `{"auth":{"identity":{"methods":["token"],"token":{}}}}`),
	inXML("no user", `<identity><methods>password</methods><password/></identity>`),
)

func loginRequestRules(s *check.Suite) {
	check.Each(s.Must("hp-v3.login.malformed",
		"A body that is not a login request is refused with 400.", authenticateSection, check.Password),
		malformedLogins, func(c *check.C, row check.Row[body]) { refuseBody(c, row.Value, http.StatusBadRequest) })

	check.Each(s.Must("hp-v3.login.incomplete",
		"A login that lacks a part of its credentials is refused, with 400 or 401.", authenticateSection, check.Password),
		incompleteLogins, func(c *check.C, row check.Row[body]) {
			refuseBody(c, row.Value, http.StatusBadRequest, http.StatusUnauthorized)
		})

	check.Each(s.Must("hp-v3.login.unknown-method",
		"A method that the server does not offer is refused, with 400 or 401, even beside a good password.", authenticateSection, check.Password),
		v2.BothFormats, func(c *check.C, f v2.Formats) {
			login := asAccount(c)
			login.Identity.Methods = []string{"conformance"}
			refuse(c, f, asAccount(c), login, http.StatusBadRequest, http.StatusUnauthorized)
		})

	s.Should("hp-v3.login.doctype",
		"An XML login with a DOCTYPE is refused with 400, since entities put the server's files at risk.", authenticateSection, check.Password).
		Specify(func(c *check.C) {
			logInBy(c, v2.XML, asAccount(c))
			text := strings.Replace(asAccount(c).Body(check.XML), "<auth", "<!DOCTYPE auth><auth", 1)
			expectRefused(c.Send(postBody(v2.XML, text)), http.StatusBadRequest)
		})

	s.Should("hp-v3.login.xml-prefix",
		"An XML login may bind its namespace to a prefix.", authenticateSection+", and Namespaces in XML 1.0", check.Password).
		Specify(func(c *check.C) {
			issued(c.Send(postBody(v2.XML, check.WithPrefix(asAccount(c).Body(check.XML))))).expectUser(c.Account())
		})

	check.Each(s.Must("hp-v3.login.json-by-default",
		"A login that accepts any format is answered in JSON.", authenticateSection, check.Password),
		check.AcceptChoices, func(c *check.C, choice check.HeaderChoice) {
			issued(c.Send(choice.Apply(post(v2.JSON, asAccount(c))))).expectUser(c.Account())
		})

	check.Each(s.Must("hp-v3.login.charset",
		"A charset parameter on the request's Content-Type is accepted.", authenticateSection, check.Password),
		v2.BothFormats, func(c *check.C, f v2.Formats) {
			login := post(f, asAccount(c)).With("Content-Type", string(f.Request)+"; charset=UTF-8")
			issued(c.Send(login)).expectUser(c.Account())
		})

	check.Each(s.Must("hp-v3.login.trailing-slash",
		"The path works with a trailing slash.", document.Section("3.1 Service API Operations"), check.Password),
		v2.BothFormats, func(c *check.C, f v2.Formats) {
			issued(c.Send(slashed(post(f, asAccount(c))))).expectUser(c.Account())
		})
}

func refuseBody(c *check.C, sent body, statuses ...int) {
	f := v2.Formats{Request: sent.format, Reply: sent.format}
	logInBy(c, f, asAccount(c))
	expectRefused(c.Send(postBody(f, sent.text)), statuses...)
}
