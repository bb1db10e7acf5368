package v2

import (
	"encoding/json"
	"net/url"

	"github.com/keystone-conformance/keystone-conformance/specs/internal/check"
)

// Body spells a request's body in either format.
type Body = check.Row[func(check.Format) string]

func either(name, json, xml string) Body {
	return check.Named(name, func(format check.Format) string {
		if format == check.XML {
			return xml
		}
		return json
	})
}

// nobody is no real user, so no account can be locked.
var nobody = AsUser(check.User{Name: "conformance-nobody", Password: "x"})

// MalformedLogins are not login requests at all.
var MalformedLogins = check.Table(
	either("no body", ``, ``),
	either("cut short", `{"auth":{"passwordCredentials":`, `<auth xmlns="`+Namespace+`"><passwordCredentials`),
	either("another root", `{"login":{}}`, `<login xmlns="`+Namespace+`"/>`),
	either("bare text", `"auth"`, `auth`),
	check.Named("no credentials", Login{}.Body),
)

// IncompleteLogins lack one half of the credentials.
var IncompleteLogins = check.Table(
	check.Named("no username", nobody.Without("username").Body),
	check.Named("no password", nobody.Without("password").Body),
)

// MistypedLogins are JSON with a value of the wrong type.
var MistypedLogins = check.Table(
	check.Named("the body is an array", `[]`),
	check.Named("auth is null", `{"auth":null}`),
	check.Named("auth is text", `{"auth":"x"}`),
	check.Named("the credentials are text", `{"auth":{"passwordCredentials":"x"}}`),
)

// ForeignCredentials are another vendor's. Some clients try them first, and fall back to a password when refused.
var ForeignCredentials = either("Rackspace API key",
	`{"auth":{"RAX-KSKEY:apiKeyCredentials":{"username":"conformance-nobody","apiKey":"x"}}}`,
	`<auth xmlns="`+Namespace+`"><apiKeyCredentials xmlns="http://docs.rackspace.com/identity/api/ext/RAX-KSKEY/v1.0"`+
		` username="conformance-nobody" apiKey="x"/></auth>`)

// BlankTenant is a body in which a login leaves a tenant field blank, as some clients do with the one they do not use.
type BlankTenant = check.Row[func(Login, check.Project) string]

// BlankTenants name the tenant by one field and leave the other blank.
var BlankTenants = check.Table(
	blank("tenantId", `null`, ByName), blank("tenantId", `""`, ByName),
	blank("tenantName", `null`, ByID), blank("tenantName", `""`, ByID),
)

func blank(field, value string, naming Naming) BlankTenant {
	return check.Named(field+": "+value, func(login Login, tenant check.Project) string {
		return login.ToNamed(tenant, naming).JSONWith(map[string]json.RawMessage{field: json.RawMessage(value)})
	})
}

// WithCharset adds a charset parameter to the Content-Type of a request in these formats.
func (f Formats) WithCharset(request check.Request) check.Request {
	return request.With("Content-Type", string(f.Request)+"; charset=UTF-8")
}

// TokenPath is the escaped path of a token under a collection.
func TokenPath(collection string, token check.Token) string {
	return collection + "/" + url.PathEscape(string(token))
}

// UnknownToken returns a token that was never issued.
func UnknownToken() check.Token { return check.Token(check.UnknownID()) }
