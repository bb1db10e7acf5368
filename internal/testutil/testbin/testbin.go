// Package testbin builds this module's programs, so that tests can run them as a user would.
package testbin

import (
	"fmt"
	"os"
	"os/exec"
	"path"
	"path/filepath"
	"strings"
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
	// The test module does not list the programs' dependencies, so they are built in their own.
	root, err := exec.Command("go", "list", "-m", "-f", "{{.Dir}}", module).Output()
	if err != nil {
		return "", fmt.Errorf("finding the folder of %s: %w", module, err)
	}
	build := exec.Command("go", "build", "-ldflags=-s -w", "-o", binary, string(program))
	build.Dir = strings.TrimSpace(string(root))
	if program == Fake {
		build.Env = append(os.Environ(), "CGO_ENABLED=0")
	}
	if output, err := build.CombinedOutput(); err != nil {
		return "", fmt.Errorf("building %s: %w\n%s", program, err, output)
	}
	return binary, nil
}
