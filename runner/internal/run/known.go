package run

import (
	"errors"
	"fmt"
	"io/fs"

	"github.com/keystone-conformance/keystone-conformance/reports"
	"github.com/keystone-conformance/keystone-conformance/specs"
)

func (r *run) loadKnownFailures() (err error) {
	path, update := r.settings.KnownFailures, r.settings.UpdateKnownFailures
	switch {
	case path == "" && update:
		return errors.New("--update-known-failures needs the file to write; name it with --known-failures")
	case path == "":
		return nil
	}
	r.known, err = reports.LoadKnownFailures(path, specs.Requirements())
	switch {
	case !errors.Is(err, fs.ErrNotExist):
		return err
	case update:
		return nil
	default:
		return fmt.Errorf("%w; write it with --update-known-failures, or create it empty", err)
	}
}

// updateKnownFailures rewrites the list and reads it again, so that the run is judged as the next one will be.
func (r *run) updateKnownFailures(results []reports.Result) error {
	update, err := reports.New(r.record, results, nil).UpdateKnownFailures(r.settings.KnownFailures, specs.Requirements())
	if err != nil {
		return err
	}
	r.notef("Updated %s: %s", r.settings.KnownFailures, update)
	return r.loadKnownFailures()
}
