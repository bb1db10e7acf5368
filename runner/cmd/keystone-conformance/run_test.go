package main

import (
	"fmt"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/keystone-conformance/keystone-conformance/fakeserver"
	"github.com/keystone-conformance/keystone-conformance/fixtures"
	"github.com/keystone-conformance/keystone-conformance/internal/testutil/runtest"
	"github.com/keystone-conformance/keystone-conformance/reports"
	"github.com/keystone-conformance/keystone-conformance/specs"
)

func TestBundledFakeConformsWhateverTheEnvironmentHolds(t *testing.T) {
	t.Parallel()
	var strays journal
	trap := serve(t, intercept(nil, func(e exchange) bool {
		strays.add(e.URL.String())
		return e.answer(http.StatusBadGateway, "")
	}))
	shell := runtest.NewShell(t, "OS_AUTH_URL="+trap, "OS_USERNAME=x", "OS_CACERT=missing.pem", "OS_CLOUD=missing",
		"HTTP_PROXY="+trap, "http_proxy="+trap, "NO_PROXY=", "no_proxy=")
	report := shell.Run("run", "--strict").Exits(0).Prints("the bundled fake", "Reports: reports/out").Report()
	equal(t, "verdicts", report.Verdicts(), conformant(reports.Profiles()...))
	equal(t, "passed", len(report.With(reports.Passed)), len(specs.Requirements()))
	equal(t, "requests elsewhere", strays.all(), nil)
	equal(t, "command", report.Command, "keystone-conformance run --strict")
}

func TestServerWithFixturesAndControlURL(t *testing.T) {
	t.Parallel()
	for dialect, profiles := range map[fakeserver.Dialect][]reports.Profile{
		fakeserver.OpenStack: {reports.OpenStackV3, reports.OpenStackV2},
		fakeserver.HP:        {reports.HPV2, reports.HPV3},
	} {
		t.Run(string(dialect), func(t *testing.T) {
			t.Parallel()
			root := serve(t, loadedFake(t, fakeserver.WithDialect(dialect), fakeserver.WithPrefix("/identity"))) + "/identity"
			report := runtest.NewShell(t).
				Run("run", "--url", root+"/v2.0/", "--fixtures", "conformance", "--control-url", root+"/_control", "--strict").
				Exits(0).Prints(fmt.Sprintf("Detected %s, %s", profiles[0], profiles[1])).Report()
			equal(t, "verdicts", report.Verdicts(), conformant(profiles...))
			equal(t, "target", report.Target.URL, root)
		})
	}
}

func TestEachDialectFailsTheOthersProfiles(t *testing.T) {
	t.Parallel()
	for profile, dialect := range map[reports.Profile]fakeserver.Dialect{
		reports.OpenStackV3: fakeserver.HP, reports.OpenStackV2: fakeserver.HP,
		reports.HPV2: fakeserver.OpenStack, reports.HPV3: fakeserver.OpenStack,
	} {
		t.Run(string(profile), func(t *testing.T) {
			t.Parallel()
			url := serve(t, loadedFake(t, fakeserver.WithDialect(dialect)))
			report := runtest.NewShell(t).
				Run("run", "--url", url, "--fixtures", "conformance", "--control-url", "/_control", "--profile", string(profile)).
				Exits(1).Report()
			equal(t, "verdict", report.Verdict, reports.Nonconformant)
		})
	}
}

func TestAServerWithOneAPIIsDetected(t *testing.T) {
	t.Parallel()
	for profile, server := range map[reports.Profile]struct {
		dialect fakeserver.Dialect
		lacks   string
	}{
		reports.OpenStackV3: {fakeserver.OpenStack, "/v2.0"}, reports.OpenStackV2: {fakeserver.OpenStack, "/v3"},
		reports.HPV3: {fakeserver.HP, "/v2.0"}, reports.HPV2: {fakeserver.HP, "/v3"},
	} {
		url := serve(t, intercept(loadedFake(t, fakeserver.WithDialect(server.dialect)), func(e exchange) bool {
			return strings.HasPrefix(e.URL.Path, server.lacks) && e.answer(http.StatusNotFound, "")
		}))
		runtest.NewShell(t, memberRC...).Run("run", "--url", url, "--focus", string(specs.Requirements(profile)[0].ID)).
			Prints("Detected " + string(profile) + ";")
	}
}

