//go:build interop

// Package speed measures the suite beside Tempest, on a real Keystone.
package speed

import (
	"os/exec"
	"path/filepath"
	"testing"
	"time"

	"github.com/keystone-conformance/keystone-conformance/internal/testutil/testbin"
	"github.com/keystone-conformance/keystone-conformance/reports"
	"github.com/keystone-conformance/keystone-conformance/test/interop/keystone"
	"github.com/keystone-conformance/keystone-conformance/test/interop/tempest"
)

// BenchmarkSuiteAgainstTempest times each whole job from process start to exit, so set-up and clean-up count. Each
// gets a new server, since Keystone slows down as revocation events pile up.
func BenchmarkSuiteAgainstTempest(b *testing.B) {
	runner, err := testbin.Build(testbin.Runner, b.TempDir())
	if err != nil {
		b.Fatal(err)
	}
	var suite, baseline job
	for b.Loop() {
		suite.run(keystone.Start(b), func(server *keystone.Server) int { return runSuite(b, runner, server) })
		baseline.run(keystone.Start(b), func(server *keystone.Server) int { return runTempest(b, server) })
	}
	b.ReportMetric(0, "ns/op")
	b.ReportMetric(float64(suite.passed), "requirements-passed")
	b.ReportMetric(suite.elapsed.Seconds()/float64(b.N), "suite-s")
	b.ReportMetric(float64(baseline.passed), "tempest-tests-passed")
	b.ReportMetric(baseline.elapsed.Seconds()/float64(b.N), "tempest-s")
	b.ReportMetric(suite.elapsed.Seconds()/baseline.elapsed.Seconds(), "suite/tempest")
}

type job struct {
	elapsed time.Duration
	passed  int
}

func (j *job) run(server *keystone.Server, against func(*keystone.Server) (passed int)) {
	started := time.Now()
	j.passed = against(server)
	j.elapsed += time.Since(started)
}

func runTempest(b *testing.B, server *keystone.Server) (passed int) {
	target := tempest.Target{URL: server.URL, AdminPassword: server.AdminPassword}
	results, err := tempest.Run(b.Context(), target, tempest.UserTests, tempest.AdminTests)
	if err != nil {
		b.Fatal(err)
	}
	for _, result := range results {
		if result.Status == tempest.Passed {
			passed++
		}
	}
	return passed
}

func runSuite(b *testing.B, runner string, server *keystone.Server) (passed int) {
	dir := b.TempDir()
	run := exec.CommandContext(b.Context(), runner, "run", "--url", server.URL, "--profile", "openstack-v3", "--provision", "--report-dir", dir)
	run.Env = server.Env()
	if output, err := run.CombinedOutput(); err != nil {
		b.Fatalf("%v\n%s", err, output)
	}
	report, err := reports.Read(filepath.Join(dir, "report.json"))
	if err != nil {
		b.Fatal(err)
	}
	for _, result := range report.Results {
		if result.Status == reports.Passed {
			passed++
		}
	}
	return passed
}
