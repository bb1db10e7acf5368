package reports_test

import (
	"bytes"
	"encoding/json"
	"encoding/xml"
	"io"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/google/go-cmp/cmp"
	"github.com/xeipuuv/gojsonschema"

	"github.com/keystone-conformance/keystone-conformance/internal/plaintext"
	sample "github.com/keystone-conformance/keystone-conformance/internal/testutil/samplereport"
	"github.com/keystone-conformance/keystone-conformance/reports"
)

func mixed() *reports.Report { return reports.New(sample.Run(), sample.Mixed(), nil) }

func render(t *testing.T, write func(io.Writer) error) string {
	t.Helper()
	var out strings.Builder
	if err := write(&out); err != nil {
		t.Fatal(err)
	}
	return out.String()
}

func expectText(t *testing.T, text string, wanted ...string) {
	t.Helper()
	rest := text
	for _, want := range wanted {
		var found bool
		if _, rest, found = strings.Cut(rest, want); !found {
			t.Fatalf("%q is missing or out of order in:\n%s", want, text)
		}
	}
}

func readFile(t *testing.T, path string) string {
	t.Helper()
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}

func violations(t *testing.T, report string) []gojsonschema.ResultError {
	t.Helper()
	// The published schema lets later releases add keys. Closing it here shows any key that it fails to describe.
	closed := regexp.MustCompile(`"type": "object",(\s*"(required|properties)")`).
		ReplaceAllString(readFile(t, "report.schema.json"), `"type": "object", "additionalProperties": false,$1`)
	result, err := gojsonschema.Validate(gojsonschema.NewStringLoader(closed), gojsonschema.NewStringLoader(report))
	if err != nil {
		t.Fatal(err)
	}
	return result.Errors()
}

func TestReportsMatchTheirSchema(t *testing.T) {
	listed := reports.New(sample.Run(), sample.Mixed(), knownFailures(t, "openstack-v3.validate.expired # soon\ngone"))
	for _, report := range []*reports.Report{listed, sample.Poisoned(), reports.New(reports.Run{}, nil, nil)} {
		if found := violations(t, render(t, report.WriteJSON)); len(found) > 0 {
			t.Error(found)
		}
	}
	good := render(t, mixed().WriteJSON)
	for from, to := range map[string]string{`"reason": "",`: "", `"passed",`: `"fine",`, `"version": 1`: `"version": 2`, `"note"`: `"remark"`} {
		if len(violations(t, strings.Replace(good, from, to, 1))) == 0 {
			t.Errorf("the schema accepts %q for %q", to, from)
		}
	}
}

// The sample was written by the first release. Never regenerate it.
func TestAVersion1ReportAlwaysOpens(t *testing.T) {
	const path = "testdata/report-v1.json"
	if found := violations(t, readFile(t, path)); len(found) > 0 {
		t.Error(found)
	}
	report, err := reports.Read(path)
	if err != nil {
		t.Fatal(err)
	}
	var kept, rewritten map[string]any
	if json.Unmarshal([]byte(readFile(t, path)), &kept) != nil || json.Unmarshal([]byte(render(t, report.WriteJSON)), &rewritten) != nil {
		t.Fatal("not JSON")
	}
	if diff := cmp.Diff(kept, rewritten); diff != "" {
		t.Error(diff)
	}
	expectText(t, render(t, report.WriteHTML), "Gatehouse", "the status is 200, not 404")
}

func TestReadRefusesWhatIsNotAReport(t *testing.T) {
	for content, want := range map[string]string{
		"{\n,":                         "r.json:2: not valid JSON",
		"{}":                           "r.json: not a report",
		"[]":                           "r.json: not a report",
		`{"version": 2, "results": 1}`: "version 2 is newer",
	} {
		if _, err := reports.Read(writeTemp(t, "r.json", content)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %q", content, err, want)
		}
	}
}

