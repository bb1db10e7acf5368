package login

import (
	"cmp"
	"context"
	"net/http"
	"net/url"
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
	// Domain is the scope of a domain-scoped token.
	Domain  account.Ref
	Roles   []Role
	Catalog []Service

	ApplicationCredential account.Ref
}

// Owned is a user or project with its domain.
type Owned struct {
	account.Ref
	Domain account.Ref
}

// Role is a role in a token. Only HP's have a service.
type Role struct {
	account.Ref
	ServiceID string
}

// Service is an entry of a v3 catalog. Only HP's name it in their endpoints.
type Service struct {
	Type      string
	Endpoints []struct {
		ServiceID string `json:"service_id"`
	}
}

// tokenBody covers the token of v3 and of v2.0.
type tokenBody struct {
	ID        rest.Text
	IssuedAt  string `json:"issued_at"`
	ExpiresAt string `json:"expires_at"`
	Expires   string
	User      userBody
	Project   Owned
	Tenant    Owned
	Domain    account.Ref
	Roles     []Role
	Catalog   []Service

	ApplicationCredential account.Ref `json:"application_credential"`
}

type userBody struct {
	Owned
	Roles []Role
}

// tokenLike matches a body that sets out to be a token, in JSON or XML, however it goes on.
var tokenLike = regexp.MustCompile(`(?i)"(token|access)"\s*:|<(\w+:)?(token|access)[\s>]`)

func readToken(reply rest.Reply) (token Token, found bool) {
	body := rest.Decode[struct {
		Token  tokenBody
		Access *struct {
			Token tokenBody
			User  userBody
		}
	}](reply)
	fields := body.Token
	if body.Access != nil {
		fields = body.Access.Token
		fields.User, fields.Project = body.Access.User, fields.Tenant
	}
	subject, caller := reply.Header.Get("X-Subject-Token"), reply.Header.Get("X-Auth-Token")
	token = Token{
		ID:           fixtures.Secret(cmp.Or(subject, caller, string(fields.ID))),
		InAuthHeader: subject == "" && caller != "",
		Lifetime:     fields.lifetime(reply.Header),
		User:         fields.User.Owned,
		Project:      fields.Project,
		Roles:        append(fields.Roles, fields.User.Roles...),
		Catalog:      fields.Catalog,

		ApplicationCredential: fields.ApplicationCredential,
	}
	if token.Project.IsZero() {
		token.Domain = fields.Domain
	}
	return token, token.ID != "" || !reply.IsWebPage() && tokenLike.Match(reply.Body)
}

func (t tokenBody) lifetime(header http.Header) time.Duration {
	expires, ok := parseTime(cmp.Or(t.ExpiresAt, t.Expires))
	if !ok {
		return 0
	}
	issued, ok := parseTime(t.IssuedAt)
	if !ok {
		var err error
		if issued, err = http.ParseTime(header.Get("Date")); err != nil {
			issued = time.Now()
		}
	}
	return max(expires.Sub(issued).Round(time.Second), 0)
}

// parseTime takes a time without a zone for UTC, as clients do.
func parseTime(text string) (time.Time, bool) {
	for _, layout := range []string{time.RFC3339, "2006-01-02T15:04:05", "2006-01-02T15:04:05Z0700", time.DateTime} {
		if parsed, err := time.Parse(layout, text); err == nil {
			return parsed, true
		}
	}
	return time.Time{}, false
}

// Validate asks the server what it says of a token. The error may hold the token, so do not show it.
func (s Server) Validate(ctx context.Context, api API, caller, subject fixtures.Secret) (Token, error) {
	request := rest.Request{Method: http.MethodGet, Header: http.Header{"X-Auth-Token": {string(caller)}}}
	if api == V2 {
		request.URL = s.Root + "/v2.0/tokens/" + url.PathEscape(string(subject))
	} else {
		request.URL = s.Root + "/v3/auth/tokens"
		request.Header.Set("X-Subject-Token", string(subject))
	}
	reply, err := s.Client.Do(ctx, request)
	if err != nil {
		return Token{}, err
	}
	token, _ := readToken(reply)
	return token, reply.Err()
}
