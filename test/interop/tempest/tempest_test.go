//go:build interop

package tempest_test

import (
	"strings"
	"testing"

	"github.com/keystone-conformance/keystone-conformance/fakeserver"
	"github.com/keystone-conformance/keystone-conformance/fixtures"
	"github.com/keystone-conformance/keystone-conformance/test/interop/notpassing"
	"github.com/keystone-conformance/keystone-conformance/test/interop/tempest"
)

func TestIdentityV3AgainstTheFake(t *testing.T) {
	const fewestPassing = 123
	target := tempest.Target{URL: fakeserver.Start(t, fakeserver.WithWorld(fixtures.DevStack())).URL, AdminPassword: "secret"}
	results, err := tempest.Run(t.Context(), target, tempest.UserTests, tempest.AdminTests)
	if err != nil {
		t.Fatal(err)
	}
	notpassing.Check(t, "not-passing.txt", outcomes(results, "tempest.api.identity."), fewestPassing)
}

// outcomes takes the prefix off each test's name.
func outcomes(results []tempest.Result, prefix string) (all []notpassing.Result) {
	for _, r := range results {
		all = append(all, notpassing.Result{Test: strings.TrimPrefix(r.Test, prefix), Passed: r.Status == tempest.Passed, Detail: r.Detail})
	}
	return all
}
