//go:build interop

// Package install tests each way of getting the programs and the libraries out of a checkout.
//
// Every build here has -trimpath, as a release has. The builds then share one cache wherever their sources lie, and
// no program can find its way back to the checkout.
package install

import (
	"bufio"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/keystone-conformance/keystone-conformance/reports"
)

const (
	owner   = "github.com/keystone-conformance"
	module  = owner + "/keystone-conformance"
	version = "v0.0.1-test"
)

func checkout(t *testing.T) string {
	t.Helper()
	dir, err := filepath.Abs("../../..")
	check(t, err)
	return dir
}

// shell runs commands in a folder, with an environment.
type shell struct {
	t   *testing.T
	dir string
	env []string
}

func (s shell) with(variables ...string) shell {
	s.env = slices.Concat(s.env, variables)
	return s
}

func (s shell) command(name string, args ...string) *exec.Cmd {
	cmd := exec.CommandContext(s.t.Context(), name, args...)
	cmd.Dir, cmd.Env = s.dir, s.env
	return cmd
}

func (s shell) run(name string, args ...string) string {
	s.t.Helper()
	cmd := s.command(name, args...)
	var stderr strings.Builder
	cmd.Stderr = &stderr
	stdout, err := cmd.Output()
	if err != nil {
		s.t.Fatalf("%s: %v\n%s%s", cmd, err, stdout, &stderr)
	}
	return strings.TrimSpace(string(stdout))
}

func inCheckout(t *testing.T) shell { return shell{t, checkout(t), os.Environ()} }

// offline is an empty folder in which the go command has no network: dependencies come from the module cache, and
// git may open files only. Our module is not published, so nobody must be asked for it.
func offline(t *testing.T) shell {
	t.Helper()
	inCheckout(t).run("go", "mod", "download")
	cache := filepath.Join(inCheckout(t).run("go", "env", "GOMODCACHE"), "cache", "download")
	return shell{t, t.TempDir(), os.Environ()}.with(
		"GOPROXY=file://"+cache, "GONOPROXY="+owner, "GOSUMDB=off", "GOTOOLCHAIN=local", "GOWORK=off",
		"GOFLAGS=-trimpath -modcacherw -buildvcs=false",
		"GIT_ALLOW_PROTOCOL=file", "GIT_CONFIG_GLOBAL="+os.DevNull, "GIT_CONFIG_NOSYSTEM=1",
	)
}

// checkMainJob runs the installed programs in an empty folder with an empty environment: the runner on its bundled
// fake, and then on the installed one.
func checkMainJob(t *testing.T, runner, fake string) {
	t.Helper()
	elsewhere := shell{t, t.TempDir(), []string{"HOME=" + t.TempDir()}}
	for _, program := range []string{runner, fake} {
		if printed := elsewhere.run(program, "--version"); !strings.Contains(printed, version) {
			t.Errorf("%s --version printed %q, want %s", filepath.Base(program), printed, version)
		}
	}

	elsewhere.run(runner, "run", "--strict", "--report-dir", "out")
	report, err := reports.Read(filepath.Join(elsewhere.dir, "out", "report.json"))
	check(t, err)
	if report.Verdict != reports.Conformant || len(report.Profiles) != len(reports.Profiles()) {
		t.Errorf("got %s for %d profiles, want all to conform", report.Verdict, len(report.Profiles))
	}

	url := startFake(elsewhere, fake)
	elsewhere.run(runner, "run", "--strict", "--report-dir", "out", "--profile", string(reports.OpenStackV3),
		"--url", url, "--fixtures", "conformance", "--control-url", url+"/_control")
}

func startFake(s shell, fake string) (url string) {
	s.t.Helper()
	cmd := s.command(fake, "--listen", "127.0.0.1:0", "--fixtures", "conformance")
	stdout, err := cmd.StdoutPipe()
	check(s.t, err)
	check(s.t, cmd.Start())
	s.t.Cleanup(func() { _ = cmd.Wait() }) // the end of the test has killed it
	line, err := bufio.NewReader(stdout).ReadString('\n')
	check(s.t, err)
	return strings.TrimSpace(line)
}

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}
