package container

import (
	"context"
	"fmt"
	"net"

	"github.com/keystone-conformance/keystone-conformance/internal/dockerhost"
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

// address is on loopback for a local engine, and never falls back on the gateway that testcontainers would guess.
func (c *Container) address(ctx context.Context) (string, error) {
	if !c.local {
		return c.PortEndpoint(ctx, port, "")
	}
	mapped, err := c.MappedPort(ctx, port)
	if err != nil {
		return "", err
	}
	address := net.JoinHostPort(dockerhost.Loopback, mapped.Port())
	connection, err := new(net.Dialer).DialContext(ctx, "tcp", address)
	if err != nil {
		return "", fmt.Errorf("%w; if Docker publishes ports on another host, name it in %s", err, dockerhost.Variable)
	}
	return address, connection.Close()
}
