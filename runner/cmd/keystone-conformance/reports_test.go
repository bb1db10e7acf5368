package main

import (
	"encoding/base64"
	"net/http"
	"regexp"
	"strings"
	"testing"

	"github.com/keystone-conformance/keystone-conformance/internal/testutil/runtest"
	"github.com/keystone-conformance/keystone-conformance/reports"
)

func TestAdoptingTheSuiteAndComparingRuns(t *testing.T) {
	t.Parallel()
	broken, mended, shell := serve(t, intercept(loadedFake(t), ignoreRevocation)), serve(t, loadedFake(t)), runtest.NewShell(t)
	run := func(url string, more ...string) *runtest.Outcome {
		return shell.Run(append([]string{"run", "--url", url, "--fixtures", "conformance", "--focus", "openstack-v3.revoke", "--known-failures", "ci/known.txt"}, more...)...)
	}
	known := run(broken, "--update-known-failures").Exits(0).Prints("Updated ci/known.txt").Report().With(reports.Known)
	list := shell.Read("ci/known.txt")
	if len(known) == 0 || strings.Count(list, "# cause: ") != len(known) {
		t.Fatalf("%d known failures, and the list is:\n%s", len(known), list)
	}
	shell.Write("ci/known.txt", "# ours\n%s%s\n", list, oneCheck)
	run(mended, "--report-dir", "later").Exits(1).Prints("--update-known-failures")

	shell.Run("compare", "reports/out/report.json", "later").Exits(0).Prints("Mended", string(known[0])+" (known -> passed)")
	shell.Run("compare", "later", "reports/out", "--format", "markdown").Exits(1).Prints("### Broke", string(known[0]))
	shell.Run("compare", "later", "later/junit.xml").Refuses("junit.xml:1: not valid JSON")
	shell.Run("compare", "later").Refuses("two reports")

	shell.Run("known-failures", "ci/known.txt", "--report", "later").Exits(0).Prints("- "+string(known[0]), "1 kept")
	if got := shell.Read("ci/known.txt"); !strings.HasPrefix(got, "# ours\n") || !strings.HasSuffix(got, ".\n"+oneCheck+"\n") {
		t.Errorf("the list became:\n%s", got)
	}
	shell.Run("run", "--update-known-failures").Refuses("name it with --known-failures")
	shell.Run("known-failures", "ci/known.txt").Refuses("did not finish")
	shell.Run("compare", "later", "reports/out").Stops("did not finish")
}

func TestAnAliasDoesNotGiveAPasswordAway(t *testing.T) {
	t.Parallel()
	shell := runtest.NewShell(t, adminRC...)
	shell.Run("run", "--url", serve(t, newFake(t)), "--focus", oneCheck).Exits(0)
	report := shell.Read(runtest.ReportFiles[0])
	inPlace := regexp.MustCompile(`\\"password\\":\\"<password-1>`).FindAllString(report, -1)
	if len(inPlace) == 0 || strings.Count(report, "<password-") != len(inPlace) || !strings.Contains(report, `\"name\":\"admin\"`) {
		t.Errorf("want the alias for the password and for nothing else:\n%s", report)
	}
}

func TestSecretsInTheCommandLineAreHidden(t *testing.T) {
	t.Parallel()
	const token, unknown = "it's-the-c0ntrol-token", "never-declared-1"
	encoded := base64.StdEncoding.EncodeToString([]byte(token))
	shell := runtest.NewShell(t, "KEYSTONE_CONFORMANCE_CONTROL_TOKEN="+token)
	complain := shell.Write("complain", "#!/bin/sh\necho \"$@\"\nexit 1\n")
	for _, url := range []string{serve(t, loadedFake(t)), closedPort(t)} {
		shell.Run("run", "--url", url, "--fixtures", "conformance", "--focus", oneCheck, "--clock-command", complain,
			"--clock-command", token, "--clock-command", "x="+encoded, "--clock-command", "--token", "--clock-command", unknown,
		).Exits(2).Hides("c0ntrol", encoded, unknown)
	}
}

func TestASecretInASettingIsHidden(t *testing.T) {
	t.Parallel()
	const token = "Tr0ub4dor-and-3"
	shell := runtest.NewShell(t, "KEYSTONE_CONFORMANCE_CONTROL_TOKEN="+token)
	shell.Write("known.txt", "hp-v2.login.password # try %s\n", token)
	url := serve(t, http.StripPrefix("/"+token, loadedFake(t))) + "/" + token
	shell.Run("run", "--url", url, "--fixtures", "conformance", "--focus", oneCheck, "--product", "Build "+token, "--known-failures", "known.txt").
		Exits(0).Prints("/<secret-1>").Hides(token)
}
