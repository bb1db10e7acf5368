// Package login logs in for the runner's own purposes. It takes any reply that looks like a token: judging the shape
// of a reply is for the specs.
package login

import (
	"context"
	"fmt"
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

// Failure is a reply to a login that holds no token.
type Failure struct {
	Who   account.Account
	Reply rest.Reply
}

// Refused reports whether an identity service turned the credentials down.
func (f *Failure) Refused() bool {
	return !f.Reply.IsWebPage() && (f.Reply.Status == http.StatusUnauthorized || f.Reply.Status == http.StatusForbidden)
}

// Absent reports whether the server does not have this version of the API.
func (f *Failure) Absent() bool {
	switch f.Reply.Status {
	case http.StatusNotFound, http.StatusMethodNotAllowed, http.StatusGone, http.StatusNotImplemented:
		return true
	}
	return false
}

func (f *Failure) Error() string {
	const giveRoot = "give the URL of the identity service, as in OS_AUTH_URL"
	reply := f.Reply
	switch location := reply.Header.Get("Location"); {
	case f.Refused():
		return fmt.Sprintf("the login of %s was refused: %s", f.Who, reply)
	case reply.Status/100 == 3 && location != "":
		return fmt.Sprintf("%s, a redirect to %s, which the suite never follows; if you trust that address, give it as the URL",
			reply, reply.Quote(location))
	case reply.Status == http.StatusTooManyRequests:
		return fmt.Sprintf("%s, also after waiting; try later, with --rate-limit", reply)
	case reply.Status >= http.StatusInternalServerError && !f.Absent():
		return fmt.Sprintf("%s; see the server's log, and run again once it can log a user in", reply)
	case reply.Status == http.StatusBadRequest && !reply.IsWebPage():
		return fmt.Sprintf("%s; check the account's settings, and whether the URL should start with https://", reply)
	case reply.IsWebPage():
		return fmt.Sprintf("%s with a web page, not a token; %s", reply, giveRoot)
	case reply.OK():
		return fmt.Sprintf("%s without a token; %s", reply, giveRoot)
	default:
		return fmt.Sprintf("%s; %s", reply, giveRoot)
	}
}
