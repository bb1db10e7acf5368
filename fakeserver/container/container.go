// Package container is a testcontainers-go module that runs fake-keystone from the image that `make image` builds.
//
// Links and catalogs follow each request's Host, so they are right through a mapped port and from another container.
package container

import (
	"context"
	"crypto/rand"
	"fmt"
	"io"
	"path"
	"strings"

	"github.com/moby/moby/api/types/network"
	"github.com/testcontainers/testcontainers-go"
	"github.com/testcontainers/testcontainers-go/wait"

	"github.com/keystone-conformance/keystone-conformance/internal/dockerhost"
)

const port = "5000/tcp"

// Container is a running fake. It serves plain HTTP.
type Container struct {
	testcontainers.Container
	prefix       string
	controlToken string
	local        bool
}

// Run starts the image and returns once the fake answers. Terminate a Container that it returns, even beside an error.
// A local engine publishes the port on 127.0.0.1 alone.
func Run(ctx context.Context, img string, opts ...testcontainers.ContainerCustomizer) (*Container, error) {
	defaults := []testcontainers.ContainerCustomizer{
		testcontainers.WithExposedPorts(port),
		testcontainers.WithWaitStrategy(wait.ForExec([]string{"/fake-keystone", "health"})),
		WithControlToken(rand.Text()),
	}
	local, err := dockerhost.IsLocal(ctx)
	if err != nil {
		return nil, fmt.Errorf("run fake-keystone: %w", err)
	}
	if local {
		defaults = append(defaults, dockerhost.PublishOnLoopback(network.MustParsePort(port)))
	}
	started, err := testcontainers.Run(ctx, img, append(defaults, opts...)...)
	if started == nil {
		return nil, fmt.Errorf("run fake-keystone: %w", err)
	}
	c := &Container{Container: started, local: local}
	if err != nil {
		return c, fmt.Errorf("run fake-keystone: %w%s", err, c.lastWords(ctx))
	}
	return c, c.readSettings(ctx)
}

// lastWords returns the line in which the fake said why it did not start, if there is one.
func (c *Container) lastWords(ctx context.Context) string {
	stream, err := c.Logs(ctx)
	if err != nil {
		return ""
	}
	defer stream.Close()
	log, _ := io.ReadAll(stream) // what arrived before an error is still worth showing
	if _, cause, found := strings.Cut("\n"+string(log), "\nfake-keystone: "); found {
		return ": " + strings.TrimSpace(cause)
	}
	return ""
}

// readSettings asks Docker and not the request, since a reused container keeps the settings that it started with.
func (c *Container) readSettings(ctx context.Context) error {
	inspected, err := c.Inspect(ctx)
	if err != nil {
		return fmt.Errorf("inspect fake-keystone: %w", err)
	}
	for _, variable := range inspected.Config.Env {
		switch name, value, _ := strings.Cut(variable, "="); name {
		case envPrefix:
			c.prefix = strings.TrimSuffix(path.Join("/", value), "/")
		case envControlToken:
			c.controlToken = value
		}
	}
	return nil
}
