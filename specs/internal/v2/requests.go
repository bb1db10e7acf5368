package v2

import (
	"encoding/json"
	"net/url"

	"github.com/keystone-conformance/keystone-conformance/specs/internal/check"
)

// Body is a request's body that can be written in either format.
type Body struct {
	Name string
	In   func(check.Format) string
}

func (b Body) String() string { return b.Name }

// JSONBody is a request's body that has no counterpart in XML.
type JSONBody struct{ Name, JSON string }

func (b JSONBody) String() string { return b.Name }

func literalBody(name, json, xml string) Body {
	return Body{Name: name, In: func(format check.Format) string {
		if format == check.XML {
			return xml
		}
		return json
	}}
}

// nobody is no real user, so no account can be locked.
var nobody = AsUser(check.User{Name: "conformance-nobody", Password: "x"})

// MalformedLogins are not login requests at all.
var MalformedLogins = []Body{
	literalBody("no body", ``, ``),
	literalBody("cut short", `{"auth":{"passwordCredentials":`, `<auth xmlns="`+Namespace+`"><passwordCredentials`),
	literalBody("another root", `{"login":{}}`, `<login xmlns="`+Namespace+`"/>`),
	literalBody("bare text", `"auth"`, `auth`),
	{Name: "no credentials", In: Login{}.Body},
}

// IncompleteLogins lack one half of the credentials.
var IncompleteLogins = []Body{
	{Name: "no username", In: nobody.Without("username").Body},
	{Name: "no password", In: nobody.Without("password").Body},
}

// MistypedLogins are JSON with a value of the wrong type.
var MistypedLogins = []JSONBody{
	{Name: "the body is an array", JSON: `[]`},
	{Name: "auth is null", JSON: `{"auth":null}`},
	{Name: "auth is text", JSON: `{"auth":"x"}`},
	{Name: "the credentials are text", JSON: `{"auth":{"passwordCredentials":"x"}}`},
}

// ForeignCredentials are another vendor's. Some clients try them first, and fall back to a password when refused.
var ForeignCredentials = literalBody("Rackspace API key",
	`{"auth":{"RAX-KSKEY:apiKeyCredentials":{"username":"conformance-nobody","apiKey":"x"}}}`,
	`<auth xmlns="`+Namespace+`"><apiKeyCredentials xmlns="http://docs.rackspace.com/identity/api/ext/RAX-KSKEY/v1.0"`+
		` username="conformance-nobody" apiKey="x"/></auth>`)

// BlankTenant is a body in which a login leaves a tenant field blank, as some clients do with the one they do not use.
type BlankTenant struct {
	Name string
	Body func(Login, check.Project) string
}

func (b BlankTenant) String() string { return b.Name }

// BlankTenants name the tenant by one field and leave the other blank.
var BlankTenants = []BlankTenant{
	blankTenant("tenantId", `null`, ByName), blankTenant("tenantId", `""`, ByName),
	blankTenant("tenantName", `null`, ByID), blankTenant("tenantName", `""`, ByID),
}

func blankTenant(field, value string, naming Naming) BlankTenant {
	return BlankTenant{Name: field + ": " + value, Body: func(login Login, tenant check.Project) string {
		return login.ToNamed(tenant, naming).JSONWith(map[string]json.RawMessage{field: json.RawMessage(value)})
	}}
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
