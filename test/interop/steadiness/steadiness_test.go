//go:build interop

package steadiness

import (
	"os/exec"
	"runtime"
	"testing"

	"github.com/keystone-conformance/keystone-conformance/reports"
	"github.com/keystone-conformance/keystone-conformance/test/verification/steadiness"
)

func TestShuffledRunsUnderLoad(t *testing.T) {
	for range runtime.NumCPU() {
		// It spins for as long as this process lives, so it cannot be left behind.
		spinner := exec.CommandContext(t.Context(), "sh", "-c", `while kill -0 "$PPID"; do :; done`)
		if err := spinner.Start(); err != nil {
			t.Fatal(err)
		}
		t.Cleanup(func() { _ = spinner.Wait() }) // the end of the test has killed it
	}
	for _, profile := range reports.Profiles() {
		t.Run(string(profile), func(t *testing.T) {
			t.Parallel()
			steadiness.Repeat(t, profile, 15)
		})
	}
}

func TestSpecsRunInParallelProcesses(t *testing.T) {
	ginkgo := exec.CommandContext(t.Context(), "go", "tool", "ginkgo", "--procs=3", "--randomize-all", "--fail-on-empty", "../../../specs")
	if output, err := ginkgo.CombinedOutput(); err != nil {
		t.Errorf("%v\n%s", err, output)
	}
}
