package mutation

import (
	"context"
	"io"
	"net/http"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/keystone-conformance/keystone-conformance/fakeserver"
	"github.com/keystone-conformance/keystone-conformance/internal/testutil/faketarget"
	"github.com/keystone-conformance/keystone-conformance/reports"
	"github.com/keystone-conformance/keystone-conformance/specs"
	"github.com/keystone-conformance/keystone-conformance/specs/target"
)

// Root is where a wrapped fake appears to be. Requests reach it in memory, and never touch the network.
const Root = "http://keystone.example.test"

// server is a fake behind a bug, as a transport.
type server struct {
	fake   *fakeserver.Fake
	bug    Bug
	mu     sync.Mutex
	memory map[string]string
	// concurrent lets calls overlap, at the price of a bug's Memory.
	concurrent bool
}

func newServer(t testing.TB, profile reports.Profile, bug Bug, options ...fakeserver.Option) *server {
	t.Helper()
	fake, err := fakeserver.New(slices.Concat(faketarget.Options(profile), options)...)
	if err != nil {
		t.Fatalf("starting the fake: %v", err)
	}
	return &server{fake: fake, bug: Chain(bug), memory: map[string]string{}}
}

func (s *server) target() target.Target {
	t := faketarget.New(s.fake, Root)
	t.Transport = s
	return t
}

func (s *server) RoundTrip(request *http.Request) (*http.Response, error) {
	sent, err := io.ReadAll(request.Body)
	if err != nil {
		return nil, err
	}
	call := &Call{
		Method: request.Method, Path: request.URL.Path, Query: request.URL.Query(),
		Message: Message{Header: request.Header.Clone()}, Sent: string(sent), Fake: s.fake, next: toFake,
	}
	call.SetBody(call.Sent)
	call.parsed = call.Body()
	if !s.concurrent {
		s.mu.Lock()
		defer s.mu.Unlock()
		call.Memory = s.memory
	}
	response := s.bug(call)
	body := response.Body()
	if request.Method == http.MethodHead || response.Status == http.StatusNoContent {
		body = ""
	}
	return &http.Response{StatusCode: response.Status, Header: response.Header, Body: io.NopCloser(strings.NewReader(body))}, nil
}

// try runs one check against a fresh fake behind a bug.
func try(t testing.TB, check specs.Check, bug Bug) reports.Case {
	t.Helper()
	return specs.NewSession(newServer(t, check.Requirement.Profile, bug).target()).Run(context.Background(), check)
}

// requirePass stops a test whose check fails with no bug at all, and so would seem to catch every one.
func requirePass(t testing.TB, check specs.Check, result reports.Case) {
	t.Helper()
	if result.Status != reports.Passed {
		t.Fatalf("%s [%s] is %s on the plain fake: %s", check.Requirement.ID, check.Name, result.Status, result.Reason)
	}
}

// caught is true only for a verdict against the server: an error, a skip or "unsupported" catches nothing.
func caught(result reports.Case) bool {
	return result.Status == reports.Failed || result.Status == reports.Warned
}
