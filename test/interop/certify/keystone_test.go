//go:build interop

// Package certify runs the suite as a vendor would: against real Keystones, and against an image on a real Docker
// engine. The table of real servers in docs/real-servers.md says what these tests pin.
package certify

import (
	"flag"
	"fmt"
	"slices"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"github.com/keystone-conformance/keystone-conformance/internal/testutil/runtest"
	"github.com/keystone-conformance/keystone-conformance/reports"
	"github.com/keystone-conformance/keystone-conformance/test/interop/keystone"
)

var runs = flag.Int("runs", 2, "how often each release is certified in a row; a run takes minutes")

func TestMain(m *testing.M) { runtest.Main(m) }

const (
	// shortLifetime passes while the other checks run, so the expiry rules cost little waiting. It also has the
	// admin's token run out in the course of a run.
	shortLifetime = time.Minute
	// fernetPrefix starts every Fernet token.
	fernetPrefix = "gAAAAA"
	// withTOTP has receipts end before tokens do, so that their expiry is checked too.
	withTOTP = "[auth]\nmethods = password,token,totp,application_credential\n[receipt]\nexpiration = 45"
)

func TestKeystoneIsConformantOnEveryRun(t *testing.T) {
	t.Parallel()
	for _, release := range []keystone.Release{keystone.Release22, keystone.Release27} {
		t.Run(fmt.Sprint(release), func(t *testing.T) {
			t.Parallel()
			server := keystone.Start(t, keystone.WithRelease(release), keystone.WithTokenLifetime(shortLifetime), keystone.WithConfig(withTOTP))
			if release == keystone.Release22 { // Later releases bootstrap this role.
				adminOf(t, server).Create("roles", `{"role": {"name": "service"}}`)
			}
			defer server.Snapshot(t)()
			run := func() runtest.Report {
				return runtest.NewShell(t, server.Env()...).
					Run("run", "--url", server.AuthURL(), "--provision", "--strict", "--wait-budget", shortLifetime.String()).
					Exits(0).Hides(server.AdminPassword, fernetPrefix).Report()
			}
			first := run()
			expectFindings(t, first)
			expectSkipsOnly(t, first, func(reports.Result) bool { return false })
			for range *runs - 1 {
				if diff := cmp.Diff(first.Statuses(), run().Statuses()); diff != "" {
					t.Errorf("a run differs (-first +later):\n%s", diff)
				}
			}
		})
	}
}

// expectFindings pins the requirements that fail or warn.
func expectFindings(t *testing.T, report runtest.Report, want ...reports.RequirementID) {
	t.Helper()
	for _, result := range report.Results {
		found := slices.Contains([]reports.Status{reports.Failed, reports.Warned, reports.Error}, result.Status)
		if found != slices.Contains(want, result.ID) {
			t.Errorf("%s is %s: %s", result.ID, result.Status, result.Reason)
		}
	}
}

// expectSkipsOnly keeps a run from having no findings because it checked nothing.
func expectSkipsOnly(t *testing.T, report runtest.Report, excused func(reports.Result) bool) {
	t.Helper()
	for _, result := range report.Results {
		if result.Status == reports.Skipped && !excused(result) {
			t.Errorf("%s is skipped: %s", result.ID, result.Reason)
		}
	}
}
