//go:build interop

package keystone

import (
	_ "embed"
	"os/exec"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
)

//go:embed rows.py
var rowsSource string

// Rows returns what the server holds, each row as "table: (values)". It reads the database, since the API's lists may
// be cut short or show one domain alone.
func (s *Server) Rows(t testing.TB) []string {
	t.Helper()
	output, err := exec.Command("/usr/bin/python3", "-c", rowsSource, s.dir.file("keystone.db")).CombinedOutput()
	if err != nil {
		t.Fatalf("read Keystone's database: %v\n%s", err, output)
	}
	return strings.Split(string(output), "\n")
}

// Snapshot returns a function that fails the test unless the server holds what it does now.
func (s *Server) Snapshot(t testing.TB) (unchanged func()) {
	t.Helper()
	before := s.Rows(t)
	return func() {
		t.Helper()
		if diff := cmp.Diff(before, s.Rows(t)); diff != "" {
			t.Errorf("the server has changed (-before +after):\n%s", diff)
		}
	}
}
