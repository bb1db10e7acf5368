package container

import (
	"context"
	"fmt"
	"net"
	"os"
	"strings"

	"github.com/testcontainers/testcontainers-go"
)

// URL returns the root as the test reaches it: with the prefix, and without a version or a trailing slash.
func (c *Container) URL(ctx context.Context) (string, error) { return c.urlOf(ctx, "") }

// AuthURL returns the v3 endpoint, for OS_AUTH_URL.
func (c *Container) AuthURL(ctx context.Context) (string, error) { return c.urlOf(ctx, "/v3") }

// ControlURL returns the root of the control routes.
func (c *Container) ControlURL(ctx context.Context) (string, error) { return c.urlOf(ctx, "/_control") }

func (c *Container) urlOf(ctx context.Context, route string) (string, error) {
	address, err := c.address(ctx)
	if err != nil {
		return "", fmt.Errorf("find fake-keystone's address: %w", err)
	}
	return "http://" + address + c.prefix + route, nil
}

// address prefers loopback. A test that runs in a container is given a gateway by testcontainers, which is wrong when
// the engine runs in that same container.
func (c *Container) address(ctx context.Context) (string, error) {
	mapped, err := c.MappedPort(ctx, port)
	if err != nil {
		return "", err
	}
	loopback := net.JoinHostPort("127.0.0.1", mapped.Port())
	if os.Getenv("TESTCONTAINERS_HOST_OVERRIDE") == "" && engineIsLocal(ctx) && accepts(ctx, loopback) {
		return loopback, nil
	}
	return c.PortEndpoint(ctx, port, "")
}

func engineIsLocal(ctx context.Context) bool {
	client, err := testcontainers.NewDockerClientWithOpts(ctx)
	if err != nil {
		return false
	}
	defer client.Close()
	return strings.HasPrefix(client.DaemonHost(), "unix:")
}

func accepts(ctx context.Context, address string) bool {
	connection, err := new(net.Dialer).DialContext(ctx, "tcp", address)
	if err != nil {
		return false
	}
	connection.Close()
	return true
}
