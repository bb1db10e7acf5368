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

// BenchmarkSuiteAgainstTempest times both from process start to exit, so set-up and clean-up count. Only checks and
// tests that ran and passed are divided by.
func BenchmarkSuiteAgainstTempest(b *testing.B) {
	runner, err := testbin.Build(testbin.Runner, b.TempDir())
	if err != nil {
		b.Fatal(err)
	}
	server := keystone.Start(b)
	var suite, baseline pace
	for b.Loop() {
		baseline.time(func() int { return runTempest(b, server) })
		suite.time(func() int { return runSuite(b, runner, server) })
	}
	b.ReportMetric(0, "ns/op")
	b.ReportMetric(float64(suite.passed/b.N), "checks")
	b.ReportMetric(suite.secondsEach(), "s/check")
	b.ReportMetric(float64(baseline.passed/b.N), "tempest-tests")
	b.ReportMetric(baseline.secondsEach(), "s/tempest-test")
	b.ReportMetric(baseline.secondsEach()/suite.secondsEach(), "times-faster")
}

type pace struct {
	elapsed time.Duration
	passed  int
}

func (p *pace) time(run func() (passed int)) {
	started := time.Now()
	p.passed += run()
	p.elapsed += time.Since(started)
}

func (p *pace) secondsEach() float64 { return p.elapsed.Seconds() / float64(p.passed) }

func runTempest(b *testing.B, server *keystone.Server) (passed int) {
	target := tempest.Target{URL: server.URL, AdminPassword: server.AdminPassword}
	results, err := tempest.Run(b.Context(), target, tempest.UserTokenTests, tempest.AdminTokenTests)
	if err != nil {
		b.Fatal(err)
	}
	for _, result := range results {
		if result.Status != tempest.Passed {
			b.Fatalf("%s %s: %s", result.Test, result.Status, result.Detail)
		}
	}
	return len(results)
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
		for _, check := range result.Cases {
			if check.Status == reports.Passed {
				passed++
			}
		}
	}
	return passed
}
