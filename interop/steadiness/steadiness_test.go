//go:build interop

package steadiness

import (
	"crypto/sha256"
	"os/exec"
	"runtime"
	"testing"

	"github.com/keystone-conformance/keystone-conformance/reports"
	"github.com/keystone-conformance/keystone-conformance/verification/steadiness"
)

func TestFiftyShuffledRunsUnderLoad(t *testing.T) {
	for range runtime.NumCPU() {
		go func() {
			for sum := [sha256.Size]byte{}; t.Context().Err() == nil; {
				sum = sha256.Sum256(sum[:])
			}
		}()
	}
	for _, profile := range reports.Profiles() {
		t.Run(string(profile), func(t *testing.T) {
			t.Parallel()
			steadiness.Repeat(t, profile, 50)
		})
	}
}

func TestSpecsRunInParallelProcesses(t *testing.T) {
	ginkgo := exec.CommandContext(t.Context(), "go", "tool", "ginkgo", "--procs=3", "--randomize-all", "--fail-on-empty", "../../specs")
	if output, err := ginkgo.CombinedOutput(); err != nil {
		t.Errorf("%v\n%s", err, output)
	}
}
