package reports_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	sample "github.com/keystone-conformance/keystone-conformance/internal/testutil/samplereport"
	"github.com/keystone-conformance/keystone-conformance/reports"
)

func resultOf(id reports.RequirementID, level reports.Level, cases ...reports.Case) reports.Result {
	return reports.NewResult(sample.Requirement(id, level), cases)
}

// wrongStatus is a failure of a request, given as a method and a path.
func wrongStatus(request string, want, got int, impact reports.Impact) reports.Case {
	method, path, _ := strings.Cut(request, " ")
	expected := fmt.Sprintf("the status of %s: %d", request, want)
	return reports.Case{
		Status: reports.Failed, Impact: impact, Reason: fmt.Sprint(expected, ", got ", got), Expected: expected, Actual: fmt.Sprint(got),
		Exchanges: []reports.Exchange{{
			Request: reports.Request{Method: method, URL: "https://id.example.test" + path}, Response: &reports.Response{Status: got},
		}},
	}
}

func blockedBy(id reports.RequirementID) reports.Case {
	return reports.Case{Status: reports.Skipped, Reason: "blocked by " + string(id), BlockedBy: id}
}

func TestCausesAreRankedInEveryFormat(t *testing.T) {
	report := reports.New(sample.Run(), []reports.Result{
		resultOf("hp-v2.fault.one", reports.Must, wrongStatus("GET /a", 400, 500, "")),
		resultOf("hp-v2.fault.two", reports.Must, wrongStatus("GET /a", 404, 500, "")),
		resultOf("hp-v2.version.lone", reports.Must, wrongStatus("GET /", 200, 404, reports.ImpactClients)),
		resultOf("hp-v2.login.by-id", reports.Must, wrongStatus("POST /tokens", 200, 400, reports.ImpactClients)),
		resultOf("hp-v2.scope.first", reports.Must, blockedBy("hp-v2.login.by-id"), blockedBy("hp-v2.login.by-id")),
		resultOf("hp-v2.scope.second", reports.Must, blockedBy("hp-v2.scope.first")),
		resultOf("hp-v2.login.password", reports.Must, wrongStatus("POST /tokens", 401, 400, ""), wrongStatus("POST /tokens", 401, 200, reports.ImpactAccess)),
	}, nil)
	for _, text := range []string{console(report, false), render(t, report.WriteSummary), render(t, report.WriteHTML)} {
		expectText(t, text, "What to fix, worst first", "lets a stranger in", "401, got 200",
			"breaks clients", "200, got 400", "1 requirement (1 check), and blocks 2 more",
			"hp-v2.version.lone", "hp-v2.fault.one", "2 requirements (2 checks)", "hp-v2.fault.two")
	}
	if text := console(report, false); strings.Contains(text, "SKIPPED") {
		t.Errorf("what a cause blocked is listed again:\n%s", text)
	}
}

func TestAWidespreadFaultComesBeforeARareOrOptionalOne(t *testing.T) {
	const clients = reports.ImpactClients
	login := wrongStatus("POST /tokens", 201, 200, clients)
	passed := reports.Case{Status: reports.Passed, Exchanges: login.Exchanges}
	report := reports.New(sample.Run(), []reports.Result{
		withFeature("ec2", wrongStatus("POST /ec2", 200, 401, clients)),
		resultOf("hp-v2.ec2.first", reports.May, blockedBy("hp-v2.feature.ec2")),
		resultOf("hp-v2.version.lone", reports.Must, wrongStatus("GET /", 200, 404, clients)),
		resultOf("hp-v2.login.status", reports.Must, login),
		resultOf("hp-v2.login.other", reports.Must, passed, passed),
		resultOf("hp-v2.shape.token", reports.Must, reports.Case{Status: reports.Failed, Impact: clients, Violations: []string{"$.a: must be a time (93 replies)"}}),
	}, nil)
	expectText(t, console(report, false),
		"1. FAILED hp-v2.shape.token", "2. FAILED hp-v2.login.status", "3. FAILED hp-v2.version.lone", "4. FAILED hp-v2.feature.ec2")
}

