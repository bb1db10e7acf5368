package reports_test

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	sample "github.com/keystone-conformance/keystone-conformance/internal/testutil/samplereport"
	"github.com/keystone-conformance/keystone-conformance/reports"
)

const id = "hp-v2.login.key"

func TestAResultHasTheWorstStatusOfItsCases(t *testing.T) {
	order := []reports.Status{reports.Failed, reports.Error, reports.Warned, reports.Skipped, reports.Passed, reports.Unsupported}
	for i, worse := range order {
		for _, better := range order[i:] {
			got := sample.Result(id, reports.Must, better, worse, better)
			if got.Status != worse || got.Reason != sample.Case("", worse).Reason {
				t.Errorf("%s with %s: got %s, %q", worse, better, got.Status, got.Reason)
			}
		}
	}
	if got := sample.Result(id, reports.Must); got.Status != reports.Skipped || got.Reason != reports.NotReached {
		t.Errorf("no cases: got %s, %q", got.Status, got.Reason)
	}
	if got := sample.Result(id, reports.Must, reports.Passed, ""); got.Status != reports.Error {
		t.Errorf("a case without a status: got %s", got.Status)
	}
}

func TestVerdictsAndExitStatuses(t *testing.T) {
	must := func(s ...reports.Status) reports.Result { return sample.Result(id, reports.Must, s...) }
	should := func(s reports.Status) reports.Result { return sample.Result(id, reports.Should, s) }
	for name, test := range map[string]struct {
		run          reports.Run
		result       reports.Result
		verdict      reports.Verdict
		exit, strict int
	}{
		"a pass":                  {reports.Run{}, must(reports.Passed), reports.Conformant, 0, 0},
		"a warning":               {reports.Run{}, should(reports.Warned), reports.Conformant, 0, 0},
		"a skipped SHOULD":        {reports.Run{}, should(reports.Skipped), reports.Conformant, 0, 0},
		"an error in a SHOULD":    {reports.Run{}, should(reports.Error), reports.Incomplete, 2, 2},
		"an unsupported MUST":     {reports.Run{}, must(reports.Unsupported), reports.Conformant, 0, 0},
		"a skipped cell":          {reports.Run{}, must(reports.Passed, reports.Skipped), reports.Incomplete, 0, 1},
		"a skip behind a warning": {reports.Run{}, must(reports.Warned, reports.Skipped), reports.Incomplete, 0, 1},
		"a MUST not reached":      {reports.Run{}, must(), reports.Incomplete, 0, 1},
		"an error":                {reports.Run{}, must(reports.Error), reports.Incomplete, 2, 2},
		"a failure and an error":  {reports.Run{}, must(reports.Error, reports.Failed), reports.Nonconformant, 1, 1},
		"a wrong MAY":             {reports.Run{}, sample.Result(id, reports.May, reports.Failed), reports.Nonconformant, 1, 1},
		"a partial pass":          {reports.Run{Partial: true}, must(reports.Passed), reports.Incomplete, 0, 1},
		"a partial failure":       {reports.Run{Partial: true}, must(reports.Failed), reports.Nonconformant, 1, 1},
		"an unfinished pass":      {reports.Run{Unfinished: "interrupted"}, must(reports.Passed), reports.Incomplete, 2, 2},
		"an unfinished failure":   {reports.Run{Unfinished: "interrupted"}, must(reports.Failed), reports.Nonconformant, 2, 2},
	} {
		results := []reports.Result{sample.Result("hp-v2.login.other", reports.Must, reports.Passed), test.result}
		got := reports.New(test.run, results, nil)
		test.run.Strict = true
		strict := reports.New(test.run, results, nil)
		if got.Verdict != test.verdict || got.ExitStatus != test.exit || strict.ExitStatus != test.strict {
			t.Errorf("%s: got %s, exit %d, strict %d", name, got.Verdict, got.ExitStatus, strict.ExitStatus)
		}
		if green := junitIsGreen(t, strict); green != (test.strict == 0) {
			t.Errorf("%s: junit.xml is green: %t, with exit status %d", name, green, test.strict)
		}
	}
}

func TestARunThatCheckedNothingDoesNotSucceed(t *testing.T) {
	for _, results := range [][]reports.Result{nil, {sample.Result(id, reports.Should, reports.Skipped)}} {
		got := reports.New(reports.Run{}, results, nil)
		if got.Verdict != reports.Incomplete || got.ExitStatus != 2 || junitIsGreen(t, got) {
			t.Errorf("%d results: got %s, exit %d", len(results), got.Verdict, got.ExitStatus)
		}
	}
}

