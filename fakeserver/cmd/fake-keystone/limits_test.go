package main

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/keystone-conformance/keystone-conformance/internal/testutil/testbin"
)

func TestFixturesPastALimitAreRefusedUnderACap(t *testing.T) {
	binary, err := testbin.Build(testbin.Fake, t.TempDir())
	must(t, err)
	aliases := "a0: &a0 [x]\n"
	for i := range 12 {
		aliases += fmt.Sprintf("a%d: &a%[1]d [%s]\n", i+1, strings.Repeat(fmt.Sprintf("*a%d, ", i), 9))
	}
	for cause, content := range map[string]string{
		"aliases expand":      aliases,
		"nested deeper":       "users: " + strings.Repeat("[", 1_000_000),
		"keys and list items": "users: [" + strings.Repeat("a,", 10_000_000) + "]",
		"larger than":         "#" + strings.Repeat("x", 64<<20),
	} {
		file := filepath.Join(t.TempDir(), "world.yaml")
		must(t, os.WriteFile(file, []byte(content), 0o600))
		// 600 MB, and 20 seconds of processor time, which the machine's load does not use up.
		capped := exec.CommandContext(t.Context(), "sh", "-c", `ulimit -d 600000 && ulimit -t 20 && exec "$@"`, "sh",
			binary, "--listen", "127.0.0.1:0", "--fixtures", file)
		output, _ := capped.CombinedOutput() // the status says it all
		if status := capped.ProcessState.ExitCode(); status != exitNotRun || !strings.Contains(string(output), cause) {
			t.Errorf("want a refusal that says %q, got status %d and %.300q", cause, status, output)
		}
	}
}
