package openstackv2

import (
	"net/http"
	"slices"

	"github.com/keystone-conformance/keystone-conformance/specs/internal/check"
	v2 "github.com/keystone-conformance/keystone-conformance/specs/internal/v2"
)

func describeLoginRequests(s *check.Suite) {
	s.Describe("the format of a login", func() {
		rule := s.May(xmlFormat, "openstack-v2.login.xml",
			"A login in XML, with or without a declaration, is answered in XML.", requestExamples, check.Password)
		rule.It("with a declaration", func(c *check.C) {
			expectXMLAccepted(c, `<?xml version="1.0" encoding="UTF-8"?> `+accountLogin(c).Body(check.XML))
		})
		rule.It("without one", func(c *check.C) {
			expectXMLAccepted(c, accountLogin(c).Body(check.XML))
		})

		s.Should("openstack-v2.login.xml-prefix",
			"An XML login may bind its namespace to a prefix.", requestExamples+", and Namespaces in XML 1.0", check.Password).
			OfFeature(xmlFormat).
			Specify(func(c *check.C) {
				c.Given(xmlRule, func() { expectXMLAccepted(c, accountLogin(c).Body(check.XML)) })
				expectXMLAccepted(c, check.WithPrefix(accountLogin(c).Body(check.XML)))
			})

		s.Should("openstack-v2.login.xml-entities",
			"An XML login that declares an entity is refused with 400, since entities put the server's memory and files at risk.",
			advisory("OSSA-2013-004"), check.Password).
			OfFeature(xmlFormat).
			Specify(func(c *check.C) {
				body := accountLogin(c).Body(check.XML)
				c.Given(xmlRule, func() { expectXMLAccepted(c, body) })

				// The entity is plain text and unused, so it can do no harm.
				reply := c.Send(v2.XML.Send(tokensRequest, `<!DOCTYPE auth [<!ENTITY unused "x">]>`+body))

				v2.ExpectRefused(reply, http.StatusBadRequest)
			})

		rule = s.Must("openstack-v2.login.json-by-default",
			"A login that accepts any format is answered, or refused, in JSON.", kilo, check.Password)
		for _, choice := range check.AcceptChoices {
			rule.It(choice.Name, func(c *check.C) {
				expectUser(expectIssued(c.Send(choice.Apply(loginRequest(c, v2.JSON, accountLogin(c))))), c.Account())
				v2.ExpectRefused(c.Send(choice.Apply(loginRequest(c, v2.JSON, v2.AsUser(c.UnknownUser())))), http.StatusUnauthorized)
			})
		}

		rule = s.Must("openstack-v2.login.charset",
			"A charset parameter on the request's Content-Type is accepted.", kilo, check.Password)
		for _, f := range v2.BothFormats {
			rule.It(f.String(), func(c *check.C) {
				f := usableFormats(c, f)
				expectUser(expectIssued(c.Send(f.WithCharset(loginRequest(c, f, accountLogin(c))))), c.Account())
			})
		}
	})

	s.Describe("a request that is not a login", func() {
		rule := s.Must("openstack-v2.login.malformed",
			"A body that does not hold whole credentials is refused with 400.", authenticateSection, check.Password)
		for _, body := range slices.Concat(v2.MalformedLogins, v2.IncompleteLogins) {
			for _, f := range v2.BothFormats {
				rule.It(body.Name+", "+f.String(), func(c *check.C) {
					expectBodyRefused(c, f, body.In, http.StatusBadRequest)
				})
			}
		}

		rule = s.Must("openstack-v2.login.mistyped",
			"A body with a value of the wrong type is refused with 400.", errorCodes, check.Password)
		for _, body := range v2.MistypedLogins {
			rule.It(body.Name, func(c *check.C) {
				expectLoginRefused(c, loginRequest(c, v2.JSON, accountLogin(c)), jsonLoginRequest(body.JSON), http.StatusBadRequest)
			})
		}

		rule = s.Must("openstack-v2.login.unknown-credentials",
			"A kind of credential that the server does not know is refused with 400.", errorCodes, check.Password)
		for _, f := range v2.BothFormats {
			rule.It(f.String(), func(c *check.C) {
				expectBodyRefused(c, f, v2.ForeignCredentials.In, http.StatusBadRequest)
			})
		}

		rule = s.Must("openstack-v2.login.wrong-method",
			"A login by another HTTP method is refused, with 405 or 404.", errorCodes, check.Password)
		for _, method := range []string{http.MethodPut, http.MethodPatch} {
			rule.It(method, func(c *check.C) {
				login := loginRequest(c, v2.JSON, accountLogin(c))
				expectLoginRefused(c, login, withMethod(method, login).AnyFault(), http.StatusMethodNotAllowed, http.StatusNotFound)
			})
		}

		rule = s.Must("openstack-v2.login.too-large",
			"An oversized body is refused with 413, or read as usual.", errorCodes, check.Password)
		for _, f := range v2.BothFormats {
			rule.It(f.String(), func(c *check.C) {
				logInWith(c, f, accountLogin(c))
				reply := c.SendOversized(loginRequest(c, f, v2.AsUser(c.UnknownUser())).AnyFault())
				v2.ExpectRefused(reply, http.StatusRequestEntityTooLarge, http.StatusUnauthorized)
			})
		}
	})
}

func expectXMLAccepted(c *check.C, body string) {
	expectUser(expectIssued(c.Send(v2.XML.Send(tokensRequest, body))), c.Account())
}
