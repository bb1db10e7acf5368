//go:build interop

// Package gophercloud runs gophercloud's own acceptance tests of identity v3, unmodified, against the fake.
package gophercloud

import (
	"bytes"
	"encoding/json"
	"os"
	"os/exec"
	"slices"
	"strings"
	"testing"

	"github.com/keystone-conformance/keystone-conformance/fakeserver"
	"github.com/keystone-conformance/keystone-conformance/fixtures"
	"github.com/keystone-conformance/keystone-conformance/test/interop/notpassing"
)

// The suite is in the version of gophercloud that go.mod names.
const (
	suite         = "github.com/gophercloud/gophercloud/v2/internal/acceptance/openstack/identity/v3"
	suiteSize     = 67
	fewestPassing = 62
)

func TestIdentityV3AgainstTheFake(t *testing.T) {
	fake := fakeserver.Start(t, fakeserver.WithWorld(fixtures.DevStack()), fakeserver.WithPrefix("/identity"))
	variables, err := fake.Env("admin", "admin")
	if err != nil {
		t.Fatal(err)
	}
	cmd := exec.CommandContext(t.Context(), "go", "test", "-json", "-count=1", "-vet=off", "-tags=acceptance", suite)
	// The tests delete things, so none of the developer's own settings may reach them.
	cmd.Env = slices.DeleteFunc(os.Environ(), func(variable string) bool { return strings.HasPrefix(variable, "OS_") })
	for name, value := range variables {
		cmd.Env = append(cmd.Env, name+"="+value)
	}
	var stderr strings.Builder
	cmd.Stderr = &stderr
	events, err := cmd.Output() // it fails whenever a listed test does
	results := readResults(t, events)
	if len(results) != suiteSize {
		t.Fatalf("%d tests ended, want %d: %v\n%s%s", len(results), suiteSize, err, &stderr, events[max(0, len(events)-4000):])
	}
	notpassing.Check(t, "not-passing.txt", results, fewestPassing)
}

// readResults returns the outcomes of the top-level tests in the output of go test -json.
func readResults(t *testing.T, events []byte) (results []notpassing.Result) {
	t.Helper()
	output := map[string]string{}
	for line := range bytes.Lines(events) {
		var event struct{ Action, Test, Output string }
		if err := json.Unmarshal(line, &event); err != nil {
			t.Fatalf("%v: %s", err, line)
		}
		name, _, subtest := strings.Cut(event.Test, "/")
		output[name] += event.Output
		if name != "" && !subtest && slices.Contains([]string{"pass", "fail", "skip"}, event.Action) {
			results = append(results, notpassing.Result{Test: name, Passed: event.Action == "pass", Detail: output[name]})
		}
	}
	return results
}
