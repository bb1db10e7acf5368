package login

import (
	"bytes"
	"cmp"
	"encoding/json"
	"net/http"
	"regexp"
	"time"

	"github.com/keystone-conformance/keystone-conformance/fixtures"
	"github.com/keystone-conformance/keystone-conformance/runner/internal/account"
	"github.com/keystone-conformance/keystone-conformance/runner/internal/rest"
)

// Token is what could be read from the reply to a login. Any field may be zero.
type Token struct {
	ID fixtures.Secret
	// InAuthHeader is set when the id came in X-Auth-Token alone, as HP's v3 sends it.
	InAuthHeader bool
	Lifetime     time.Duration
	User         Owned
	Project      Owned

	ApplicationCredential account.Ref
}

// Owned is a user or project with its domain.
type Owned struct {
	account.Ref
	Domain account.Ref
}

// tokenBody covers the token of v3 and of v2.0.
type tokenBody struct {
	ID        string
	IssuedAt  string `json:"issued_at"`
	ExpiresAt string `json:"expires_at"`
	Expires   string
	User      Owned
	Project   Owned
	Tenant    Owned

	ApplicationCredential account.Ref `json:"application_credential"`
}

// tokenLike matches a body that sets out to be a token, in JSON or XML, however it goes on.
var tokenLike = regexp.MustCompile(`(?i)"(token|access)"\s*:\s*[{\[]|<(\w+:)?(token|access)[\s>]`)

func readToken(reply rest.Reply) (token Token, found bool) {
	var body struct {
		Token  tokenBody
		Access *struct {
			Token tokenBody
			User  Owned
		}
	}
	_ = json.NewDecoder(bytes.NewReader(reply.Body)).Decode(&body) // fields of the wrong type stay zero
	fields := body.Token
	if body.Access != nil {
		fields = body.Access.Token
		fields.User, fields.Project = body.Access.User, fields.Tenant
	}
	subject, caller := reply.Header.Get("X-Subject-Token"), reply.Header.Get("X-Auth-Token")
	token = Token{
		ID:           fixtures.Secret(cmp.Or(subject, caller, fields.ID)),
		InAuthHeader: subject == "" && caller != "",
		Lifetime:     fields.lifetime(reply.Header),
		User:         fields.User,
		Project:      fields.Project,

		ApplicationCredential: fields.ApplicationCredential,
	}
	return token, token.ID != "" || !reply.IsWebPage() && tokenLike.Match(reply.Body)
}

func (t tokenBody) lifetime(header http.Header) time.Duration {
	expires, err := time.Parse(time.RFC3339, cmp.Or(t.ExpiresAt, t.Expires))
	if err != nil {
		return 0
	}
	issued, err := time.Parse(time.RFC3339, t.IssuedAt)
	if err != nil {
		if issued, err = http.ParseTime(header.Get("Date")); err != nil {
			issued = time.Now()
		}
	}
	return max(expires.Sub(issued).Round(time.Second), 0)
}
