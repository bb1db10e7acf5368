package run

import (
	"errors"
	"io"
	"net/http"
	"net/http/httptest"
	"sync"
	"syscall"
	"testing"
	"time"

	"github.com/keystone-conformance/keystone-conformance/fakeserver"
	"github.com/keystone-conformance/keystone-conformance/fixtures"
	"github.com/keystone-conformance/keystone-conformance/reports"
	"github.com/keystone-conformance/keystone-conformance/specs/target"
)

// Ginkgo and the run hear of a signal in either order. Here the run never does, which is the worst of one order.
func TestAnInterruptThatOnlyGinkgoHasHeardBlamesNoCheck(t *testing.T) {
	world := fixtures.Conformance()
	fake, err := fakeserver.New(fakeserver.WithWorld(world))
	if err != nil {
		t.Fatal(err)
	}
	var once sync.Once
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		once.Do(func() {
			if err := syscall.Kill(syscall.Getpid(), syscall.SIGTERM); err != nil {
				t.Error(err)
			}
			time.Sleep(500 * time.Millisecond) // so that the request is in flight when the signal arrives
		})
		fake.ServeHTTP(w, r)
	}))
	defer server.Close()

	subjects := []subject{{target.Target{URL: server.URL, World: world}, []reports.Profile{reports.OpenStackV3}}}
	all := func(reports.Requirement) bool { return true }
	results, err := runSpecs(t.Context(), subjects, all, reports.NewConsole(io.Discard, false))
	if !errors.Is(err, errInterrupted) {
		t.Errorf("the run ended with %v, want %v", err, errInterrupted)
	}
	for _, result := range results {
		if result.Status == reports.Error || result.Status == reports.Failed {
			t.Errorf("%s: %s: %s", result.ID, result.Status, result.Reason)
		}
	}
}
