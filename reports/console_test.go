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
		check.Reason = reason(i)
		requirement := sample.Requirement(reports.RequirementID(fmt.Sprint("hp-v2.login.rule-", i)), reports.Must)
		results = append(results, reports.NewResult(requirement, []reports.Case{check}))
	}
	return reports.New(sample.Run(), results, nil)
}

func TestTheConsoleExplainsEachFailureAndEndsWithTheVerdict(t *testing.T) {
	expectText(t, console(mixed(), false),
		"openstack-v3  ..-.FFwE\nhp-v2         s.\n",
		"FAILED openstack-v3.validate.expired", "MUST: The validate operation follows the rule on expired.", "Example API, section validate",
		"cell 2", "cell 3", "Expected: status 404", "Actual:   status 200", "expires_at is required", "name is required",
		"-> 201 Created", "13h passed", "> GET https://id.example.test/v3/auth/tokens", "> X-Subject-Token: <token-1>", "< 200 OK", `< {"token"`,
		"ERROR openstack-v3.revoke.twice", "! no reply: timed out",
		"WARNED openstack-v3.validate.vary",
		"SKIPPED 1: needs time to pass: give --control-url\n  hp-v2.login.lease",
		"openstack-v3  nonconformant", "hp-v2         incomplete", "Verdict: nonconformant", "Exit status 1: 1 requirement failed\n")
}

func TestOneCauseIsExplainedOnce(t *testing.T) {
	text := console(manyFailures(func(i int) string { return fmt.Sprintf("<token-%d> was refused", i) }), false)
	if lines := strings.Count(text, "\n"); lines > 60 || strings.Count(text, "Rule:") != 1 {
		t.Errorf("%d lines:\n%s", lines, text)
	}
	expectText(t, text, "in the same way: 199 more requirements", "hp-v2.login.rule-1\n", "200 failed")
}

func TestManyCausesAreCutShortUnlessVerbose(t *testing.T) {
	report := manyFailures(func(i int) string { return fmt.Sprint("cause ", i) })
	expectText(t, console(report, false), "FAILED 175 more requirements", "hp-v2.login.rule-25: cause 25")
	if got := strings.Count(console(report, true), "Rule:"); got != 200 {
		t.Errorf("verbose explains %d failures", got)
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
