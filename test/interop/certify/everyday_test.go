//go:build interop

package certify

import (
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/keystone-conformance/keystone-conformance/internal/testutil/runtest"
	"github.com/keystone-conformance/keystone-conformance/reports"
	"github.com/keystone-conformance/keystone-conformance/test/interop/keystone"
)

func TestKeystoneAsInstalled(t *testing.T) {
	t.Parallel()
	server := keystone.Start(t)
	t.Run("one ordinary account", func(t *testing.T) { testOneAccount(t, server) })
	t.Run("an application credential that ends soon", func(t *testing.T) { testEndingCredential(t, server) })
	t.Run("an interrupt in a scenario", func(t *testing.T) { testInterrupt(t, server) })
	t.Run("cleanup after a killed run", func(t *testing.T) { testCleanup(t, server) })
	// Last, since Keystone counts the failure, and the next login would clear that in the middle of a comparison.
	t.Run("wrong admin credentials", func(t *testing.T) { testWrongAdmin(t, server) })
}

func adminOf(t *testing.T, server *keystone.Server) runtest.Admin {
	t.Helper()
	return runtest.NewAdmin(t, server.DirectURL, server.AdminPassword)
}

func testOneAccount(t *testing.T, server *keystone.Server) {
	admin := adminOf(t, server)
	project := admin.Create("projects", `{"project": {"name": "garden"}}`)
	user := admin.Create("users", `{"user": {"name": "ines", "password": "her-own-password"}}`)
	role := admin.Create("roles", `{"role": {"name": "gardener"}}`)
	admin.Put("projects/" + project + "/users/" + user + "/roles/" + role)
	defer server.Snapshot(t)()

	report := runtest.NewShell(t, "OS_USERNAME=ines", "OS_PASSWORD=her-own-password", "OS_PROJECT_NAME=garden").
		Run("run", "--url", server.URL).Exits(0).Prints("Detected openstack-v3;").Hides("her-own-password", fernetPrefix).Report()
	expectIncomplete(t, report, 25)
	expectFindings(t, report)
}

// The credential ends before its tokens would, and Keystone 22 then writes their expiry without a zone.
func testEndingCredential(t *testing.T, server *keystone.Server) {
	const secret = "the-secret-of-the-job"
	admin := adminOf(t, server)
	id := admin.Create("users/"+admin.ID("users", keystone.AdminUser)+"/application_credentials", fmt.Sprintf(
		`{"application_credential": {"name": "job", "secret": %q, "roles": [{"name": "reader"}], "expires_at": %q}}`,
		secret, time.Now().Add(30*time.Minute).UTC().Format(time.RFC3339)))
	defer server.Snapshot(t)()

	report := runtest.NewShell(t, "OS_APPLICATION_CREDENTIAL_ID="+id, "OS_APPLICATION_CREDENTIAL_SECRET="+secret).
		Run("run", "--url", server.URL).Exits(0).Hides(secret, fernetPrefix).Report()
	expectIncomplete(t, report, 25)
	if warned := report.With(reports.Warned); len(warned) > 1 {
		t.Errorf("more than one warning: %v", warned)
	}
}

func expectIncomplete(t *testing.T, report runtest.Report, leastPassed int) {
	t.Helper()
	if passed := len(report.With(reports.Passed)); passed < leastPassed || report.Verdict != reports.Incomplete {
		t.Errorf("%d requirements passed, and the verdict is %s", passed, report.Verdict)
	}
}

func testWrongAdmin(t *testing.T, server *keystone.Server) {
	runtest.NewShell(t, append(server.Env(), "OS_PASSWORD=not-the-one")...).Run("run", "--url", server.URL, "--provision").
		Refuses("the login of user admin was refused", "401").Hides("not-the-one")
}

func testInterrupt(t *testing.T, server *keystone.Server) {
	defer server.Snapshot(t)()
	signalInScenario(t, server, runtest.NewShell(t, server.Env()...), os.Interrupt).Stops("interrupted")
}

func testCleanup(t *testing.T, server *keystone.Server) {
	admin, shell := adminOf(t, server), runtest.NewShell(t, server.Env()...)
	admin.Create("users", `{"user": {"name": "conformance-member"}}`) // as a vendor's own world would hold
	domain := admin.Create("domains", `{"domain": {"name": "staff"}}`)
	admin.Put("domains/" + domain + "/users/" + admin.ID("users", keystone.AdminUser) + "/roles/" + admin.ID("roles", "admin"))
	defer server.Snapshot(t)()

	signalInScenario(t, server, shell, os.Kill)
	runtest.NewShell(t, append(withoutProject(server.Env()), "OS_DOMAIN_NAME=staff")...).Run("cleanup", "--dry-run").
		Stops(`outside the domain "staff" could not be seen`)
	shell.Run("cleanup").Exits(0).Prints("Removed the user conformance-member-", "Removed the user conformance-tmp-")
}

// signalInScenario signals a run once its throwaways have a trust between them, which comes after their groups and grants.
func signalInScenario(t *testing.T, server *keystone.Server, shell *runtest.Shell, signal os.Signal) *runtest.Outcome {
	t.Helper()
	process := shell.Start("run", "--url", server.URL, "--provision", "--focus", "openstack-v3.change")
	isTrust := func(row string) bool { return strings.HasPrefix(row, "trust:") }
	for deadline := time.Now().Add(5 * time.Minute); !slices.ContainsFunc(server.Rows(t), isTrust); time.Sleep(200 * time.Millisecond) {
		if time.Now().After(deadline) {
			process.Signal(os.Kill)
			t.Fatalf("the run made no trust: %+v", process.Wait())
		}
	}
	process.Signal(signal)
	return process.Wait()
}

func withoutProject(env []string) []string {
	return slices.DeleteFunc(env, func(variable string) bool { return strings.HasPrefix(variable, "OS_PROJECT_") })
}
