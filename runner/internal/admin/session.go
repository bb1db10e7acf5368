// Package admin calls the v3 admin API on behalf of one account.
package admin

import (
	"context"
	"errors"
	"io"
	"net/http"
	"sync"
	"sync/atomic"
	"syscall"
	"time"

	"github.com/keystone-conformance/keystone-conformance/fixtures"
	"github.com/keystone-conformance/keystone-conformance/runner/internal/account"
	"github.com/keystone-conformance/keystone-conformance/runner/internal/login"
	"github.com/keystone-conformance/keystone-conformance/runner/internal/rest"
	"github.com/keystone-conformance/keystone-conformance/runner/internal/transport"
)

const (
	maxAttempts = 4
	retryPause  = 50 * time.Millisecond
)

// Session makes calls as one account, and logs in again when its token runs out. It is safe for concurrent use.
type Session struct {
	server login.Server
	root   string
	// namings are those of one account.
	namings []account.Account

	// turn is shared by first attempts and held alone by repeats. On a database that takes one writer at a time, as
	// SQLite does, Keystone answers the others with 500 or drops their connection.
	turn     *sync.RWMutex
	doubtful atomic.Bool

	mu      sync.Mutex
	token   fixtures.Secret
	renewAt time.Time
	refusal error
	domain  account.Ref
}

// NewSession returns a session that logs in at server and calls the API under root. It logs in by the first
// of the namings that works.
func NewSession(server login.Server, root string, namings ...account.Account) *Session {
	return &Session{server: server, root: root, namings: namings, turn: new(sync.RWMutex)}
}

// As returns a session of another account on the same server.
func (s *Session) As(namings ...account.Account) *Session {
	return &Session{server: s.server, root: s.root, namings: namings, turn: s.turn}
}

// Doubtful reports whether a POST may have created something whose id never came back.
func (s *Session) Doubtful() bool { return s.doubtful.Load() }

// DomainScope is the domain that the session's token is scoped to, if it is. Keystone hides from such a token's lists,
// without a word, whatever lies outside that domain.
func (s *Session) DomainScope() account.Ref {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.domain
}

// Call sends one request to a path under /v3. A status other than 2xx is a *rest.StatusError.
func (s *Session) Call(ctx context.Context, method, path string, body any) (reply rest.Reply, err error) {
	request := rest.Request{Method: method, URL: s.root + "/v3/" + path, Body: body}
	turn := s.turn.RLocker()
	for attempt := range maxAttempts {
		if err := transport.Sleep(ctx, time.Duration(attempt)*retryPause); err != nil {
			return reply, err
		}
		turn.Lock()
		reply, err = s.attempt(ctx, request)
		turn.Unlock()
		if !worthRepeating(err) {
			break
		}
		turn = s.turn
	}
	return reply, err
}

func worthRepeating(err error) bool {
	if failure, ok := errors.AsType[*login.Failure](err); ok {
		return isTransient(failure.Reply.Status)
	}
	status := rest.StatusOf(err)
	return status == http.StatusUnauthorized || isTransient(status) || errors.Is(err, io.EOF) || errors.Is(err, syscall.ECONNRESET)
}

func isTransient(status int) bool {
	return status >= http.StatusInternalServerError && status != http.StatusNotImplemented
}

func (s *Session) attempt(ctx context.Context, request rest.Request) (rest.Reply, error) {
	if err := context.Cause(ctx); err != nil {
		return rest.Reply{}, err
	}
	token, err := s.liveToken(ctx)
	if err != nil {
		return rest.Reply{}, err
	}
	request.Header = http.Header{"X-Auth-Token": {string(token)}}
	// A request in flight is seen through, so that we learn what it did.
	reply, err := s.server.Client.Do(context.WithoutCancel(ctx), request)
	if request.Method == http.MethodPost && (err != nil || isTransient(reply.Status) || reply.Status == http.StatusConflict) {
		// A conflict may be with what an earlier attempt made, whose reply a proxy replaced by 503.
		s.doubtful.Store(true)
	}
	if err != nil {
		return reply, err
	}
	if reply.Status == http.StatusUnauthorized {
		s.discard(token)
	}
	return reply, reply.Err()
}

// Login logs in now, and tells what the token looks like.
func (s *Session) Login(ctx context.Context) (login.Token, error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.login(ctx)
}

func (s *Session) liveToken(ctx context.Context) (fixtures.Secret, error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.token != "" && (s.renewAt.IsZero() || time.Now().Before(s.renewAt)) {
		return s.token, nil
	}
	token, err := s.login(ctx)
	return token.ID, err
}

// login never repeats a refused login, which could lock the account.
func (s *Session) login(ctx context.Context) (login.Token, error) {
	if s.refusal != nil {
		return login.Token{}, s.refusal
	}
	started := time.Now()
	token, err := s.server.LoginAny(ctx, login.V3, s.namings)
	if failure, ok := errors.AsType[*login.Failure](err); ok && failure.Refused() {
		s.refusal = err
	}
	s.token, s.renewAt = token.ID, time.Time{}
	s.domain = s.domain.Or(token.Domain)
	if token.Lifetime > 0 {
		// Keystone answers 404, not 401, when the token runs out in the middle of a request.
		s.renewAt = started.Add(token.Lifetime / 3)
	}
	return token, err
}

func (s *Session) discard(token fixtures.Secret) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.token == token {
		s.token = ""
	}
}