type junitFile struct {
	Tests    int `xml:"tests,attr"`
	Failures int `xml:"failures,attr"`
	Errors   int `xml:"errors,attr"`
	Skipped  int `xml:"skipped,attr"`
	Cases    []struct {
		Name      string `xml:"name,attr"`
		Classname string `xml:"classname,attr"`
		File      string `xml:"file,attr"`
		Line      int    `xml:"line,attr"`
		Failure   string `xml:"failure"`
	} `xml:"testsuite>testcase"`
}

func junit(t *testing.T, report *reports.Report) (file junitFile) {
	t.Helper()
	if err := xml.Unmarshal([]byte(render(t, report.WriteJUnit)), &file); err != nil {
		t.Fatal(err)
	}
	return file
}

func junitIsGreen(t *testing.T, report *reports.Report) bool {
	t.Helper()
	file := junit(t, report)
	return file.Failures+file.Errors == 0
}

func TestJUnitNamesEachTestByItsRequirement(t *testing.T) {
	file := junit(t, mixed())
	if got := []int{file.Tests, file.Failures, file.Errors, file.Skipped}; !slices.Equal(got, []int{7, 1, 1, 2}) {
		t.Fatalf("tests, failures, errors and skips: %v", got)
	}
	for i, result := range sample.Mixed() {
		if got := file.Cases[i]; got.Name != string(result.ID) || got.Classname != string(result.Profile) || got.File != result.File || got.Line != 42 {
			t.Errorf("got %s in %s for %s", got.Name, got.Classname, result.ID)
		}
	}
	expectText(t, file.Cases[2].Failure, "rule on expired", "Expected: status 404", "< 200 OK")
}

func TestJUnitNamesWhatFailsAStrictRun(t *testing.T) {
	warned := sample.Result("hp-v2.login.vary", reports.Must, reports.Warned, reports.Skipped)
	file := junit(t, reports.New(reports.Run{Strict: true}, append(sample.Mixed()[5:], warned), nil))
	expectText(t, file.Cases[3].Failure, "hp-v2 is incomplete", "hp-v2.login.lease: needs time to pass", "hp-v2.login.vary: needs time to pass")
}

func TestTheSummaryStaysSmall(t *testing.T) {
	expectText(t, render(t, mixed().WriteSummary), "nonconformant", "### What to fix, worst first (3 causes)", "`openstack-v3.validate.expired`",
		"`specs/example/validate.go:42`", "`< 200 OK", "1 requirement (2 checks)", "| hp-v2 |", "1 MUST requirement not checked",
		"### Skipped (1)", "--control-url", "--target gatehouse.yaml")
	summary := render(t, manyFailures(func(i int) string { return strings.Repeat("x", 10_000+i) }).WriteSummary)
	if len(summary) > 24_000 {
		t.Errorf("%d bytes", len(summary))
	}
	expectText(t, summary, "(200 causes)", "And 180 more")
}

func TestWhatAServerSendsStaysText(t *testing.T) {
	report := sample.Poisoned()
	page, summary := render(t, report.WriteHTML), render(t, report.WriteSummary)
	for name, text := range map[string]string{
		"html": page, "summary": summary, "json": render(t, report.WriteJSON), "junit": render(t, report.WriteJUnit),
		"console": console(report, false), "verbose": console(report, true),
	} {
		hidden := func(r rune) bool { return plaintext.Hidden(r) && r != '\n' && r != '\t' }
		if !utf8.ValidString(text) || strings.ContainsFunc(text, hidden) || !strings.Contains(text, "onerror") {
			t.Errorf("%s holds hidden characters, or lost the text", name)
		}
		if name != "html" && regexp.MustCompile(`(?m)^\s*(::|# forged)`).MatchString(text) {
			t.Errorf("%s has a line that the server started", name)
		}
	}
	if strings.Contains(console(report, true), "##[") {
		t.Error("the console passes on a CI command")
	}
	if strings.Contains(page, "<img") || strings.Count(page, "<script") != 1 {
		t.Error("the page holds the server's markup")
	}
	outsideCode := regexp.MustCompile("``` .*? ```").ReplaceAllString(summary, "")
	if found := regexp.MustCompile(`[^\\](<img|\]\()`).FindString(outsideCode); found != "" {
		t.Errorf("the summary holds the server's markup: %s", found)
	}
	expectText(t, junit(t, report).Cases[0].Failure, `]]>`, `\x1b[2J\x00`, `\u202e`)
}

