package main

import (
	"bytes"
	"io"
	"maps"
	"net/http"
	"net/http/httptest"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/keystone-conformance/keystone-conformance/fakeserver"
	"github.com/keystone-conformance/keystone-conformance/fixtures"
	"github.com/keystone-conformance/keystone-conformance/internal/testutil/runtest"
	"github.com/keystone-conformance/keystone-conformance/reports"
)

func TestMain(m *testing.M) { runtest.Main(m) }

// oneCheck keeps a run short where the test is not about the checks. It needs no more than one account.
const oneCheck = "openstack-v3.login.token-in-header"

// The accounts of the embedded worlds, as an openrc file sets them.
var (
	adminRC  = []string{"OS_USERNAME=admin", "OS_PASSWORD=admin", "OS_PROJECT_NAME=admin", "OS_USER_DOMAIN_NAME=Default", "OS_PROJECT_DOMAIN_NAME=Default"}
	memberRC = []string{"OS_USERNAME=conformance-member", "OS_PASSWORD=" + memberPassword, "OS_PROJECT_NAME=conformance-alpha"}
)

const memberPassword = "Member-pass-1"

func newFake(t *testing.T, options ...fakeserver.Option) http.Handler {
	t.Helper()
	fake, err := fakeserver.New(options...)
	if err != nil {
		t.Fatal(err)
	}
	return fake
}

// loadedFake holds the conformance world.
func loadedFake(t *testing.T, options ...fakeserver.Option) http.Handler {
	t.Helper()
	return newFake(t, append(options, fakeserver.WithWorld(fixtures.Conformance()))...)
}

func serve(t *testing.T, handler http.Handler) (url string) {
	t.Helper()
	server := httptest.NewServer(handler)
	t.Cleanup(server.Close)
	return server.URL
}

// exchange is a request whose body has been read, so that a test can look at it and still pass it on.
type exchange struct {
	http.ResponseWriter
	*http.Request
	body string
}

func (e exchange) is(method, pathSuffix string) bool {
	return e.Method == method && strings.HasSuffix(e.URL.Path, pathSuffix)
}

func (e exchange) isLogin() bool { return e.is(http.MethodPost, "/tokens") }

func (e exchange) answer(status int, body string) bool {
	e.WriteHeader(status)
	_, _ = io.WriteString(e.ResponseWriter, body)
	return true
}

func (e exchange) set(header, value string) { e.ResponseWriter.Header().Set(header, value) }

// intercept passes on the requests that answer does not say it has dealt with.
func intercept(next http.Handler, answer func(exchange) bool) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		body, _ := io.ReadAll(r.Body)
		r.Body = io.NopCloser(bytes.NewReader(body))
		if !answer(exchange{w, r, string(body)}) {
			next.ServeHTTP(w, r)
		}
	})
}

// rewrite lets edit change each reply.
func rewrite(next http.Handler, edit func(exchange, *httptest.ResponseRecorder)) http.Handler {
	return intercept(nil, func(e exchange) bool {
		reply := httptest.NewRecorder()
		next.ServeHTTP(reply, e.Request)
		edit(e, reply)
		reply.Header().Del("Content-Length")
		maps.Copy(e.ResponseWriter.Header(), reply.Header())
		return e.answer(reply.Code, reply.Body.String())
	})
}

// ignoreRevocation says that it has revoked a token, and has not.
func ignoreRevocation(e exchange) bool {
	return e.is(http.MethodDelete, "/v3/auth/tokens") && e.answer(http.StatusNoContent, "")
}

// journal collects what a server saw, from any goroutine.
type journal struct {
	mu      sync.Mutex
	entries []string
}

func (j *journal) add(entry string) {
	j.mu.Lock()
	defer j.mu.Unlock()
	j.entries = append(j.entries, entry)
}

func (j *journal) all() []string {
	j.mu.Lock()
	defer j.mu.Unlock()
	return slices.Clone(j.entries)
}

func equal[T any](t *testing.T, what string, got, want T) {
	t.Helper()
	if diff := cmp.Diff(want, got); diff != "" {
		t.Errorf("%s (-want +got):\n%s", what, diff)
	}
}

func conformant(profiles ...reports.Profile) map[reports.Profile]reports.Verdict {
	verdicts := map[reports.Profile]reports.Verdict{}
	for _, profile := range profiles {
		verdicts[profile] = reports.Conformant
	}
	return verdicts
}
