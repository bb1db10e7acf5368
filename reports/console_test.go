package reports_test

import (
	"fmt"
	"strings"
	"testing"

	sample "github.com/keystone-conformance/keystone-conformance/internal/testutil/samplereport"
	"github.com/keystone-conformance/keystone-conformance/reports"
)

func console(report *reports.Report, verbose bool) string {
	var out strings.Builder
	c := reports.NewConsole(&out, verbose)
	c.Notef("Testing %s", report.Target.URL)
	for _, result := range report.Results {
		for _, check := range result.Cases {
			c.Progress(result.Requirement, check)
		}
	}
	c.Summary(report)
	return out.String()
}

func manyFailures(reason func(int) string) *reports.Report {
	var results []reports.Result
	for i := range 200 {
		check := sample.Case("", reports.Failed)
		check.Reason, check.Actual, check.Violations = reason(i), "something else", nil
		requirement := sample.Requirement(reports.RequirementID(fmt.Sprint("hp-v2.login.rule-", i)), reports.Must)
		results = append(results, reports.NewResult(requirement, []reports.Case{check}))
	}
	return reports.New(sample.Run(), results, nil)
}

func TestTheConsoleExplainsEachFailureAndEndsWithTheVerdict(t *testing.T) {
	expectText(t, console(mixed(), false),
		"openstack-v3  .-FwE\nhp-v2         s.\n", "What to fix, worst first (3 causes)",
		"1. FAILED openstack-v3.validate.expired [cell 2]", "MUST: The validate operation follows the rule on expired.",
		"the status is 200, not 404", "expires_at is required", "name is required",
		"> GET https://id.example.test/v3/auth/tokens (13h passed)  X-Subject-Token: <token-1>", `< 200 OK  {"token"`,
		"specs/example/validate.go:42; source: Example API, section validate", "1 requirement (2 checks)",
		"2. ERROR openstack-v3.revoke.twice", "! no reply: timed out",
		"3. WARNED openstack-v3.validate.vary",
		"SKIPPED 1: needs time to pass: give --control-url\n  hp-v2.login.lease",
		"openstack-v3  nonconformant", "hp-v2         incomplete", "Verdict: nonconformant", "Exit status 1: 1 requirement failed\n",
		"Fix first: openstack-v3.validate.expired")
}

func TestOneCauseIsExplainedOnce(t *testing.T) {
	text := console(manyFailures(func(i int) string { return fmt.Sprintf("<token-%d> was refused", i) }), false)
	if lines := strings.Count(text, "\n"); lines > 30 || strings.Count(text, "Rule:") != 1 {
		t.Errorf("%d lines:\n%s", lines, text)
	}
	expectText(t, text, "200 requirements (200 checks)", "hp-v2.login.rule-1, ", "and 193 more", "200 failed")
}

func TestTheConsoleIsShortHoweverBadTheServer(t *testing.T) {
	results := sample.Large(reports.Failed, reports.Skipped, reports.Error, reports.Warned, reports.Unsupported)
	var list strings.Builder
	for i := range 50 {
		fmt.Fprintf(&list, "%s\ngone-%d\n", results[5*i].ID, i)
	}
	report := reports.New(sample.Run(), results, knownFailures(t, list.String()))
	text := console(report, false)
	if lines := strings.Count(text, "\n"); lines > 150 {
		t.Errorf("%d lines:\n%s", lines, text)
	}
	expectText(t, text, "more causes", "KNOWN 50", "more reasons", "out of date", "Verdict: nonconformant")
	if got := strings.Count(console(manyFailures(func(i int) string { return fmt.Sprint("cause ", i/2) }), true), "Rule:"); got != 200 {
		t.Errorf("verbose explains %d of 200 failures", got)
	}
}

func TestVerboseShowsTheExchangesOfAPass(t *testing.T) {
	report := reports.New(sample.Run(), sample.Mixed()[:1], nil)
	expectText(t, console(report, true), "PASSED openstack-v3.login.password [cell 1]", "> POST", "<password-1>", "< 201 Created", "> GET")
	if text := console(report, false); strings.Contains(text, "POST") {
		t.Error(text)
	}
}

func TestAStaleEntryIsNamedByItsLine(t *testing.T) {
	report := reports.New(sample.Run(), sample.Mixed()[6:], knownFailures(t, "#\n"+id+"\nhp-v2.login.kye"))
	expectText(t, console(report, false), "known.txt:2: hp-v2.login.key now passes",
		`known.txt:3: hp-v2.login.kye matches no requirement; did you mean "hp-v2.login.key"?`, "Exit status 1")
}