func TestABodyOfBracketsDoesNotInflateThePage(t *testing.T) {
	report := mixed()
	report.Results[0].Cases[0].Exchanges[0].Response.Body = strings.Repeat("[", 5000) + strings.Repeat("]", 5000)
	if size := len(render(t, report.WriteHTML)); size > 100_000 {
		t.Errorf("%d bytes", size)
	}
}

func TestThePageCanBeMailedEvenIfEverythingFails(t *testing.T) {
	if size := len(render(t, reports.New(sample.Run(), sample.Large(reports.Failed), nil).WriteHTML)); size > 3_000_000 {
		t.Errorf("%d bytes", size)
	}
}

func TestWriteDirReplacesFilesWholeAndLeavesNoOthers(t *testing.T) {
	dir := filepath.Join(t.TempDir(), "new", "out")
	if err := sample.Poisoned().WriteDir(dir); err != nil {
		t.Fatal(err)
	}
	path := filepath.Join(dir, "report.json")
	before := readFile(t, path)
	reader, err := os.Open(path)
	if err != nil {
		t.Fatal(err)
	}
	defer reader.Close()
	if err := mixed().WriteDir(dir); err != nil {
		t.Fatal(err)
	}
	if seen, _ := io.ReadAll(reader); !bytes.Equal(seen, []byte(before)) || readFile(t, path) != render(t, mixed().WriteJSON) {
		t.Error("report.json was not replaced in one step")
	}
	entries, _ := os.ReadDir(dir)
	var names []string
	for _, entry := range entries {
		names = append(names, entry.Name())
	}
	if !slices.Equal(names, []string{"junit.xml", "report.html", "report.json", "summary.md"}) {
		t.Error(names)
	}
	if err := mixed().WriteDir(path); err == nil || !strings.Contains(err.Error(), "cannot write the reports to "+path) {
		t.Errorf("a file in place of the folder: %v", err)
	}
}

func TestListsOfRequirements(t *testing.T) {
	odd := sample.Requirement(id, reports.Should)
	odd.Text, odd.Needs, odd.Feature = "A <b> or a|b keeps user_id and _this_.", []reports.Need{"clock"}, "ec2"
	list := []reports.Requirement{odd, sample.Requirement("openstack-v3.revoke.twice", reports.Must)}
	with := func(write func(io.Writer, []reports.Requirement) error) string {
		return render(t, func(w io.Writer) error { return write(w, list) })
	}
	expectText(t, with(reports.WriteRequirementsMarkdown), "| [hp-v2](#hp-v2) | HP Cloud Token Operations | 0 | 1 | 0 |", "## openstack-v3", "### hp-v2: login",
		"| `hp-v2.login.key` | SHOULD | A \\<b\\> or a\\|b keeps user_id and \\_this\\_. | Example API, section login | clock, feature ec2 | "+
			"[specs/example/login.go:42](../specs/example/login.go#L42) |")
	expectText(t, with(reports.WriteRequirementsText), "openstack-v3.revoke.twice  MUST    specs/example/revoke.go:42  The", "hp-v2.login.key            SHOULD", "A <b>")
	expectText(t, with(reports.WriteRequirementsJSON), `"id": "openstack-v3.revoke.twice"`, `"feature": "ec2"`, `"file": "specs/example/login.go"`, `"line": 42`)
}
