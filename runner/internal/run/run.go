// Package run carries a run from its settings to its reports: it sets the target up, has the specs check it, and
// takes down what it set up.
package run

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"time"

	"github.com/keystone-conformance/keystone-conformance/internal/buildinfo"
	"github.com/keystone-conformance/keystone-conformance/reports"
	"github.com/keystone-conformance/keystone-conformance/runner/internal/config"
	"github.com/keystone-conformance/keystone-conformance/specs/redact"
	"github.com/keystone-conformance/keystone-conformance/specs/target"
)

// run is the state of one run.
type run struct {
	settings *config.Settings
	console  *reports.Console
	secrets  *redact.Redactor
	record   reports.Run
	known    *reports.KnownFailures
	// teardown is carried out last to first.
	teardown []func(context.Context) error
}

// subject is a server and the profiles that it is judged by.
type subject struct {
	target   target.Target
	profiles []reports.Profile
}

// Run returns the exit status, or else why the run could not start or finish. Either way it writes the reports.
// It takes over the process's signals, and Ginkgo runs only once in a process, so call it once.
func Run(settings *config.Settings, command []string, console *reports.Console) (status int, err error) {
	if err := os.MkdirAll(settings.ReportDir, 0o777); err != nil {
		return 0, fmt.Errorf("cannot make the report folder: %w; choose another with --report-dir", err)
	}
	work, cleanup := watchInterrupts()
	r := &run{settings: settings, console: console, secrets: new(redact.Redactor), record: reports.Run{
		ToolVersion:      buildinfo.Version(),
		Target:           reports.Target{Vendor: settings.Vendor, Product: settings.Product, ProductVersion: settings.ProductVersion},
		Started:          time.Now(),
		Strict:           settings.Strict,
		DeclaredFeatures: settings.Features,
	}}
	r.learnSecrets()
	results, err := r.check(work)
	if work.Err() != nil {
		err = context.Cause(work)
	}
	for _, undo := range slices.Backward(r.teardown) {
		err = errors.Join(err, undo(cleanup))
	}
	if err == nil && settings.UpdateKnownFailures {
		err = r.updateKnownFailures(results)
	}
	r.hideSecrets(command)
	return r.report(results, r.hideInError(err))
}

func (r *run) check(ctx context.Context) (results []reports.Result, err error) {
	if err := checkFocus(r.settings.Focus, r.settings.Profiles); err != nil {
		return nil, err
	}
	if err := r.loadKnownFailures(); err != nil {
		return nil, err
	}
	setUp := r.setUpServer
	if r.settings.Bundled() {
		setUp = r.setUpBundled
	}
	subjects, err := setUp(ctx)
	if err != nil {
		return nil, err
	}
	if subjects, err = r.narrow(subjects); err != nil {
		return nil, err
	}
	return runSpecs(ctx, subjects, r.selects, r.console)
}

func (r *run) report(results []reports.Result, failure error) (int, error) {
	r.record.Seconds = time.Since(r.record.Started).Seconds()
	if failure != nil {
		r.record.Unfinished = failure.Error()
	}
	report := reports.New(r.record, results, r.known)
	for i, entry := range report.KnownFailures {
		report.KnownFailures[i].Comment = r.secrets.Text(entry.Comment)
	}
	if len(results) > 0 {
		r.console.Summary(report)
	}
	if err := report.WriteDir(r.settings.ReportDir); err != nil {
		return 0, errors.Join(failure, err)
	}
	if len(results) > 0 {
		r.console.Notef("Reports: %s", r.settings.ReportDir)
		if r.settings.Bundled() && os.Getenv("OS_AUTH_URL")+os.Getenv("OS_CLOUD") != "" {
			r.console.Notef("This was the bundled fake. To test the server in OS_*, name it with --url or --os-cloud.")
		}
	} else if report.ContainerLog != "" {
		failure = fmt.Errorf("%w; the container's log is in %s", failure, filepath.Join(r.settings.ReportDir, "report.html"))
	}
	return report.ExitStatus, failure
}

// notef tells the person at the console, and the readers of the report.
func (r *run) notef(format string, args ...any) {
	note := fmt.Sprintf(format, args...)
	r.record.Notes = append(r.record.Notes, note)
	r.console.Notef("%s", note)
}

// setting records a choice that bears on the verdict.
func (r *run) setting(name, format string, args ...any) {
	r.record.Settings = append(r.record.Settings, reports.Setting{Name: name, Value: fmt.Sprintf(format, args...)})
}

// RemoveReports deletes the reports of an earlier run, so that they cannot be taken for those of a run that dies.
func RemoveReports(dir string) error {
	if info, err := os.Stat(dir); err != nil || !info.IsDir() {
		return nil //nolint:nilerr // Without the folder there are no reports.
	}
	for _, name := range []string{"report.json", "report.html", "junit.xml", "summary.md"} {
		if err := os.Remove(filepath.Join(dir, name)); err != nil && !errors.Is(err, fs.ErrNotExist) {
			return fmt.Errorf("cannot clear the report folder: %w; choose another with --report-dir", err)
		}
	}
	return nil
}
