// Package dockertest keeps tests that use testcontainers on this machine, whatever the environment says.
package dockertest

import (
	"fmt"
	"net/url"
	"os"
	"os/exec"
	"slices"
	"strings"

	"github.com/testcontainers/testcontainers-go"
)

// Pin sets the variables for this process and its children. Call it from TestMain.
func Pin() {
	// Wherever /.dockerenv exists, testcontainers would look for published ports on a gateway.
	os.Setenv("TESTCONTAINERS_HOST_OVERRIDE", "127.0.0.1")
	// The reaper is an image, which would be pulled.
	os.Setenv("TESTCONTAINERS_RYUK_DISABLED", "true")
}

// CheckLocal refuses an engine on another machine, wherever it is named. It reads settings, and connects to nothing.
func CheckLocal() error {
	context, err := exec.Command("docker", "context", "inspect", "--format", "{{.Endpoints.docker.Host}}").Output()
	if err != nil {
		return fmt.Errorf("docker context inspect: %w", err)
	}
	properties := testcontainers.ReadConfig().Config
	for origin, engine := range map[string]string{
		"DOCKER_HOST":          os.Getenv("DOCKER_HOST"),
		"the Docker context":   strings.TrimSpace(string(context)),
		"property docker.host": properties.Host,
		"property tc.host":     properties.TestcontainersHost,
	} {
		if !isLocal(engine) {
			return fmt.Errorf("%s names %s, and the tests use only an engine on this machine", origin, engine)
		}
	}
	return nil
}

func isLocal(engine string) bool {
	if engine != "" && !strings.Contains(engine, "://") {
		engine = "tcp://" + engine
	}
	address, err := url.Parse(engine)
	return err == nil && slices.Contains([]string{"", "localhost", "127.0.0.1", "::1"}, address.Hostname())
}
