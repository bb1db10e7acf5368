// Package login logs in for the runner's own purposes. It takes any reply that looks like a token: judging the shape
// of a reply is for the specs.
package login

import (
	"context"
	"net/http"

	"github.com/keystone-conformance/keystone-conformance/runner/internal/account"
	"github.com/keystone-conformance/keystone-conformance/runner/internal/rest"
	"github.com/keystone-conformance/keystone-conformance/specs/redact"
)

// API is a version of the Identity API, spelt as in a URL.
type API string

// The versions.
const (
	V3 API = "v3"
	V2 API = "v2.0"
)

// Server is where to log in.
type Server struct {
	Client rest.Client
	// Root is the URL without a version.
	Root string
}

// Login sends one login. When the server answers with anything but a token, the error is a *Failure.
func (s Server) Login(ctx context.Context, api API, who account.Account) (Token, error) {
	s.Client.Secrets.Add(redact.Password, string(who.Password))
	s.Client.Secrets.Add(redact.Secret, string(who.ApplicationCredentialSecret))
	s.Client.Secrets.Add(redact.Secret, string(who.Passcode))
	s.Client.Secrets.Add(redact.Token, string(who.Token))
	request := rest.Request{Method: http.MethodPost, URL: s.Root + "/v3/auth/tokens", Body: v3Request(who)}
	if api == V2 {
		request.URL, request.Body = s.Root+"/v2.0/tokens", v2Request(who)
	}
	reply, err := s.Client.Do(ctx, request)
	if err != nil {
		return Token{}, err
	}
	token, found := readToken(reply)
	s.Client.Secrets.Add(redact.Token, string(token.ID))
	if !reply.OK() || !found {
		return Token{}, &Failure{Who: who, Reply: reply}
	}
	return token, nil
}
