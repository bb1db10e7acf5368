package web

import (
	"encoding/json"
	"net/http"
	"net/url"
	"strings"
	"time"

	"github.com/keystone-conformance/keystone-conformance/fakeserver/internal/identity"
)

// JSONType is the media type of JSON replies.
const JSONType = "application/json"

// Exchange is one request and its reply.
type Exchange struct {
	Request *http.Request
	Store   *identity.Store
	// Path is the escaped path below the prefix, without trailing slashes. Pattern is the route that it matched.
	Path, Pattern string

	// User is who made the request, once that is known.
	User *identity.User
	// Status and Refusal are the outcome. Status stays zero when the connection is dropped.
	Status  int
	Refusal *Fault
	// Finished is the time of the reply, on the fake's clock.
	Finished time.Time
	// OmitVary leaves the router's Vary header off this reply.
	OmitVary bool

	site    *Site
	writer  http.ResponseWriter
	body    []byte
	scratch *scratch
	query   url.Values

	headerValues [5]string
	headersSet   int

	// sent is the request's body, once bodyRead is set.
	sent           []byte
	bodyRead       bool
	insteadOfReply func() error
}

// Header returns the headers of the reply.
func (x *Exchange) Header() http.Header { return x.writer.Header() }

// BaseURL returns the fake's address as this client reaches it, with the prefix and without a trailing slash.
func (x *Exchange) BaseURL() string { return x.site.BaseURL(x.Request) }

// Query returns the query parameters. Do not change the result.
func (x *Exchange) Query() url.Values {
	if x.query == nil && x.Request.URL.RawQuery != "" {
		x.query = x.Request.URL.Query()
	}
	return x.query
}

// Param returns the unescaped value of a {name} in the route.
func (x *Exchange) Param(name string) string {
	for pattern, path := x.Pattern, x.Path; pattern != "" && path != ""; {
		var want, value string
		if want, pattern = nextSegment(pattern); want == "{"+name+"...}" {
			return unescape(strings.TrimPrefix(path, "/"))
		}
		if value, path = nextSegment(path); want == "{"+name+"}" {
			return value
		}
	}
	return ""
}

// Identify notes who makes the request; only the first user counts, and nil is ignored. Call it before the request
// has any effect, and return its error, which is a fault injected for that user.
func (x *Exchange) Identify(user *identity.User) error {
	if user == nil || x.User != nil {
		return nil
	}
	x.User = user
	return x.site.Observer.Intercept(x)
}

// Login is Store.Login with the user identified first. The error is a Fault or an identity.Reason.
func (x *Exchange) Login(scope identity.ScopeRequest, proofs ...identity.Proof) (*identity.Token, error) {
	if len(proofs) > 0 {
		if err := x.Identify(x.Store.Claimant(proofs[0])); err != nil {
			return nil, err
		}
	}
	return x.Store.Login(scope, proofs...)
}

// Authenticate is Store.Validate with the token's user identified, even if the token has expired. The error is a
// Fault or an identity.Reason.
func (x *Exchange) Authenticate(tokenID string) (*identity.Token, error) {
	token, refusal := x.Store.Validate(tokenID)
	var user *identity.User
	if refusal == nil {
		user = token.User
	} else {
		user = x.Store.Claimant(identity.ExistingToken{ID: tokenID})
	}
	if err := x.Identify(user); err != nil {
		return nil, err
	}
	return token, refusal
}

// LoseReply lets the handler finish, and then throws its reply away for the error that instead returns.
func (x *Exchange) LoseReply(instead func() error) { x.insteadOfReply = instead }

// AllowPause keeps a pause of ours from counting against the client's time to read the reply.
func (x *Exchange) AllowPause(d time.Duration) {
	// A writer without deadlines needs none moved.
	_ = http.NewResponseController(x.writer).SetWriteDeadline(time.Now().Add(d + WriteTimeout))
}

// Send sets the reply. It returns nil, so that a handler can end with it.
func (x *Exchange) Send(status int, contentType string, body []byte) error {
	x.SetHeader("Content-Type", contentType)
	x.Status, x.body = status, body
	return nil
}

// JSON replies with a value as encoding/json writes it, and a line break for the sake of curl.
func (x *Exchange) JSON(status int, value any) error {
	body, err := json.Marshal(value)
	if err != nil {
		return err
	}
	return x.Send(status, JSONType, append(body, '\n'))
}

// Empty replies with no body.
func (x *Exchange) Empty(status int) error {
	x.Status, x.body = status, nil
	return nil
}