func TestEachProfileHasItsOwnVerdict(t *testing.T) {
	results := append(sample.Mixed(), sample.Result("openstack-v2.login.ok", reports.Must, reports.Passed))
	var got []string
	for _, p := range reports.New(sample.Run(), results, nil).Profiles {
		got = append(got, string(p.Profile)+" "+string(p.Verdict))
	}
	if !slices.Equal(got, []string{"openstack-v3 nonconformant", "openstack-v2 conformant", "hp-v2 incomplete"}) {
		t.Error(got)
	}
}

func TestTheContainerLogIsKeptOnlyWhenSomethingWentWrong(t *testing.T) {
	for status, want := range map[reports.Status]string{reports.Passed: "", reports.Failed: "log"} {
		got := reports.New(reports.Run{ContainerLog: "log"}, []reports.Result{sample.Result(id, reports.Must, status)}, nil)
		if got.ContainerLog != want {
			t.Errorf("%s: got %q", status, got.ContainerLog)
		}
	}
}

func writeTemp(t *testing.T, name, content string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	if err := os.WriteFile(path, []byte(content), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

func knownFailures(t *testing.T, list string) *reports.KnownFailures {
	t.Helper()
	catalog := []reports.Requirement{sample.Requirement(id, reports.Must), sample.Requirement("hp-v3.login.key", reports.Must)}
	known, err := reports.LoadKnownFailures(writeTemp(t, "known.txt", list), catalog)
	if err != nil {
		t.Fatal(err)
	}
	return known
}

func TestKnownFailures(t *testing.T) {
	for _, test := range []struct {
		listed        string
		before, after reports.Status
		state         reports.EntryState
		verdict       reports.Verdict
		exit          int
	}{
		{id, reports.Failed, reports.Known, reports.EntryConfirmed, reports.Nonconformant, 0},
		{id, reports.Warned, reports.Warned, reports.EntryConfirmed, reports.Conformant, 0},
		{id, reports.Passed, reports.Passed, reports.EntryStale, reports.Conformant, 1},
		{id, reports.Unsupported, reports.Unsupported, reports.EntryStale, reports.Conformant, 1},
		{id, reports.Skipped, reports.Skipped, reports.EntryUnchecked, reports.Incomplete, 0},
		{id, reports.Error, reports.Error, reports.EntryUnchecked, reports.Incomplete, 2},
		{"hp-v3.login.key", reports.Passed, reports.Passed, reports.EntryUnchecked, reports.Conformant, 0},
		{"hp-v3.login.key", reports.Failed, reports.Failed, reports.EntryUnchecked, reports.Nonconformant, 1},
		{"hp-v2.login", reports.Passed, reports.Passed, reports.EntryStale, reports.Conformant, 1},
	} {
		results := []reports.Result{sample.Result(id, reports.Must, test.before), sample.Result("hp-v2.login.other", reports.Must, reports.Passed)}
		got := reports.New(reports.Run{}, results, knownFailures(t, test.listed))
		if got.Results[0].Status != test.after || got.KnownFailures[0].State != test.state || got.Verdict != test.verdict || got.ExitStatus != test.exit {
			t.Errorf("%+v: got %s, %s, %s, exit %d", test, got.Results[0].Status, got.KnownFailures[0].State, got.Verdict, got.ExitStatus)
		}
		if green := junitIsGreen(t, got); green != (test.exit == 0) {
			t.Errorf("%+v: junit.xml is green: %t", test, green)
		}
	}
}

func TestAListOfKnownFailuresAsPeopleSaveIt(t *testing.T) {
	known := knownFailures(t, "\ufeff# ours\r\n\r\n  "+id+"\t# ticket 12 \r\n"+id+"\r\n")
	got := reports.New(reports.Run{}, nil, known).KnownFailures
	if len(got) != 1 || got[0].ID != id || got[0].Line != 3 || got[0].Comment != "ticket 12" {
		t.Errorf("%+v", got)
	}
	_, err := reports.LoadKnownFailures(writeTemp(t, "known.txt", "a.b c.d\n\nhp-v2.*\n"), nil)
	if err == nil || !strings.Contains(err.Error(), "known.txt:1: expected one") || !strings.Contains(err.Error(), "known.txt:3: expected one") {
		t.Error(err)
	}
}
