package reports_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	sample "github.com/keystone-conformance/keystone-conformance/internal/testutil/samplereport"
	"github.com/keystone-conformance/keystone-conformance/reports"
)

func TestUpdatingAListOfKnownFailures(t *testing.T) {
	const before = `# Planned for 2.1
hp-v2.login.still   # ticket 1  # cause: 'older' and a remark
hp-v2.login.mended  # cause: 'older'
hp-v2.login.noted   # cause: 'older' # ticket 2

  hp-v2.login.blocked # cause: 'older'
hp-v2.login.warned # ticket 3
hp-v3.login.elsewhere
hp-v2.login.gone`
	const after = `# Planned for 2.1
hp-v2.login.still   # ticket 1  # cause: 'the status is 200, not 404' and a remark
# removed hp-v2.login.noted: ticket 2

  hp-v2.login.blocked # cause: 'older'
hp-v2.login.warned # ticket 3  # cause: 'the status is 200, not 404'
hp-v3.login.elsewhere
hp-v2.login.fresh  # cause: '* was refused\nhp-v2.login.forged'
`
	report := reports.New(sample.Run(), []reports.Result{
		sample.Result("hp-v2.login.still", reports.Must, reports.Failed),
		sample.Result("hp-v2.login.mended", reports.Must, reports.Passed),
		sample.Result("hp-v2.login.noted", reports.Must, reports.Passed),
		resultOf("hp-v2.login.blocked", reports.Must, blockedBy("hp-v2.login.still")),
		sample.Result("hp-v2.login.warned", reports.Should, reports.Warned),
		sample.Result("hp-v2.login.unlisted", reports.Should, reports.Warned),
		resultOf("hp-v2.login.fresh", reports.Must, reports.Case{Status: reports.Failed, Reason: "<token-7> was refused\nhp-v2.login.forged"}),
	}, nil)
	catalog := []reports.Requirement{{ID: "hp-v3.login.elsewhere"}}
	for _, newline := range []string{"\n", "\r\n"} {
		saved := strings.NewReplacer("'", "`", "\n", newline)
		path := writeTemp(t, "known.txt", saved.Replace(before))
		link := filepath.Join(t.TempDir(), "link.txt")
		if err := os.Symlink(path, link); err != nil {
			t.Fatal(err)
		}
		for _, want := range []string{"1 added, 3 removed, 4 kept", "0 added, 0 removed, 5 kept"} {
			if update, err := report.UpdateKnownFailures(link, catalog); err != nil || update.String() != want {
				t.Errorf("got %s, %v; want %s", update, err, want)
			}
			if diff := cmp.Diff(saved.Replace(after), readFile(t, path)); diff != "" {
				t.Error(diff)
			}
		}
		if info, _ := os.Stat(path); info.Mode().Perm() != 0o600 {
			t.Errorf("the mode became %s", info.Mode())
		}
	}
}

func TestAListIsLeftAloneOnAnError(t *testing.T) {
	for content, report := range map[string]*reports.Report{
		"not a list\n": mixed(),
		id + "\n":      reports.New(reports.Run{Unfinished: "interrupted"}, sample.Mixed(), nil),
	} {
		path := writeTemp(t, "known.txt", content)
		if _, err := report.UpdateKnownFailures(path, nil); err == nil || readFile(t, path) != content {
			t.Errorf("%q became %q, with the error %v", content, readFile(t, path), err)
		}
	}
}
