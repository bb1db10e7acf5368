package runtest

import (
	"path/filepath"
	"strings"

	"github.com/keystone-conformance/keystone-conformance/reports"
)

// ReportFiles are the files of the default report folder.
var ReportFiles = []string{"reports/out/report.json", "reports/out/report.html", "reports/out/junit.xml", "reports/out/summary.md"}

// Outcome is what a finished program left. Its methods fail the test when what they state is not so.
type Outcome struct {
	Status         int
	Stdout, Stderr string
	shell          *Shell
}

// Exits requires the exit status.
func (o *Outcome) Exits(status int) *Outcome {
	o.shell.t.Helper()
	if o.Status != status {
		o.shell.t.Fatalf("exit status %d, want %d\n%.8000s\n%s", o.Status, status, o.Stdout, o.Stderr)
	}
	return o
}

// Prints requires each text on standard output.
func (o *Outcome) Prints(texts ...string) *Outcome {
	o.shell.t.Helper()
	o.contains(o.Stdout, texts)
	return o
}

// Stops requires exit status 2, and one line on standard error that holds each text.
func (o *Outcome) Stops(texts ...string) *Outcome {
	o.shell.t.Helper()
	if o.Exits(2); strings.Count(o.Stderr, "\n") != 1 {
		o.shell.t.Errorf("want one line on standard error, got %q", o.Stderr)
	}
	o.contains(o.Stderr, texts)
	return o
}

// Refuses is Stops for a program that prints nothing else.
func (o *Outcome) Refuses(texts ...string) *Outcome {
	o.shell.t.Helper()
	if o.Stops(texts...); o.Stdout != "" {
		o.shell.t.Errorf("want nothing on standard output, got %q", o.Stdout)
	}
	return o
}

func (o *Outcome) contains(output string, texts []string) {
	o.shell.t.Helper()
	for _, text := range texts {
		if !strings.Contains(output, text) {
			o.shell.t.Errorf("%q is missing from:\n%.8000s", text, output)
		}
	}
}

// Hides requires that no secret is in the output or in a report.
func (o *Outcome) Hides(secrets ...string) *Outcome {
	o.shell.t.Helper()
	outputs := map[string]string{"standard output": o.Stdout, "standard error": o.Stderr}
	for _, name := range ReportFiles {
		outputs[name] = o.shell.Read(name)
	}
	for name, output := range outputs {
		for _, secret := range secrets {
			if at := strings.Index(output, secret); at >= 0 {
				o.shell.t.Errorf("%s shows the secret %q: %.200q", name, secret, output[max(0, at-80):])
			}
		}
	}
	return o
}

// Report reads report.json from the default folder.
func (o *Outcome) Report() Report {
	o.shell.t.Helper()
	report, err := reports.Read(filepath.Join(o.shell.Dir, ReportFiles[0]))
	if err != nil {
		o.shell.t.Fatal(err)
	}
	return Report{report}
}

// Report adds look-ups to a report.
type Report struct{ *reports.Report }

// With lists the requirements that have the status.
func (r Report) With(status reports.Status) (ids []reports.RequirementID) {
	for _, result := range r.Results {
		if result.Status == status {
			ids = append(ids, result.ID)
		}
	}
	return ids
}

// Statuses maps each requirement to its status.
func (r Report) Statuses() map[reports.RequirementID]reports.Status {
	statuses := map[reports.RequirementID]reports.Status{}
	for _, result := range r.Results {
		statuses[result.ID] = result.Status
	}
	return statuses
}

// Verdicts maps each profile to its verdict.
func (r Report) Verdicts() map[reports.Profile]reports.Verdict {
	verdicts := map[reports.Profile]reports.Verdict{}
	for _, profile := range r.Profiles {
		verdicts[profile.Profile] = profile.Verdict
	}
	return verdicts
}

// Setting returns the value of a setting, or nothing.
func (r Report) Setting(name string) string {
	for _, setting := range r.Settings {
		if setting.Name == name {
			return setting.Value
		}
	}
	return ""
}
