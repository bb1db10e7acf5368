//go:build interop

package tempest_test

import (
	"os"
	"strings"
	"testing"

	"github.com/keystone-conformance/keystone-conformance/fakeserver"
	"github.com/keystone-conformance/keystone-conformance/test/interop/tempest"
)

const (
	listFile      = "not-passing.txt"
	namePrefix    = "tempest.api.identity."
	fewestPassing = 115
)

func TestIdentityV3AgainstTheFake(t *testing.T) {
	listed := readList(t)
	target := tempest.Target{URL: fakeserver.Start(t).URL, AdminPassword: "admin"}
	results, err := tempest.Run(t.Context(), target, tempest.UserTests, tempest.AdminTests)
	if err != nil {
		t.Fatal(err)
	}

	counts := map[tempest.Status]int{}
	for _, result := range results {
		counts[result.Status]++
		name := strings.TrimPrefix(result.Test, namePrefix)
		want, ok := listed[name]
		delete(listed, name)
		switch {
		case !ok && result.Status != tempest.Passed:
			t.Errorf("%s %s, and %s does not list it:\n%s", name, result.Status, listFile, result.Detail)
		case ok && result.Status == tempest.Passed:
			t.Errorf("%s passes: take it off %s", name, listFile)
		case ok && !strings.Contains(result.Detail, want):
			t.Errorf("%s %s, but not with %q:\n%s", name, result.Status, want, result.Detail)
		}
	}
	for name := range listed {
		t.Errorf("%s lists %s, which Tempest does not have", listFile, name)
	}
	t.Logf("of %d tests: %v", len(results), counts)
	if counts[tempest.Passed] < fewestPassing {
		t.Errorf("%d tests passed, want at least %d", counts[tempest.Passed], fewestPassing)
	}
}

// readList returns, for each test that should not pass, what Tempest should say about it.
func readList(t *testing.T) map[string]string {
	t.Helper()
	text, err := os.ReadFile(listFile)
	if err != nil {
		t.Fatal(err)
	}
	listed := map[string]string{}
	for line := range strings.Lines(string(text)) {
		if line = strings.TrimSpace(line); line == "" || line[0] == '#' {
			continue
		}
		name, reason, ok := strings.Cut(line, ": ")
		if !ok {
			t.Fatalf("%s: want TEST: REASON, got %q", listFile, line)
		}
		listed[name] = reason
	}
	return listed
}
