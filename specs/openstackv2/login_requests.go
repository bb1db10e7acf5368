package openstackv2

import (
	"net/http"
	"slices"

	"github.com/keystone-conformance/keystone-conformance/specs/internal/check"
	v2 "github.com/keystone-conformance/keystone-conformance/specs/internal/v2"
)

func loginRequestRules(s *check.Suite) {
	s.May(xmlFormat, "openstack-v2.login.xml",
		"A login in XML, with or without a declaration, is answered in XML.", requestExamples, check.Password).
		It("with a declaration", func(c *check.C) {
			body := `<?xml version="1.0" encoding="UTF-8"?> ` + asAccount(c).Body(check.XML)
			issued(c.Send(postBody(c, v2.XML, body))).ExpectUser(c.Account())
		}).
		It("without one", func(c *check.C) {
			logInWith(c, v2.XML, asAccount(c)).ExpectUser(c.Account())
		})

	s.Should("openstack-v2.login.xml-prefix",
		"An XML login may bind its namespace to a prefix.", requestExamples+", and Namespaces in XML 1.0", check.Password).OfFeature(xmlFormat).
		Specify(func(c *check.C) {
			issued(c.Send(postBody(c, v2.XML, check.WithPrefix(asAccount(c).Body(check.XML))))).ExpectUser(c.Account())
		})

	check.Each(s.Must("openstack-v2.login.json-by-default",
		"A login that accepts any format is answered, or refused, in JSON.", kilo, check.Password),
		check.AcceptChoices, func(c *check.C, choice check.HeaderChoice) {
			issued(c.Send(choice.Apply(post(c, v2.JSON, asAccount(c))))).ExpectUser(c.Account())
			v2.ExpectRefused(c.Send(choice.Apply(post(c, v2.JSON, v2.AsUser(c.UnknownUser())))), http.StatusUnauthorized)
		})

	check.Each(s.Must("openstack-v2.login.charset",
		"A charset parameter on the request's Content-Type is accepted.", kilo, check.Password),
		v2.BothFormats, func(c *check.C, f v2.Formats) {
			issued(c.Send(f.WithCharset(post(c, f, asAccount(c))))).ExpectUser(c.Account())
		})

	check.Cross(s.Must("openstack-v2.login.malformed",
		"A body that does not hold whole credentials is refused with 400.", authenticateSection, check.Password),
		slices.Concat(v2.MalformedLogins, v2.IncompleteLogins), v2.BothFormats, func(c *check.C, body v2.Body, f v2.Formats) {
			refuse(c, f, postBody(c, f, body.In(f.Request)), http.StatusBadRequest)
		})

	check.Each(s.Must("openstack-v2.login.mistyped",
		"A body with a value of the wrong type is refused with 400.", errorCodes, check.Password),
		v2.MistypedLogins, func(c *check.C, body v2.JSONBody) {
			refuse(c, v2.JSON, postBody(c, v2.JSON, body.JSON), http.StatusBadRequest)
		})

	check.Each(s.Must("openstack-v2.login.unknown-credentials",
		"A kind of credential that the server does not know is refused with 400.", errorCodes, check.Password),
		v2.BothFormats, func(c *check.C, f v2.Formats) {
			refuse(c, f, postBody(c, f, v2.ForeignCredentials.In(f.Request)), http.StatusBadRequest)
		})

	check.Each(s.Must("openstack-v2.login.wrong-method",
		"A login by another HTTP method is refused, with 405 or 404.", errorCodes, check.Password),
		check.Table(check.Named("PUT", http.MethodPut), check.Named("PATCH", http.MethodPatch)),
		func(c *check.C, method check.Row[string]) {
			wrong := byMethod(method.Value, post(c, v2.JSON, asAccount(c))).AnyFault()
			refuse(c, v2.JSON, wrong, http.StatusMethodNotAllowed, http.StatusNotFound)
		})

	check.Each(s.Must("openstack-v2.login.too-large",
		"An oversized body is refused with 413.", errorCodes, check.Password),
		v2.BothFormats, func(c *check.C, f v2.Formats) {
			logInWith(c, f, asAccount(c))
			oversized := c.SendOversized(post(c, f, v2.AsUser(c.UnknownUser())).AnyFault())
			v2.ExpectRefused(oversized, http.StatusRequestEntityTooLarge)
		})
}

func byMethod(method string, request check.Request) check.Request {
	request.Method = method
	return request
}
