// Package runtest runs keystone-conformance in tests, as a user would.
package runtest

import (
	"bytes"
	"context"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/keystone-conformance/keystone-conformance/internal/testutil/dockertest"
	"github.com/keystone-conformance/keystone-conformance/internal/testutil/testbin"
)

// patience only ends a test that hangs.
const patience = 20 * time.Minute

var binary string

// Main builds the program and runs the tests. Call it from TestMain.
func Main(m *testing.M) {
	dockertest.Pin()
	dir, err := os.MkdirTemp("", "runtest-")
	if err == nil {
		defer os.RemoveAll(dir)
		binary, err = testbin.Build(testbin.Runner, dir)
	}
	if err != nil {
		panic(err)
	}
	m.Run()
}

// Shell is a working folder and an environment without OS_* variables.
type Shell struct {
	Dir   string
	Stdin string
	t     *testing.T
	env   []string
}

// NewShell returns a shell in an empty folder, with these variables of the form NAME=value.
func NewShell(t *testing.T, env ...string) *Shell {
	inherited := slices.DeleteFunc(os.Environ(), func(variable string) bool {
		return strings.HasPrefix(variable, "OS_") || strings.Contains(variable, "_CA_BUNDLE=")
	})
	return &Shell{Dir: t.TempDir(), t: t, env: append(inherited, env...)}
}

// Write saves a file, which may be a script, and returns its path.
func (s *Shell) Write(name, format string, args ...any) string {
	s.t.Helper()
	path := filepath.Join(s.Dir, name)
	if err := os.MkdirAll(filepath.Dir(path), 0o700); err != nil {
		s.t.Fatal(err)
	}
	if err := os.WriteFile(path, fmt.Appendf(nil, format, args...), 0o700); err != nil {
		s.t.Fatal(err)
	}
	return path
}

// Read returns the text of a file.
func (s *Shell) Read(name string) string {
	s.t.Helper()
	data, err := os.ReadFile(filepath.Join(s.Dir, name))
	if err != nil {
		s.t.Fatal(err)
	}
	return string(data)
}

// Run runs the program to its end.
func (s *Shell) Run(args ...string) *Outcome {
	s.t.Helper()
	return s.Start(args...).Wait()
}

// Process is the program while it runs.
type Process struct {
	shell          *Shell
	command        *exec.Cmd
	stdout, stderr bytes.Buffer
}

// Start starts the program.
func (s *Shell) Start(args ...string) *Process {
	s.t.Helper()
	ctx, cancel := context.WithTimeout(s.t.Context(), patience)
	s.t.Cleanup(cancel)
	p := &Process{shell: s, command: exec.CommandContext(ctx, binary, args...)}
	p.command.Dir, p.command.Env = s.Dir, s.env
	p.command.Stdin, p.command.Stdout, p.command.Stderr = strings.NewReader(s.Stdin), &p.stdout, &p.stderr
	if err := p.command.Start(); err != nil {
		s.t.Fatal(err)
	}
	return p
}

// Signal sends the program a signal.
func (p *Process) Signal(signal os.Signal) {
	if err := p.command.Process.Signal(signal); err != nil {
		p.shell.t.Error(err)
	}
}

// Wait waits for the program's end.
func (p *Process) Wait() *Outcome {
	_ = p.command.Wait() // the status is in ProcessState
	return &Outcome{Status: p.command.ProcessState.ExitCode(), Stdout: p.stdout.String(), Stderr: p.stderr.String(), shell: p.shell}
}
