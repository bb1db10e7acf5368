package hpv2

import (
	"net/http"
	"slices"

	"github.com/keystone-conformance/keystone-conformance/specs/internal/check"
	"github.com/keystone-conformance/keystone-conformance/specs/internal/hp"
	v2 "github.com/keystone-conformance/keystone-conformance/specs/internal/v2"
)

func describeLoginRequests(s *check.Suite) {
	s.Describe("the form of a login request", func() {
		rule := s.Must("hp-v2.login.json-by-default",
			"A login that accepts any format is answered in JSON.", authenticateSection, check.Password)
		for _, choice := range check.AcceptChoices {
			rule.It(choice.Name, func(c *check.C) {
				reply := send(c, choice.Apply(loginRequest(v2.JSON, accountLogin(c)))).expectSuccess()
				hp.ExpectJSON(reply.Reply)
				reply.expectIssued().expectUser(c.Account())
			})
		}

		rule = s.Must("hp-v2.login.charset",
			"A charset parameter on the request's Content-Type is accepted.", authenticateSection, check.Password)
		for _, f := range v2.BothFormats {
			rule.It(f.String(), func(c *check.C) {
				expectIssued(c, f.WithCharset(loginRequest(f, accountLogin(c)))).expectUser(c.Account())
			})
		}

		rule = s.Must("hp-v2.login.xml-prefix",
			"An XML login may bind its namespace to a prefix.", authenticateExamples+", and Namespaces in XML 1.0")
		for _, way := range credentials {
			rule.It(way.name, func(c *check.C) {
				expectIssued(c, rawLoginRequest(v2.XML, check.WithPrefix(way.login(c, c.Account()).Body(check.XML)))).expectUser(c.Account())
			})
		}
		rule.It("re-scope", func(c *check.C) {
			expectIssued(c, rawLoginRequest(v2.XML, check.WithPrefix(rescopeLogin(c).Body(check.XML)))).expectUser(c.Account())
		})

		rule = s.Must("hp-v2.login.layout",
			"A login may be spread over lines, and its XML may have a declaration and single quotes.", authenticateExamples, check.Password)
		for _, layout := range hp.Layouts {
			rule.It(layout.Name, func(c *check.C) {
				body := layout.Apply(accountLogin(c).Body(layout.Formats.Request))
				expectIssued(c, rawLoginRequest(layout.Formats, body)).expectUser(c.Account())
			})
		}

		rule = s.Must("hp-v2.login.id-and-name",
			"A login with both tenantId and tenantName is refused with 400, even if they agree.", authenticateErrors, check.Password, check.AccountProject)
		for _, f := range v2.AllFormats {
			rule.It(f.String(), func(c *check.C) {
				expectLoginRefused(c, f, scopedLogin(c), accountLogin(c).ToNamed(c.AccountProject(), v2.ByBoth), http.StatusBadRequest)
			})
		}

		rule = s.Must("hp-v2.login.access-key-id-and-name",
			"A login by access key with both tenantId and tenantName is refused with 400 too.", authenticateErrors, check.World)
		for _, f := range v2.BothFormats {
			rule.It(f.String(), func(c *check.C) {
				login := byAccessKey.login(c, c.Account())
				expectLoginRefused(c, f, login.To(c.AccountProject()), login.ToNamed(c.AccountProject(), v2.ByBoth), http.StatusBadRequest)
			})
		}

		rule = s.Must("hp-v2.login.malformed",
			"A body that is not a login request is refused with 400.", authenticateErrors, check.Password)
		for _, body := range v2.MalformedLogins {
			for _, f := range v2.BothFormats {
				rule.It(body.Name+", "+f.String(), func(c *check.C) {
					expectRequestRefused(c, loginRequest(f, accountLogin(c)), rawLoginRequest(f, body.In(f.Request)), http.StatusBadRequest)
				})
			}
		}

		rule = s.Must("hp-v2.login.mistyped",
			"A body with a value of the wrong type is refused with 400.", authenticateErrors, check.Password)
		for _, body := range v2.MistypedLogins {
			rule.It(body.Name, func(c *check.C) {
				expectRequestRefused(c, loginRequest(v2.JSON, accountLogin(c)), rawLoginRequest(v2.JSON, body.JSON), http.StatusBadRequest)
			})
		}

		rule = s.Must("hp-v2.login.unusable-credentials",
			"Credentials that are incomplete, or of an unknown kind, are refused with 400 or 401.", authenticateErrors, check.Password)
		for _, body := range append(slices.Clone(v2.IncompleteLogins), v2.ForeignCredentials) {
			for _, f := range v2.BothFormats {
				rule.It(body.Name+", "+f.String(), func(c *check.C) {
					expectRequestRefused(c, loginRequest(f, accountLogin(c)), rawLoginRequest(f, body.In(f.Request)), http.StatusBadRequest, http.StatusUnauthorized)
				})
			}
		}
	})
}