func TestWithoutAClockTheVerdictIsIncomplete(t *testing.T) {
	t.Parallel()
	url, shell := serve(t, loadedFake(t)), runtest.NewShell(t)
	report := shell.Run("run", "--url", url, "--fixtures", "conformance", "--profile", "openstack-v3", "--strict").Exits(1).Report()
	equal(t, "verdict", report.Verdict, reports.Incomplete)
	equal(t, "features not found", report.Profiles[0].Features.NotFound, []reports.Feature{"admin-api"})
	equal(t, "features not tried", report.Profiles[0].Features.Untried,
		[]reports.Feature{"allow-expired", "auth-receipts", "groups", "inherited-roles", "totp", "trust-redelegation", "trusts"})
	equal(t, "disabling", report.Setting("disabling"), "by the admin API")
	for _, result := range report.Results {
		if result.Status != reports.Passed && !strings.Contains(result.Reason, "--control-url") && !strings.Contains(result.Reason, "feature admin-api") {
			t.Errorf("%s is %s: %s", result.ID, result.Status, result.Reason)
		}
	}
}

func TestRealWaitWhenTheLifetimeFitsTheBudget(t *testing.T) {
	t.Parallel()
	url, shell := serve(t, loadedFake(t, fakeserver.WithTokenLifetime(4*time.Second))), runtest.NewShell(t)
	expiry := reports.RequirementID("openstack-v3.expiry.subject")
	args := []string{"run", "--url", url, "--fixtures", "conformance", "--focus", string(expiry), "--wait-budget"}
	equal(t, "within the budget", shell.Run(append(args, "4s")...).Exits(0).Report().Statuses()[expiry], reports.Passed)
	equal(t, "beyond the budget", shell.Run(append(args, "3s")...).Exits(2).Report().Statuses()[expiry], reports.Skipped)
}

func TestFocus(t *testing.T) {
	t.Parallel()
	shell := runtest.NewShell(t)
	report := shell.Run("run", "--focus", oneCheck).Exits(0).Report()
	equal(t, "results", report.Statuses(), map[reports.RequirementID]reports.Status{reports.RequirementID(oneCheck): reports.Passed})
	equal(t, "partial", report.Partial, true)
	equal(t, "verdict", report.Verdict, reports.Incomplete)
	shell.Run("run", "--focus", oneCheck, "--strict").Exits(1)

	for _, result := range shell.Run("run", "--focus", "openstack-v3.revoke").Exits(0).Report().Results {
		if !strings.HasPrefix(string(result.ID), "openstack-v3.revoke.") {
			t.Errorf("%s was selected", result.ID)
		}
	}
	shell.Run("run", "--focus", oneCheck, "--focus", oneCheck+"x").Refuses("matches no requirement", "did you mean", oneCheck+`"`)
	shell.Run("run", "--focus", "openstack-v3.rev").Refuses("matches no requirement")
	shell.Run("run", "--focus", "(").Refuses("matches no requirement")
	shell.Run("run", "--focus", oneCheck, "--profile", "hp-v2").Refuses("outside this run's profiles (hp-v2)")
}

func TestKnownFailures(t *testing.T) {
	t.Parallel()
	url, shell := serve(t, intercept(loadedFake(t), ignoreRevocation)), runtest.NewShell(t)
	args := []string{"run", "--url", url, "--fixtures", "conformance", "--focus", "openstack-v3.revoke", "--focus", oneCheck}
	failures := shell.Run(args...).Exits(1).Prints("FAILED", "DELETE").Report().With(reports.Failed)
	list := "# revocation is not done yet\r\n"
	for _, id := range failures {
		list += string(id) + " # soon\r\n"
	}
	args = append(args, "--known-failures", "known.txt")

	shell.Run(args...).Refuses("known.txt")
	shell.Write("known.txt", "%s", list)
	report := shell.Run(args...).Exits(0).Report()
	equal(t, "known", report.With(reports.Known), failures)
	equal(t, "verdict", report.Verdict, reports.Nonconformant)
	shell.Run(append(args, "--strict")...).Exits(1)
	shell.Write("known.txt", "%s%s", list, oneCheck)
	shell.Run(args...).Exits(1).Prints("now passes")
	shell.Write("known.txt", "%sopenstack-v3.no.such-rule", list)
	shell.Run(args...).Exits(1).Prints("matches no requirement")
}

