//go:build interop

// Package certify runs the suite as a vendor would: against a real Keystone, and against an image on a real Docker
// engine.
package certify

import (
	"os"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"github.com/keystone-conformance/keystone-conformance/internal/testutil/runtest"
	"github.com/keystone-conformance/keystone-conformance/reports"
	"github.com/keystone-conformance/keystone-conformance/test/interop/keystone"
)

func TestMain(m *testing.M) { runtest.Main(m) }

// checkWarnings pins the SHOULDs that Keystone 22 breaks, as docs/certifying.md lists them: none.
func checkWarnings(t *testing.T, report runtest.Report) {
	t.Helper()
	if warned := report.With(reports.Warned); len(warned) > 0 {
		t.Errorf("warnings: %v", warned)
	}
}

func TestKeystone(t *testing.T) {
	server := keystone.Start(t)
	t.Run("one ordinary account", func(t *testing.T) { testOneAccount(t, server) })
	t.Run("wrong admin credentials", func(t *testing.T) { testWrongAdmin(t, server) })
	t.Run("cleanup after a killed run", func(t *testing.T) { testCleanup(t, server) })
	t.Run("five runs agree", func(t *testing.T) { testProvisionedRuns(t, server) })
}

func adminOf(t *testing.T, server *keystone.Server) runtest.Admin {
	t.Helper()
	return runtest.NewAdmin(t, server.URL, server.AdminPassword)
}

func testProvisionedRuns(t *testing.T, server *keystone.Server) {
	defer adminOf(t, server).Snapshot()()
	run := func() runtest.Report {
		return runtest.NewShell(t, server.Env()...).Run("run", "--url", server.AuthURL(), "--profile", "openstack-v3", "--provision").
			Exits(0).Hides(server.AdminPassword, "gAAAAA").Report() // every Fernet token starts so
	}
	first := run()
	checkWarnings(t, first)
	for _, result := range first.Results {
		if result.Status != reports.Passed && result.Status != reports.Warned && !slices.Contains(result.Needs, "clock") {
			t.Errorf("%s is %s: %s", result.ID, result.Status, result.Reason)
		}
	}
	for range 4 {
		if diff := cmp.Diff(first.Statuses(), run().Statuses()); diff != "" {
			t.Errorf("a run differs (-first +later):\n%s", diff)
		}
	}
}

func testOneAccount(t *testing.T, server *keystone.Server) {
	admin := adminOf(t, server)
	project := admin.Create("projects", `{"project": {"name": "garden"}}`)
	user := admin.Create("users", `{"user": {"name": "ines", "password": "her-own-password"}}`)
	role := admin.Create("roles", `{"role": {"name": "gardener"}}`)
	admin.Put("projects/" + project + "/users/" + user + "/roles/" + role)
	defer admin.Snapshot()()

	report := runtest.NewShell(t, "OS_USERNAME=ines", "OS_PASSWORD=her-own-password", "OS_PROJECT_NAME=garden").
		Run("run", "--url", server.URL).Exits(0).Prints("Detected openstack-v3;").Hides("her-own-password", "gAAAAA").Report()
	if passed := len(report.With(reports.Passed)); passed < 25 || report.Verdict != reports.Incomplete {
		t.Errorf("%d requirements passed, and the verdict is %s", passed, report.Verdict)
	}
	checkWarnings(t, report)
}

func testWrongAdmin(t *testing.T, server *keystone.Server) {
	runtest.NewShell(t, append(server.Env(), "OS_PASSWORD=not-the-one")...).Run("run", "--url", server.URL, "--provision").
		Refuses("the login of user admin was refused", "401").Hides("not-the-one")
}

func testCleanup(t *testing.T, server *keystone.Server) {
	admin, shell := adminOf(t, server), runtest.NewShell(t, server.Env()...)
	admin.Create("users", `{"user": {"name": "conformance-member"}}`) // as a vendor's own world would hold
	defer admin.Snapshot()()

	process := shell.Start("run", "--url", server.URL, "--provision")
	isProvisioned := func(item string) bool { return strings.HasPrefix(item, "credentials:") }
	for deadline := time.Now().Add(3 * time.Minute); !slices.ContainsFunc(admin.Inventory(), isProvisioned); {
		if time.Now().After(deadline) {
			t.Fatal("the run provisioned nothing")
		}
	}
	process.Signal(os.Kill)
	process.Wait()
	shell.Run("cleanup").Exits(0).Prints("Removed the user conformance-member-")
}

// TestExpiryRules also has the admin's token expire many times in the course of the run.
func TestExpiryRules(t *testing.T) {
	server := keystone.Start(t, keystone.WithTokenLifetime(10*time.Second))
	unchanged := adminOf(t, server).Snapshot()
	report := runtest.NewShell(t, server.Env()...).Run("run", "--url", server.URL, "--provision", "--strict").Exits(0).Report()
	if skipped := report.With(reports.Skipped); len(skipped) > 0 {
		t.Errorf("skipped: %v", skipped)
	}
	checkWarnings(t, report)
	unchanged()
}
