//go:build interop

package clients

import (
	"context"
	"fmt"
	"os/exec"
	"strings"
	"testing"
	"time"
)

// python is Debian's own, the only one that loads Debian's packages.
const python = "/usr/bin/python3"

const programTimeout = 3 * time.Minute

// command prepares a client with nothing of the developer's: no OS_* variable, clouds.yaml, AWS key or proxy.
func command(t *testing.T, env []string, name string, args ...string) *exec.Cmd {
	ctx, cancel := context.WithTimeout(t.Context(), programTimeout)
	t.Cleanup(cancel)
	cmd := exec.CommandContext(ctx, name, args...)
	cmd.Env = append([]string{"HOME=" + t.TempDir(), "PATH=/usr/bin:/bin", "LANG=C.UTF-8"}, env...)
	return cmd
}

func output(cmd *exec.Cmd) (string, error) {
	var stderr strings.Builder
	cmd.Stderr = &stderr
	stdout, err := cmd.Output()
	if err != nil {
		return "", fmt.Errorf("%s: %w\n%s", cmd, err, &stderr)
	}
	return string(stdout), nil
}

func run(t *testing.T, env []string, name string, args ...string) string {
	t.Helper()
	stdout, err := output(command(t, env, name, args...))
	check(t, err)
	return stdout
}

// programLister is a program that prints one container a line.
func programLister(t *testing.T, env []string, name string, args ...string) lister {
	return func() ([]string, error) {
		stdout, err := output(command(t, env, name, args...))
		return strings.Fields(stdout), err
	}
}

func (c *cloud) v1Env() []string {
	return []string{"ST_AUTH=" + c.url + "/auth/v1.0", "ST_USER=" + c.swiftV1User(), "ST_KEY=" + password}
}

func (c *cloud) v2Env() []string {
	return []string{
		"OS_AUTH_URL=" + c.v2(), "OS_IDENTITY_API_VERSION=2", "OS_REGION_NAME=" + region,
		"OS_USERNAME=" + userName, "OS_PASSWORD=" + password, "OS_TENANT_NAME=" + projectName,
	}
}

func (c *cloud) v3Env() []string {
	return []string{
		"OS_AUTH_URL=" + c.v3(), "OS_IDENTITY_API_VERSION=3", "OS_REGION_NAME=" + region,
		"OS_USERNAME=" + userName, "OS_PASSWORD=" + password, "OS_USER_DOMAIN_NAME=" + domainName,
		"OS_PROJECT_NAME=" + projectName, "OS_PROJECT_DOMAIN_NAME=" + domainName,
	}
}

// onEveryVersion runs a case with the environment for each of Swift's three logins.
func onEveryVersion(t *testing.T, test func(t *testing.T, c *cloud, env []string)) {
	on(t, v1Servers, "version 1", func(t *testing.T, c *cloud) { test(t, c, c.v1Env()) })
	on(t, v2Servers, "version 2", func(t *testing.T, c *cloud) { test(t, c, c.v2Env()) })
	on(t, v3Servers, "version 3", func(t *testing.T, c *cloud) { test(t, c, c.v3Env()) })
}
