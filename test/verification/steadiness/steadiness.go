// Package steadiness shows that the suite's results depend on neither order, load nor what an earlier run left.
package steadiness

import (
	"math/rand/v2"
	"testing"

	"github.com/keystone-conformance/keystone-conformance/fakeserver"
	"github.com/keystone-conformance/keystone-conformance/internal/testutil/faketarget"
	"github.com/keystone-conformance/keystone-conformance/reports"
	"github.com/keystone-conformance/keystone-conformance/specs"
)

// Repeat runs a profile again and again over HTTP against one long-lived fake, each time in an order of its own,
// and fails the test for any check that does not pass.
func Repeat(t *testing.T, profile reports.Profile, runs int) {
	t.Helper()
	server := fakeserver.Start(t, faketarget.Options(profile)...)
	for seed := range uint64(runs) {
		checks := specs.Checks(profile)
		rand.New(rand.NewPCG(seed, 0)).Shuffle(len(checks), func(i, j int) { checks[i], checks[j] = checks[j], checks[i] })
		session := specs.NewSession(faketarget.New(server.Fake, server.URL))
		for _, check := range checks {
			if result := session.Run(t.Context(), check); result.Status != reports.Passed {
				t.Errorf("run %d: %s [%s] is %s: %s", seed+1, check.Requirement.ID, check.Name, result.Status, result.Reason)
			}
		}
	}
}
