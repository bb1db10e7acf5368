// Package notpassing holds the results of another project's test suite to an exact list of what does not pass.
//
// The list has a line "TEST: WORDS" for each such test, with words that its result must hold, and "#" comments that
// say why.
package notpassing

import (
	"os"
	"strings"
	"testing"
)

// Result is the outcome of one test of the suite.
type Result struct {
	Test   string
	Passed bool
	// Detail is what the suite said of a test that failed or was skipped.
	Detail string
}

// Check fails unless the file lists just the tests that did not pass, and at least fewestPassing did.
func Check(t *testing.T, file string, results []Result, fewestPassing int) {
	t.Helper()
	listed, passed := read(t, file), 0
	for _, result := range results {
		want, ok := listed[result.Test]
		delete(listed, result.Test)
		switch {
		case result.Passed && ok:
			t.Errorf("%s passes: take it off %s", result.Test, file)
		case result.Passed:
			passed++
		case !ok:
			t.Errorf("%s does not pass, and %s does not list it:\n%s", result.Test, file, result.Detail)
		case !strings.Contains(result.Detail, want):
			t.Errorf("%s does not pass, but not with %q:\n%s", result.Test, want, result.Detail)
		}
	}
	for name := range listed {
		t.Errorf("%s lists %s, which the suite does not have", file, name)
	}
	t.Logf("%d of %d tests passed", passed, len(results))
	if passed < fewestPassing {
		t.Errorf("%d tests passed, want at least %d", passed, fewestPassing)
	}
}

func read(t *testing.T, file string) map[string]string {
	t.Helper()
	text, err := os.ReadFile(file)
	if err != nil {
		t.Fatal(err)
	}
	listed := map[string]string{}
	for line := range strings.Lines(string(text)) {
		if line = strings.TrimSpace(line); line == "" || line[0] == '#' {
			continue
		}
		name, words, ok := strings.Cut(line, ": ")
		if !ok {
			t.Fatalf("%s: want TEST: WORDS, got %q", file, line)
		}
		listed[name] = words
	}
	return listed
}
