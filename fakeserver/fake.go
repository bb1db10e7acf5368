// Package fakeserver is a strict in-memory Keystone for tests.
package fakeserver

import (
	"cmp"
	"fmt"
	"net/http"
	"net/http/httptest"

	"github.com/keystone-conformance/keystone-conformance/fakeserver/internal/identity"
	"github.com/keystone-conformance/keystone-conformance/fakeserver/internal/web"
	"github.com/keystone-conformance/keystone-conformance/fixtures"
)

// Fake is an identity server as an http.Handler.
type Fake struct{ site web.Site }

type idle struct{}

func (idle) Intercept(*web.Exchange) error { return nil }
func (idle) Finished(*web.Exchange)        {}

// New returns a fake that is not listening anywhere.
func New(options ...Option) (*Fake, error) {
	c := config{dialect: OpenStack}
	for _, option := range options {
		option(&c)
	}
	d, ok := dialects[c.dialect]
	if !ok {
		return nil, fmt.Errorf("unknown dialect %q", c.dialect)
	}
	d.rules.Lifetime = cmp.Or(c.lifetime, d.rules.Lifetime)
	world, err := cmp.Or(c.world, fixtures.Starter()).Resolve(nil)
	if err != nil {
		return nil, err
	}
	store, err := identity.NewStore(d.rules, world)
	if err != nil {
		return nil, err
	}
	return &Fake{web.Site{Router: d.router(), Store: store, Prefix: c.prefix, PublicURL: c.publicURL, Observer: idle{}}}, nil
}

func (f *Fake) ServeHTTP(w http.ResponseWriter, r *http.Request) { f.site.ServeHTTP(w, r) }

// TB is the part of testing.TB that Start uses.
type TB interface {
	Helper()
	Fatalf(format string, args ...any)
	Cleanup(func())
}

// Server is a fake that listens on loopback.
type Server struct {
	*Fake
	// URL is the root, with the prefix and without a version or a trailing slash.
	URL string
}

// Start runs a fake on a free port until the test ends.
func Start(t TB, options ...Option) *Server {
	t.Helper()
	fake, err := New(options...)
	if err != nil {
		t.Fatalf("starting the fake Keystone: %v", err)
	}
	server := httptest.NewServer(fake)
	t.Cleanup(server.Close)
	return &Server{Fake: fake, URL: server.URL + fake.site.Prefix}
}
