package fakeserver

import (
	"cmp"
	"context"
	"crypto/tls"
	"log/slog"
	"net"
	"net/http"
	"time"

	"github.com/keystone-conformance/keystone-conformance/fakeserver/internal/control"
	"github.com/keystone-conformance/keystone-conformance/fakeserver/internal/web"
)

// closeGrace is how long Close waits for requests under way.
const closeGrace = 500 * time.Millisecond

// TB is the part of testing.TB that Start uses.
type TB interface {
	Helper()
	Fatalf(format string, args ...any)
	Cleanup(func())
}

// Server is a fake that is listening.
type Server struct {
	*Fake
	// URL is the root: with the prefix, and without a version or a trailing slash.
	URL string

	access  control.Access
	server  *http.Server
	stopped chan struct{}
}

// Start runs a fake on a free loopback port until the test ends.
func Start(t TB, options ...Option) *Server {
	t.Helper()
	server, err := Listen("127.0.0.1:0", options...)
	if err != nil {
		t.Fatalf("starting the fake Keystone: %v", err)
		return nil
	}
	t.Cleanup(server.Close)
	return server
}

// Listen runs a fake on an address such as "127.0.0.1:0" until Close.
func Listen(address string, options ...Option) (*Server, error) {
	listener, err := net.Listen("tcp", address)
	if err != nil {
		return nil, err
	}
	c, bound := configure(options), *listener.Addr().(*net.TCPAddr)
	fake, err := newFake(c, !bound.IP.IsLoopback())
	if err != nil {
		listener.Close()
		return nil, err
	}
	scheme, listener := "http://", web.WithLazyDeadlines(listener)
	if c.tls != nil {
		scheme, listener = "https://", tls.NewListener(listener, c.tls)
	}
	if bound.IP.IsUnspecified() {
		bound.IP = net.IPv4(127, 0, 0, 1)
	}
	s := &Server{
		Fake: fake, URL: scheme + bound.String() + fake.control.Site.Prefix,
		server: web.NewServer(fake), stopped: make(chan struct{}),
	}
	s.access = control.Access{BaseURL: cmp.Or(fake.control.Site.PublicURL, s.URL), CAFile: c.caFile}
	if c.logger != nil {
		s.server.ErrorLog = slog.NewLogLogger(c.logger.Handler(), slog.LevelWarn)
	}
	go func() {
		defer close(s.stopped)
		_ = s.server.Serve(listener) // it retries what can be retried, and otherwise returns because of Close
	}()
	return s, nil
}

// Close frees the port. Requests under way get half a second to finish.
func (s *Server) Close() {
	ctx, cancel := context.WithTimeout(context.Background(), closeGrace)
	defer cancel()
	if s.server.Shutdown(ctx) != nil {
		s.server.Close()
	}
	<-s.stopped
}

// Env returns the OS_* variables with which a client logs in as a user. The project is chosen as for Token.
func (s *Server) Env(user, project string) (map[string]string, error) {
	return s.control.Env(s.access, user, project)
}

// CloudsYAML returns the same as Env, as a clouds.yaml with a cloud named "fake". A fake that started with
// fixtures.DevStack adds DevStack's clouds, such as "devstack-admin", and the user may then be empty.
func (s *Server) CloudsYAML(user, project string) ([]byte, error) {
	return s.control.CloudsYAML(s.access, user, project)
}