func TestNoReportOutlivesTheNextRun(t *testing.T) {
	t.Parallel()
	shell := runtest.NewShell(t)
	for _, mistake := range [][]string{{"--no-such-flag"}, {"--timeout", "0s"}, {"--target", "missing.yaml"}, {"stray"}} {
		shell.Write("out/report.json", "stale")
		shell.Write("out/notes.txt", "mine")
		shell.Run(slices.Concat([]string{"run"}, mistake, []string{"--report-dir", "out"})...).Refuses()
		if _, err := os.Stat(filepath.Join(shell.Dir, "out/report.json")); err == nil {
			t.Errorf("the old report is still there after %q", mistake)
		}
		equal(t, "another file in the folder", shell.Read("out/notes.txt"), "mine")
	}
	shell.Run("run", "--focus", oneCheck).Exits(0)
	report := shell.Run("run", "--url", closedPort(t), "--fixtures", "conformance").Refuses().Report()
	equal(t, "results of a run that could not start", len(report.Results), 0)
	equal(t, "its exit status", report.ExitStatus, 2)
}

func TestSecretsReachNoOutput(t *testing.T) {
	t.Parallel()
	for _, dialect := range []fakeserver.Dialect{fakeserver.OpenStack, fakeserver.HP} {
		t.Run(string(dialect), func(t *testing.T) {
			t.Parallel()
			var secrets journal
			// The server makes it hard: each refusal quotes the request.
			url := serve(t, rewrite(loadedFake(t, fakeserver.WithDialect(dialect)), func(e exchange, reply *httptest.ResponseRecorder) {
				if token := reply.Header().Get("X-Subject-Token") + reply.Header().Get("X-Auth-Token"); token != "" && reply.Code < 300 {
					secrets.add(token)
				}
				if reply.Code >= http.StatusBadRequest {
					fmt.Fprint(reply.Body, e.URL, e.Request.Header, e.body)
				}
			}))
			secrets.add("control-secret")
			for _, user := range fixtures.Conformance().Users {
				secrets.add(string(user.Password))
				for _, key := range user.AccessKeys {
					secrets.add(string(key.Secret))
				}
				for _, credential := range user.ApplicationCredentials {
					secrets.add(string(credential.Secret))
				}
			}
			outcome := runtest.NewShell(t).Run("run", "--url", url, "--fixtures", "conformance", "--verbose",
				"--control-url", "/_control", "--control-token", "control-secret").Exits(1).Prints("<token-1", "<password-1>")
			outcome.Hides(secrets.all()...)
		})
	}
}

func TestMistakesOnTheCommandLine(t *testing.T) {
	t.Parallel()
	shell := runtest.NewShell(t)
	shell.Write("file", "")
	shell.Write("world.yaml", "users: [{name: demo}]")
	for want, args := range map[string][]string{
		"unknown flag: --ulr":              {"run", "--ulr", "x"},
		"as in --url URL":                  {"run", "http://127.0.0.1:1"},
		"create it empty":                  {"run", "--known-failures", "missing"},
		"unknown command":                  {"rnu"},
		"choose from openstack-v3":         {"run", "--profile", "v3"},
		"--url is empty":                   {"run", "--url", ""},
		"--url must look like":             {"run", "--url", "127.0.0.1:5000"},
		"must not hold a user name":        {"run", "--url", "http://me:pw@127.0.0.1:1"},
		"source an openrc file":            {"run", "--url", "http://127.0.0.1:1"},
		"needs an admin account":           {"run", "--url", "http://127.0.0.1:1", "--provision"},
		"HP profiles cannot be":            {"run", "--url", "http://127.0.0.1:1", "--provision", "--profile", "hp-v2"},
		"have no user conformance-member":  {"run", "--url", "http://127.0.0.1:1", "--fixtures", "world.yaml"},
		`give "conformance" or the path`:   {"run", "--fixtures", "conformanse"},
		"names a second target":            {"run", "--url", "http://127.0.0.1:1", "--image", "x"},
		"keep one":                         {"run", "--provision", "--fixtures", "conformance"},
		"name it with --url":               {"run", "--provision"},
		"is not a feature":                 {"run", "--feature", "teleport"},
		"--rate-limit must be":             {"run", "--rate-limit", "-1"},
		"choose another with --report-dir": {"run", "--report-dir", "file"},
		"choose text, json or markdown":    {"list", "--format", "csv"},
		"cleanup needs an admin account":   {"cleanup", "--url", "http://127.0.0.1:1"},
	} {
		shell.Run(args...).Refuses(want)
	}
}
