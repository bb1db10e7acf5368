//go:build interop

package certify

import (
	"fmt"
	"net/http"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/keystone-conformance/keystone-conformance/internal/testutil/runtest"
	"github.com/keystone-conformance/keystone-conformance/reports"
	"github.com/keystone-conformance/keystone-conformance/test/interop/keystone"
)

// A run is slow, so each server here has several settings, none of which hides another.

const hardened = `[DEFAULT]
list_limit = 2
[token]
allow_rescope_scoped_token = false
[security_compliance]
password_regex = ^(?=.*\d)(?=.*[a-z])(?=.*[A-Z])(?=.*\W).{14,}
change_password_upon_first_use = true
password_expires_days = 90
minimum_password_age = 1
unique_last_password_count = 4
lockout_failure_attempts = 2
lockout_duration = 1800`

func TestHardenedKeystoneBehindNginx(t *testing.T) {
	t.Parallel()
	server := keystone.Start(t, keystone.WithConfig(hardened), keystone.WithNginx(), keystone.WithAdminPassword("The-1st-password"))
	changeFirstPassword(t, server, "The-2nd-password")
	defer server.Snapshot(t)()
	shell := runtest.NewShell(t, server.Env()...)

	t.Run("run", func(t *testing.T) {
		const rescope = "openstack-v3.rescope.new-scope"
		report := runtest.NewShell(t, server.Env()...).Run("run", "--url", server.URL, "--provision").
			Exits(1).Prints("The server has a rate limit", "503").Hides(server.AdminPassword, fernetPrefix).Report()
		expectFindings(t, report, rescope)
		expectSkipsOnly(t, report, func(r reports.Result) bool {
			return slices.Contains(r.Needs, "clock") || r.BlockedBy == rescope
		})
	})
	t.Run("cleanup", func(t *testing.T) {
		signalInScenario(t, server, shell, os.Kill)
		shell.Run("cleanup").Exits(0).Prints("Removed the user conformance-admin-")
	})
}

// changeFirstPassword does what the suite tells an admin whose password has never been changed.
func changeFirstPassword(t *testing.T, server *keystone.Server, password string) {
	t.Helper()
	said := runtest.NewShell(t, server.Env()...).Run("run", "--url", server.URL, "--provision").Refuses("change the password first").Stderr
	user := regexp.MustCompile(`[0-9a-f]{32}`).FindString(said)
	body := fmt.Sprintf(`{"user": {"original_password": %q, "password": %q}}`, server.AdminPassword, password)
	response, err := http.Post(server.DirectURL+"/v3/users/"+user+"/password", "application/json", strings.NewReader(body))
	if err != nil {
		t.Fatal(err)
	}
	if response.Body.Close(); response.StatusCode != http.StatusNoContent {
		t.Fatalf("changing the admin's password: %s", response.Status)
	}
	server.AdminPassword = password
}

const enforcedScopes = "[oslo_policy]\nenforce_scope = true\nenforce_new_defaults = true"

func TestKeystoneWithLDAPAndEnforcedScopes(t *testing.T) {
	t.Parallel()
	server := keystone.Start(t, keystone.WithLDAPDefault(), keystone.WithConfig(enforcedScopes), keystone.WithJWSTokens(),
		keystone.WithMemcached(), keystone.WithTokenLifetime(shortLifetime))
	adminOf(t, server) // Keystone keeps a record of an LDAP user from the first login on.
	defer server.Snapshot(t)()
	onSystem := append(withoutProject(server.Env()), "OS_SYSTEM_SCOPE=all")

	t.Run("run", func(t *testing.T) {
		const jwsPrefix = "eyJhbGciOi"
		report := runtest.NewShell(t, onSystem...).Run("run", "--url", server.URL, "--provision", "--wait-budget", shortLifetime.String()).
			Exits(0).Prints("The default domain takes no new users").Hides(server.AdminPassword, jwsPrefix).Report()
		// For as long as Keystone 22 has a token in its cache, it does not see that the token's trust has expired.
		const cachedTrust = "openstack-v3.trust.expiry-ends-tokens"
		expectFindings(t, report, slices.DeleteFunc(report.With(reports.Warned), func(id reports.RequirementID) bool { return id != cachedTrust })...)
		if report.Verdict != reports.Conformant {
			t.Errorf("the verdict is %s", report.Verdict)
		}
		expectSkipsOnly(t, report, func(r reports.Result) bool {
			return strings.Contains(r.Reason, "needs users in the default domain")
		})
	})
	t.Run("cleanup", func(t *testing.T) {
		shell := runtest.NewShell(t, onSystem...)
		signalInScenario(t, server, shell, os.Kill)
		shell.Run("cleanup").Exits(0).Prints("Removed the user conformance-admin-")
	})
}