func TestWhichFailuresAreOneCause(t *testing.T) {
	malformed := func(violation string) reports.Case {
		return reports.Case{Status: reports.Failed, Reason: "malformed", Violations: []string{violation}}
	}
	warning := func(c reports.Case) reports.Case { c.Status = reports.Warned; return c }
	using := func(feature reports.Feature, c reports.Case) reports.Case { c.Feature = feature; return c }
	for name, test := range map[string]struct {
		a, b   reports.Case
		causes int
	}{
		"a missing route":       {wrongStatus("DELETE /tokens/<token-1>", 204, 404, ""), wrongStatus("DELETE /tokens/<token-2>?x", 401, 404, ""), 1},
		"a warning too":         {wrongStatus("DELETE /tokens", 204, 405, ""), warning(wrongStatus("DELETE /tokens", 403, 405, "")), 1},
		"one thing let in":      {wrongStatus("GET /tokens", 401, 200, ""), warning(wrongStatus("GET /tokens", 403, 200, "")), 1},
		"two features refused":  {wrongStatus("POST /tokens", 200, 401, ""), using("ec2", wrongStatus("POST /tokens?x", 200, 401, "")), 2},
		"HEAD and GET":          {wrongStatus("HEAD /users/12", 200, 403, ""), wrongStatus("GET /users/34", 200, 403, ""), 1},
		"one wrong refusal":     {wrongStatus("POST /tokens", 401, 400, ""), wrongStatus("POST /tokens", 403, 400, ""), 1},
		"two routes":            {wrongStatus("GET /a", 200, 500, ""), wrongStatus("GET /b", 200, 500, ""), 2},
		"two statuses":          {wrongStatus("GET /a", 200, 500, ""), wrongStatus("GET /a", 200, 404, ""), 2},
		"refused, or misnamed":  {wrongStatus("POST /tokens?a", 200, 401, ""), wrongStatus("POST /tokens?b", 400, 401, ""), 2},
		"two things let in":     {wrongStatus("GET /tokens/<token-1>", 404, 200, ""), wrongStatus("GET /tokens/<token-2>", 404, 200, ""), 2},
		"a field in two bodies": {malformed("$.a: must be a time (93 replies)"), malformed("$.a: must be a time (1 reply)"), 1},
		"two fields":            {malformed("$.a: must be a time (2 replies)"), malformed("$.b: must be a time (2 replies)"), 2},
	} {
		results := []reports.Result{resultOf("hp-v2.expiry.a", reports.Must, test.a), resultOf("hp-v2.revoke.b", reports.Must, test.b)}
		if got := strings.Count(console(reports.New(reports.Run{}, results, nil), false), "Rule:"); got != test.causes {
			t.Errorf("%s: %d causes, want %d", name, got, test.causes)
		}
	}
}

func TestOneFaultOfARequirementDoesNotHideAnother(t *testing.T) {
	noDelete := wrongStatus("DELETE /tokens", 204, 405, reports.ImpactClients)
	report := reports.New(sample.Run(), []reports.Result{
		resultOf("hp-v2.caller.admin", reports.Must, noDelete, reports.Case{Status: reports.Failed, Violations: []string{"$.a: must be a time"}}),
		resultOf("hp-v2.revoke.immediate", reports.Must, noDelete),
	}, nil)
	expectText(t, console(report, false), "(2 causes)",
		"1. FAILED hp-v2.revoke.immediate", "2 requirements (2 checks)", "2. FAILED hp-v2.caller.admin", "$.a: must be a time")
	if update, err := report.UpdateKnownFailures(writeTemp(t, "known.txt", ""), nil); err != nil || len(update.Added) != 2 {
		t.Errorf("got %v, %v", update, err)
	}
}

func TestABlockedCheckIsNeverAPass(t *testing.T) {
	const blocker, blocked = "hp-v3.login.key", id
	for name, test := range map[string]struct {
		blocker reports.Case
		listed  string
		exit    int
	}{
		"by a failure":                    {sample.Case("", reports.Failed), "", 1},
		"by a warning":                    {sample.Case("", reports.Warned), "", 0},
		"by a known failure":              {sample.Case("", reports.Failed), blocker, 0},
		"by a known failure, and listed":  {sample.Case("", reports.Failed), blocker + "\n" + blocked, 0},
		"listed, by a failure that isn't": {sample.Case("", reports.Failed), blocked, 1},
		"by a pass":                       {sample.Case("", reports.Passed), "", 2},
		"by a listed pass":                {sample.Case("", reports.Passed), blocker, 1},
		"by a skip":                       {sample.Case("", reports.Skipped), "", 2},
		"in a circle":                     {blockedBy(blocked), "", 2},
	} {
		report := reports.New(reports.Run{}, []reports.Result{
			resultOf(blocked, reports.May, blockedBy(blocker), sample.Case("", reports.Passed)),
			sample.Result("hp-v2.login.other", reports.Must, reports.Passed),
			resultOf(blocker, reports.Should, test.blocker),
		}, knownFailures(t, test.listed))
		if got := report.Profiles[0].Verdict; got != reports.Incomplete || report.ExitStatus != test.exit || junitIsGreen(t, report) != (test.exit == 0) {
			t.Errorf("%s: %s, exit %d", name, got, report.ExitStatus)
		}
		for _, entry := range report.KnownFailures {
			if entry.ID == blocked && (entry.State != reports.EntryUnchecked || !strings.Contains(entry.Reason, blocker)) {
				t.Errorf("%s: %+v", name, entry)
			}
		}
	}
}

