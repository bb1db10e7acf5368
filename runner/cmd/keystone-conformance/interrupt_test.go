package main

import (
	"net/http"
	"os"
	"os/signal"
	"sync"
	"syscall"
	"testing"
	"time"

	"github.com/keystone-conformance/keystone-conformance/internal/testutil/runtest"
	"github.com/keystone-conformance/keystone-conformance/reports"
	"github.com/keystone-conformance/keystone-conformance/specs"
)

// signalAt starts a provisioning run, and signals it when it sends the first request that matches. That request
// is then held, so that it is in flight when the signal arrives.
func signalAt(
	t *testing.T, signal os.Signal, matches func(exchange) bool, hold func(exchange), flags ...string,
) (outcome *runtest.Outcome, url string, admin runtest.Admin, unchanged func()) {
	t.Helper()
	process := make(chan *runtest.Process, 1)
	var once sync.Once
	url, admin = provisionable(t, answering(func(e exchange) bool {
		if matches(e) {
			once.Do(func() {
				(<-process).Signal(signal)
				hold(e)
			})
		}
		return false
	}))
	// A vendor's own copy of the conformance world must be safe from everything that follows.
	admin.Create("users", `{"user": {"name": "conformance-member", "description": "Made by keystone-conformance"}}`)
	admin.Create("projects", `{"project": {"name": "conformance-alpha-abcdefgh"}}`)
	unchanged = admin.Snapshot()
	args := append([]string{"run", "--url", url, "--provision", "--profile", "openstack-v3"}, flags...)
	started := runtest.NewShell(t, adminRC...).Start(args...)
	process <- started
	return started.Wait(), url, admin, unchanged
}

func creatingAUser(e exchange) bool  { return e.is(http.MethodPost, "/v3/users") }
func revokingAToken(e exchange) bool { return e.is(http.MethodDelete, "/v3/auth/tokens") }

func briefly(exchange) { time.Sleep(500 * time.Millisecond) }

func TestInterruptCleansUpAndReports(t *testing.T) {
	t.Parallel()
	for _, signal := range []os.Signal{os.Interrupt, syscall.SIGTERM} {
		outcome, _, _, unchanged := signalAt(t, signal, creatingAUser, briefly)
		equal(t, "unfinished while provisioning", outcome.Stops("interrupted").Report().Unfinished, "interrupted")
		unchanged()

		outcome, _, _, unchanged = signalAt(t, signal, revokingAToken, briefly)
		report := outcome.Stops("interrupted").Report()
		equal(t, "unfinished while checking", report.Unfinished, "interrupted")
		equal(t, "verdict", report.Verdict, reports.Incomplete)
		equal(t, "results", len(report.Results), len(specs.Requirements(reports.OpenStackV3)))
		equal(t, "errors", report.With(reports.Error), nil)
		equal(t, "some passed", len(report.With(reports.Passed)) > 0, true)
		equal(t, "the last was reached", report.Results[len(report.Results)-1].Reason, reports.NotReached)
		unchanged()
	}
}

func TestAClosedTerminalEndsTheRequestInFlight(t *testing.T) {
	t.Parallel()
	if signal.Ignored(syscall.SIGHUP) { // as under nohup, and the program would inherit that
		signal.Notify(make(chan os.Signal, 1), syscall.SIGHUP)
	}
	untilAbandoned := func(e exchange) {
		select {
		case <-e.Context().Done():
		case <-time.After(time.Minute):
			t.Error("the run still waits for the reply")
		}
	}
	outcome, _, _, unchanged := signalAt(t, syscall.SIGHUP, revokingAToken, untilAbandoned, "--timeout", "10m")
	equal(t, "errors", outcome.Stops("interrupted").Report().With(reports.Error), nil)
	unchanged()
}

func TestCleanupRemovesWhatAKilledRunLeft(t *testing.T) {
	t.Parallel()
	_, url, admin, unchanged := signalAt(t, os.Kill, revokingAToken, briefly)
	shell := runtest.NewShell(t, append(adminRC, "OS_AUTH_URL="+url+"/v3")...)

	untouched := admin.Snapshot()
	shell.Run("cleanup", "--dry-run").Exits(0).Prints("Would remove the user conformance-member-", "Would remove the region")
	shell.Run("cleanup", "--older-than", "1h").Exits(0).Prints("Spared ", "Nothing to remove")
	shell.Run("run", "--url", url, "--provision", "--focus", oneCheck).Exits(0) // a run removes only its own
	untouched()

	shell.Run("cleanup").Exits(0).Prints("Removed the user conformance-member-", "Removed the domain")
	unchanged()
	shell.Run("cleanup").Exits(0).Prints("Nothing to remove")
}
