// Package dockerhost keeps the ports of a local Docker engine on loopback. A server in a container may hold published
// passwords, and inside a container testcontainers would look for its port on a gateway that it guesses.
package dockerhost

import (
	"context"
	"fmt"
	"net/netip"
	"os"
	"strings"

	"github.com/moby/moby/api/types/container"
	"github.com/moby/moby/api/types/network"
	"github.com/testcontainers/testcontainers-go"
)

const (
	// Variable names the host on which the engine publishes ports.
	Variable = "TESTCONTAINERS_HOST_OVERRIDE"
	// Loopback is that host for a local engine.
	Loopback = "127.0.0.1"
)

// IsLocal reports whether published ports are on this machine: Variable says so, or else the engine's socket does.
func IsLocal(ctx context.Context) (bool, error) {
	client, err := testcontainers.NewDockerClientWithOpts(ctx)
	if err != nil {
		return false, fmt.Errorf("cannot reach Docker: %w; start it, or set DOCKER_HOST", err)
	}
	defer client.Close()
	if host := os.Getenv(Variable); host != "" {
		return host == Loopback || host == "localhost", nil
	}
	return strings.HasPrefix(client.DaemonHost(), "unix:") || strings.HasPrefix(client.DaemonHost(), "npipe:"), nil
}

// PublishOnLoopback publishes the port on Loopback alone.
func PublishOnLoopback(port network.Port) testcontainers.CustomizeRequestOption {
	return testcontainers.WithHostConfigModifier(func(host *container.HostConfig) {
		host.PortBindings = network.PortMap{port: {{HostIP: netip.MustParseAddr(Loopback)}}}
	})
}
