package reports_test

import (
	"strings"
	"testing"

	sample "github.com/keystone-conformance/keystone-conformance/internal/testutil/samplereport"
	"github.com/keystone-conformance/keystone-conformance/reports"
)

// runWith has the requirement id in a state, which is a status, "blocked" or "absent".
func runWith(state string) *reports.Report {
	results := []reports.Result{sample.Result("hp-v2.login.other", reports.Must, reports.Passed)}
	switch state {
	case "absent":
	case "blocked":
		results = append(results, resultOf(id, reports.Must, blockedBy("hp-v2.login.other")))
	case "known":
		results = append(results, sample.Result(id, reports.Must, reports.Failed))
		results[1].Status = reports.Known
	default:
		results = append(results, sample.Result(id, reports.Must, reports.Status(state)))
	}
	return reports.New(sample.Run(), results, nil)
}

func TestWhatEachChangeOfStatusCountsAs(t *testing.T) {
	for want, changes := range map[string]string{
		"Broke":             "passed>failed passed>known passed>error passed>blocked passed>unsupported warned>failed unsupported>failed",
		"Mended":            "failed>passed known>passed failed>warned warned>passed failed>unsupported",
		"New warnings":      "passed>warned",
		"New":               "absent>passed absent>failed absent>skipped skipped>passed blocked>failed error>passed unsupported>passed",
		"No longer checked": "passed>absent passed>skipped failed>blocked failed>error",
		"Result: no change": "passed>passed failed>known known>failed skipped>blocked skipped>absent warned>warned",
	} {
		for change := range strings.FieldsSeq(changes) {
			before, after, _ := strings.Cut(change, ">")
			comparison := reports.Compare(runWith(before), runWith(after))
			text := render(t, comparison.WriteText)
			if !strings.Contains(text, "\n"+want+" (1)\n  "+id) && !strings.HasSuffix(text, want+"\n") || (len(comparison.Broke) > 0) != (want == "Broke") {
				t.Errorf("%s is not under %s:\n%s", change, want, text)
			}
		}
	}
}

func TestAFailureThatSpreadsIsARegression(t *testing.T) {
	with := func(second reports.Status, violations ...string) *reports.Report {
		first := reports.Case{Name: "JSON", Status: reports.Failed, Violations: violations}
		return reports.New(sample.Run(), []reports.Result{resultOf(id, reports.Must, first, sample.Case("XML", second))}, nil)
	}
	before := with(reports.Passed, "$.a: is required (2 replies)")
	expectText(t, render(t, reports.Compare(before, with(reports.Passed, "$.a: is required (9 replies)")).WriteText), "no change")
	expectText(t, render(t, reports.Compare(before, with(reports.Failed)).WriteText), `the case "XML" fails too`, "1 regression")
	expectText(t, render(t, reports.Compare(before, with(reports.Passed, "$.b: is required (1 reply)")).WriteMarkdown),
		"1 regression", "### Broke (1)", "`hp-v2.login.key`", "`specs/example/login.go:42`", "a new violation: $.b")
}

func TestAComparisonOfNothingIsInconclusive(t *testing.T) {
	for want, after := range map[string]*reports.Report{
		"did not finish": reports.New(reports.Run{Unfinished: "interrupted"}, runWith("passed").Results, nil),
		"in both runs":   reports.New(reports.Run{}, sample.Mixed()[:1], nil),
	} {
		expectText(t, reports.Compare(runWith("passed"), after).Inconclusive(), want)
	}
}
