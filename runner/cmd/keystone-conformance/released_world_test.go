package main

import (
	"path/filepath"
	"strings"
	"testing"

	"github.com/keystone-conformance/keystone-conformance/fakeserver"
	"github.com/keystone-conformance/keystone-conformance/fixtures"
	"github.com/keystone-conformance/keystone-conformance/internal/testutil/runtest"
	"github.com/keystone-conformance/keystone-conformance/reports"
)

// A vendor who loaded the world of the first release need not load another.
func TestTheReleasedWorldStillRuns(t *testing.T) {
	t.Parallel()
	file, err := filepath.Abs("../../internal/preflight/released-world.yaml")
	if err != nil {
		t.Fatal(err)
	}
	for _, dialect := range []fakeserver.Dialect{fakeserver.OpenStack, fakeserver.HP} {
		t.Run(string(dialect), func(t *testing.T) {
			t.Parallel()
			world, err := fixtures.Load(file)
			if err != nil {
				t.Fatal(err)
			}
			url := serve(t, newFake(t, fakeserver.WithDialect(dialect), fakeserver.WithWorld(world)))
			report := runtest.NewShell(t).Run("run", "--url", url, "--fixtures", file, "--control-url", "/_control").Exits(0).Report()
			equal(t, "profiles", len(report.Verdicts()), 2)
			// Whoever loaded it as it was printed has no file.
			runtest.NewShell(t).Run("run", "--url", url, "--fixtures", "conformance", "--focus", string(report.Profiles[0].Profile)+".revoke").Exits(0)
			for _, result := range report.Results {
				// With --fixtures the suite creates nothing, so the rules of admin-api do not run.
				saysWhatToAdd := strings.Contains(result.Reason, "conformance-") || strings.Contains(result.Reason, "admin-api")
				if result.Status != reports.Passed && !saysWhatToAdd {
					t.Errorf("%s is %s: %s", result.ID, result.Status, result.Reason)
				}
			}
		})
	}
}
