//go:build interop

// Package promises holds this checkout to what earlier releases offered: programs keep working, and files keep opening.
//
// The files in testdata come from a release, so add to them and change nothing. At a release,
// "go test -tags interop . -record" adds what is new in the API, the commands and the requirement ids.
package promises

import (
	"flag"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/keystone-conformance/keystone-conformance/internal/testutil/runtest"
)

var record = flag.Bool("record", false, "add what this checkout offers to the lists in testdata")

func TestMain(m *testing.M) { runtest.Main(m) }

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func read(t *testing.T, path string) string {
	t.Helper()
	data, err := os.ReadFile(path)
	must(t, err)
	return string(data)
}

func linesOf(t *testing.T, path string) []string {
	t.Helper()
	return strings.Split(strings.TrimSpace(read(t, path)), "\n")
}

// expectAllKept requires that every line of a released list is among today's.
func expectAllKept(t *testing.T, path string, today []string) {
	t.Helper()
	released := linesOf(t, path)
	for _, line := range released {
		if !slices.Contains(today, line) {
			t.Errorf("gone or changed: %s", line)
		}
	}
	if *record {
		all := slices.Compact(slices.Sorted(slices.Values(slices.Concat(released, today))))
		must(t, os.WriteFile(path, []byte(strings.Join(all, "\n")+"\n"), 0o644))
	}
}
