package main

import (
	"net/http"
	"strings"
	"testing"
	"time"

	"github.com/keystone-conformance/keystone-conformance/fakeserver"
	"github.com/keystone-conformance/keystone-conformance/fixtures"
	"github.com/keystone-conformance/keystone-conformance/internal/testutil/runtest"
	"github.com/keystone-conformance/keystone-conformance/reports"
)

func tokenOf(t *testing.T, fake *fakeserver.Server, user string) string {
	t.Helper()
	token, err := fake.Token(user, "")
	if err != nil {
		t.Fatal(err)
	}
	return token
}

func expectUsefulRun(t *testing.T, report runtest.Report) {
	t.Helper()
	if passed := len(report.With(reports.Passed)); passed < 25 {
		t.Errorf("only %d requirements passed", passed)
	}
	equal(t, "warnings", report.With(reports.Warned), nil)
	equal(t, "verdict", report.Verdict, reports.Incomplete)
}

func TestATokenIsAnAccountAndOutlivesTheRun(t *testing.T) {
	t.Parallel()
	fake := fakeserver.Start(t)
	token := tokenOf(t, fake, "demo")
	// The second run shows that the first neither revoked the token nor moved the clock past its end.
	for _, project := range []string{"demo", ""} {
		shell := runtest.NewShell(t, "OS_AUTH_TYPE=v3token", "OS_TOKEN="+token, "OS_PROJECT_NAME="+project, "OS_PASSWORD=left-over")
		outcome := shell.Run("run", "--url", fake.URL, "--control-url", "/_control").Exits(0).Hides(token).
			Prints("Logged in as user demo in Default", "by token, from the OS_* variables", "Not used for the login: OS_PASSWORD", "Expiry is not checked")
		expectUsefulRun(t, outcome.Report())
	}
}

func TestAnAdminsTokenCanProvision(t *testing.T) {
	t.Parallel()
	fake := fakeserver.Start(t)
	defer runtest.NewAdmin(t, fake.URL, "admin").Snapshot()()
	token := tokenOf(t, fake, "admin")
	runtest.NewShell(t, "OS_AUTH_TYPE=token", "OS_TOKEN="+token, "OS_PROJECT_NAME=admin").
		Run("run", "--url", fake.URL, "--provision", "--control-url", "/_control", "--focus", "openstack-v3.expiry", "--focus", "openstack-v3.caller").
		Exits(0).Hides(token).Prints("Logged in as user admin in Default, with the scope project admin in Default, by token")
}

func TestATokenThatCannotServeIsNotTheServersFault(t *testing.T) {
	t.Parallel()
	fake := fakeserver.Start(t)
	shell := runtest.NewShell(t, "OS_AUTH_TYPE=v3token", "OS_TOKEN="+tokenOf(t, fake, "admin"), "OS_PROJECT_NAME=admin")
	fake.Freeze(fake.Now())
	fake.Advance(58 * time.Minute)
	shell.Run("run", "--url", fake.URL).Refuses("one token, which ends in")
	shell.Run("run", "--url", fake.URL, "--provision").Refuses("one token, which ends in")
	fake.Advance(time.Hour)
	shell.Run("run", "--url", fake.URL).Refuses("refused", "the token has expired or was revoked")
	shell.Run("run", "--url", fake.URL, "--provision").Refuses("refused", "the token has expired or was revoked")
}

func TestAPasscodeIsSentOnce(t *testing.T) {
	t.Parallel()
	// RFC 6238 gives this passcode for this seed and time.
	const seed, passcode, at = "GEZDGNBVGY3TQOJQGEZDGNBVGY3TQOJQ", "279037", 2_000_000_000
	world, err := fixtures.Parse("world.yaml", []byte(`
projects: [{name: shop}]
services: [{name: keystone, type: identity, endpoints: [{region: north, public_url: "%base_url%/v3"}]}]
roles: [{name: member}]
users:
  - {name: kim, password: Kim-pass-1, roles: [{role: member, project: shop}], totp_secrets: [`+seed+`], multi_factor_rules: [[password, totp]]}
`))
	if err != nil {
		t.Fatal(err)
	}
	fake := fakeserver.Start(t, fakeserver.WithWorld(world))
	fake.Freeze(time.Unix(at, 0))
	var sent journal
	url := serve(t, intercept(fake.Fake, func(e exchange) bool {
		if e.is(http.MethodPost, "/tokens") && (strings.Contains(e.body, passcode) || strings.Contains(e.body, "Kim-pass-1")) {
			sent.add(e.URL.Path)
		}
		return false
	}))
	shell := runtest.NewShell(t, "OS_PASSCODE="+passcode)
	shell.Write("clouds.yaml", `clouds:
  lab:
    auth_type: v3multifactor
    auth_methods: [v3password, v3totp]
    auth: {auth_url: %q, username: kim, password: Kim-pass-1, project_name: shop}
`, url)
	outcome := shell.Run("run", "--os-cloud", "lab").Exits(0).Hides("Kim-pass-1").
		Prints(`Logged in as user kim in Default, with the scope project shop in Default, by password and totp, from cloud "lab" (clouds.yaml) with OS_PASSCODE`)
	expectUsefulRun(t, outcome.Report())
	equal(t, "logins with a secret", sent.all(), []string{"/v3/auth/tokens"})
}
