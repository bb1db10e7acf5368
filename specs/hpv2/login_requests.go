package hpv2

import (
	"net/http"
	"slices"

	"github.com/keystone-conformance/keystone-conformance/specs/internal/check"
	v2 "github.com/keystone-conformance/keystone-conformance/specs/internal/v2"
)

func loginRequestRules(s *check.Suite) {
	check.Each(s.Must("hp-v2.login.json-by-default",
		"A login that accepts any format is answered in JSON.", authenticateSection, check.Password),
		check.AcceptChoices, func(c *check.C, choice check.HeaderChoice) {
			obtain(c, choice.Apply(post(v2.JSON, asAccount(c)))).ExpectUser(c.Account())
		})

	check.Each(s.Must("hp-v2.login.charset",
		"A charset parameter on the request's Content-Type is accepted.", authenticateSection, check.Password),
		v2.BothFormats, func(c *check.C, f v2.Formats) {
			obtain(c, f.WithCharset(post(f, asAccount(c)))).ExpectUser(c.Account())
		})

	check.Each(s.Should("hp-v2.login.xml-prefix",
		"An XML login may bind its namespace to a prefix.", authenticateExamples+", and Namespaces in XML 1.0"),
		credentials, func(c *check.C, way credential) {
			obtain(c, postBody(v2.XML, check.WithPrefix(way.Value(c, c.Account()).Body(check.XML)))).ExpectUser(c.Account())
		})

	check.Each(s.Must("hp-v2.login.id-and-name",
		"A login with both tenantId and tenantName is refused with 400, even if they agree.", authenticateErrors, check.Password, check.AccountProject),
		v2.AllFormats, func(c *check.C, f v2.Formats) {
			refuseLogin(c, f, asAccount(c).ToNamed(c.AccountProject(), v2.ByBoth), atHome(c), http.StatusBadRequest)
		})

	check.Cross(s.Must("hp-v2.login.malformed",
		"A body that is not a login request is refused with 400.", authenticateErrors, check.Password),
		v2.MalformedLogins, v2.BothFormats, func(c *check.C, body v2.Body, f v2.Formats) {
			refuse(c, postBody(f, body.In(f.Request)), post(f, asAccount(c)), http.StatusBadRequest)
		})

	check.Each(s.Must("hp-v2.login.mistyped",
		"A body with a value of the wrong type is refused with 400.", authenticateErrors, check.Password),
		v2.MistypedLogins, func(c *check.C, body v2.JSONBody) {
			refuse(c, postBody(v2.JSON, body.JSON), post(v2.JSON, asAccount(c)), http.StatusBadRequest)
		})

	check.Cross(s.Must("hp-v2.login.unusable-credentials",
		"Credentials that are incomplete, or of an unknown kind, are refused with 400 or 401.", authenticateErrors, check.Password),
		append(slices.Clone(v2.IncompleteLogins), v2.ForeignCredentials), v2.BothFormats, func(c *check.C, body v2.Body, f v2.Formats) {
			refuse(c, postBody(f, body.In(f.Request)), post(f, asAccount(c)), http.StatusBadRequest, http.StatusUnauthorized)
		})
}
