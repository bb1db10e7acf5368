package web

import (
	"crypto/tls"
	"io"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"

	"github.com/keystone-conformance/keystone-conformance/fakeserver/internal/identity"
	"github.com/keystone-conformance/keystone-conformance/fixtures"
)

type bystander struct{}

func (bystander) Intercept(*Exchange) error { return nil }
func (bystander) Finished(*Exchange)        {}

func newSite(t *testing.T) *Site {
	t.Helper()
	say := func(text func(*Exchange) string) Handler {
		return func(x *Exchange) error { return x.Send(http.StatusOK, "text/plain", []byte(text(x))) }
	}
	faults := func(name string) FaultWriter {
		return func(x *Exchange, f *Fault) { _ = x.Send(f.Status, "text/plain", []byte(name)) }
	}
	r := &Router{}
	r.Faults("/", faults("outer"))
	r.Faults("/inner", faults("inner"))
	r.Handle("GET /", say((*Exchange).BaseURL))
	r.Handle("GET /users/me", say(func(*Exchange) string { return "literal" }))
	r.Handle("GET /users/{id}", say(func(x *Exchange) string { return x.Param("id") }))
	r.Handle("PUT /users/{id}/tags/{tag}", say(func(x *Exchange) string { return x.Param("id") + x.Param("tag") }))
	r.Handle("* /files/{rest...}", say(func(x *Exchange) string { return x.Param("rest") }))
	r.Handle("POST /json", func(x *Exchange) error {
		if _, err := x.ReadJSON(); err != nil {
			return err
		}
		return x.Empty(http.StatusNoContent)
	})
	store, err := identity.NewStore(identity.OpenStack, &fixtures.World{})
	if err != nil {
		t.Fatal(err)
	}
	return &Site{Router: r, Store: store, Observer: bystander{}}
}

func serve(handler http.Handler, r *http.Request) *httptest.ResponseRecorder {
	reply := httptest.NewRecorder()
	handler.ServeHTTP(reply, r)
	return reply
}

func TestRouting(t *testing.T) {
	site := newSite(t)
	for _, c := range []struct {
		method, path string
		status       int
		body, allow  string
	}{
		{"GET", "/users/me", 200, "literal", ""},
		{"GET", "/users/a%2Fb//", 200, "a/b", ""},
		{"HEAD", "/users/7", 200, "", ""},
		{"PUT", "/users/me/tags/x", 200, "mex", ""},
		{"BREW", "/files/a/b", 200, "a/b", ""},
		{"POST", "/users/7", 405, "outer", "GET, HEAD, OPTIONS"},
		{"OPTIONS", "/json", 200, "", "OPTIONS, POST"},
		{"GET", "//users/me", 404, "outer", ""},
		{"GET", "/x/../users/me", 404, "outer", ""},
		{"PUT", "/users//tags/x", 404, "outer", ""},
		{"GET", "/inner/nothing", 404, "inner", ""},
	} {
		got := serve(site, httptest.NewRequest(c.method, c.path, nil))
		if got.Code != c.status || got.Body.String() != c.body || got.Header().Get("Allow") != c.allow {
			t.Errorf("%v: got %d %q %v", c, got.Code, got.Body, got.Header())
		}
	}
}

func TestBaseURL(t *testing.T) {
	for _, c := range []struct{ prefix, public, stripped, path, want string }{
		{"", "", "", "/", "https://mapped:32768"},
		{"/id", "", "", "/id", "https://mapped:32768/id"},
		{"/id", "", "", "/identity", "outer"},
		{"/id", "", "", "/", "outer"},
		{"", "", "/id", "/id/", "https://mapped:32768/id"},
		{"/id", "", "/id", "/id/", "https://mapped:32768/id"},
		{"/id", "", "/cloud", "/cloud/id", "https://mapped:32768/cloud/id"},
		{"/id", "http://public/x", "", "/id/", "http://public/x"},
	} {
		site := newSite(t)
		site.Prefix, site.PublicURL = c.prefix, c.public
		r := httptest.NewRequest(http.MethodGet, c.path, nil)
		r.Host, r.TLS = "mapped:32768", &tls.ConnectionState{}
		if got := serve(http.StripPrefix(c.stripped, site), r).Body.String(); got != c.want {
			t.Errorf("%+v: got %q", c, got)
		}
	}
}

// endless is a body of undeclared length that never ends.
type endless struct{}

func (endless) Read(p []byte) (int, error) { return copy(p, strings.Repeat(" ", len(p))), nil }

func TestBodyLimitsAndTypes(t *testing.T) {
	site := newSite(t)
	padded := func(size int) io.Reader { return strings.NewReader("{}" + strings.Repeat(" ", size-2)) }
	for name, c := range map[string]struct {
		contentType string
		body        io.Reader
		want        int
	}{
		"at the limit": {"", padded(MaxBodyBytes), 204},
		"past it":      {"", padded(MaxBodyBytes + 1), 413},
		"endless":      {"", endless{}, 413},
		"charset":      {"Application/JSON; charset=UTF-8", padded(2), 204},
		"suffix":       {"application/vnd.x+json", padded(2), 204},
		"form":         {"application/x-www-form-urlencoded", padded(2), 400},
	} {
		r := httptest.NewRequest(http.MethodPost, "/json", c.body)
		r.Header.Set("Content-Type", c.contentType)
		if got := serve(site, r).Code; got != c.want {
			t.Errorf("%s: got %d, want %d", name, got, c.want)
		}
	}
}
