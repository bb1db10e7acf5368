// Package dockertest keeps tests that use testcontainers on this machine, whatever the environment says.
package dockertest

import (
	"fmt"
	"net/url"
	"os"
)

// Pin sets the variables for this process and its children. Call it from TestMain.
func Pin() {
	// Wherever /.dockerenv exists, testcontainers would look for published ports on a gateway.
	os.Setenv("TESTCONTAINERS_HOST_OVERRIDE", "127.0.0.1")
	// The reaper is an image, which would be pulled.
	os.Setenv("TESTCONTAINERS_RYUK_DISABLED", "true")
}

// CheckLocal refuses an engine on another machine.
func CheckLocal() error {
	engine, err := url.Parse(os.Getenv("DOCKER_HOST"))
	if err != nil {
		return fmt.Errorf("DOCKER_HOST: %w", err)
	}
	switch engine.Hostname() {
	case "", "localhost", "127.0.0.1", "::1":
		return nil
	default:
		return fmt.Errorf("DOCKER_HOST names %s, and the tests use only an engine on this machine; unset it", engine.Hostname())
	}
}