func withFeature(feature reports.Feature, cases ...reports.Case) reports.Result {
	result := resultOf("hp-v2.feature."+reports.RequirementID(feature), reports.May, cases...)
	result.Feature = feature
	return result
}

func TestADeclaredFeatureMustBeChecked(t *testing.T) {
	skipped := sample.Case("", reports.Skipped)
	for name, result := range map[string]reports.Result{
		"of the requirement": withFeature("ec2", skipped),
		"behind a warning":   withFeature("ec2", skipped, sample.Case("", reports.Warned)),
		"of the case":        resultOf(id, reports.Should, reports.Case{Status: reports.Skipped, Feature: "ec2"}),
	} {
		results := []reports.Result{result, sample.Result("hp-v2.login.other", reports.Must, reports.Passed)}
		for declared, want := range map[reports.Feature]reports.Verdict{"ec2": reports.Incomplete, "xml": reports.Conformant} {
			if got := reports.New(reports.Run{DeclaredFeatures: map[reports.Feature]bool{declared: true}}, results, nil).Verdict; got != want {
				t.Errorf("%s, with %s declared: %s", name, declared, got)
			}
		}
	}
}

func TestWhatIsRequiredIfOfferedMustBeChecked(t *testing.T) {
	for status, want := range map[reports.Status]reports.Verdict{reports.Skipped: reports.Incomplete, reports.Unsupported: reports.Conformant} {
		expiry := sample.Result("hp-v2.token.expiry", reports.May, status)
		expiry.RequiredIfOffered = true
		if got := reports.New(reports.Run{}, []reports.Result{expiry, sample.Result(id, reports.Must, reports.Passed)}, nil).Verdict; got != want {
			t.Errorf("%s: %s", status, got)
		}
	}
}

func TestEachVerdictNamesTheFeatures(t *testing.T) {
	with := func(status reports.Status) reports.Case { return sample.Case("", status) }
	report := reports.New(reports.Run{DeclaredFeatures: map[reports.Feature]bool{"off": false}}, []reports.Result{
		withFeature("works", with(reports.Passed), with(reports.Failed)),
		withFeature("broken", with(reports.Failed)),
		withFeature("refuses", with(reports.Passed), wrongStatus("POST /tokens", 201, 401, reports.ImpactClients)),
		withFeature("absent", with(reports.Unsupported)),
		withFeature("off", with(reports.Unsupported)),
		withFeature("skipped", with(reports.Skipped)),
		withFeature("second", reports.Case{Status: reports.Unsupported, Feature: "absent"}),
		resultOf(id, reports.Must, reports.Case{Status: reports.Passed, Feature: "used"}),
	}, nil)
	type names = []reports.Feature
	want := reports.Features{
		Found: names{"used", "works"}, Failing: names{"broken", "refuses"}, NotFound: names{"absent"}, DeclaredAbsent: names{"off"}, Untried: names{"second", "skipped"},
	}
	if diff := cmp.Diff(want, report.Profiles[0].Features); diff != "" {
		t.Error(diff)
	}
	for _, text := range []string{console(report, false), render(t, report.WriteSummary), render(t, report.WriteHTML), render(t, report.WriteJUnit)} {
		expectText(t, text, "found", "used, works", "failing", "broken", "not found", "absent", "declared absent", "off", "not tried", "second,", "skipped")
	}
	if found := violations(t, render(t, report.WriteJSON)); len(found) > 0 {
		t.Error(found)
	}
}
