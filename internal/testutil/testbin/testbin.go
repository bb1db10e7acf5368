// Package testbin builds this module's programs, so that tests can run them as a user would.
package testbin

import (
	"fmt"
	"os"
	"os/exec"
	"path"
	"path/filepath"
)

// Program is the import path of a main package.
type Program string

// The module's programs.
const (
	Runner Program = module + "/runner/cmd/keystone-conformance"
	Fake   Program = module + "/fakeserver/cmd/fake-keystone"
)

const module = "github.com/keystone-conformance/keystone-conformance"

// Build compiles the program into dir and returns its path. Linking takes seconds, so call it once per test
// package. The fake is linked statically, as it is in a release.
func Build(program Program, dir string) (string, error) {
	binary := filepath.Join(dir, path.Base(string(program)))
	build := exec.Command("go", "build", "-ldflags=-s -w", "-o", binary, string(program))
	if program == Fake {
		build.Env = append(os.Environ(), "CGO_ENABLED=0")
	}
	if output, err := build.CombinedOutput(); err != nil {
		return "", fmt.Errorf("building %s: %w\n%s", program, err, output)
	}
	return binary, nil
}
