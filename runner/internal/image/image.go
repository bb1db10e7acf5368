// Package image runs a vendor's server from a container image.
package image

import (
	"context"
	"fmt"
	"io"
	"strconv"
	"strings"
	"time"

	"github.com/moby/moby/api/types/network"
	"github.com/testcontainers/testcontainers-go"
	"github.com/testcontainers/testcontainers-go/log"

	"github.com/keystone-conformance/keystone-conformance/runner/internal/tail"
)

const dockerBudget = time.Minute

// Options say how to start an image and how to tell that it is ready.
type Options struct {
	Name string
	Port int
	Env  map[string]string
	// Path is the prefix under which the server is mounted.
	Path string
	// ReadyPath is polled until it answers with a status below 500.
	ReadyPath    string
	ReadyTimeout time.Duration
}

// Container is a started image.
type Container struct {
	// URL is the root of the server.
	URL    string
	docker *testcontainers.DockerContainer
}

// Start returns once the server answers. Call Remove on any Container that it returns, even beside an error.
func Start(ctx context.Context, options Options) (started *Container, err error) {
	defer func() {
		if cause := recover(); cause != nil { // how testcontainers says that it found no engine
			err = fmt.Errorf("cannot reach Docker: %v; start it, or set DOCKER_HOST", cause)
		}
	}()
	log.SetDefault(log.NewNoopLogger())
	port := network.MustParsePort(strconv.Itoa(options.Port) + "/tcp")
	publish, err := publishing(ctx, port)
	if err != nil {
		return nil, err
	}
	// Creating is seen through, or an interrupt would lose the id of the container.
	docker, err := testcontainers.Run(context.WithoutCancel(ctx), options.Name,
		testcontainers.WithExposedPorts(port.String()), publish, testcontainers.WithEnv(options.Env))
	if docker != nil {
		started = &Container{docker: docker}
	}
	if err != nil {
		return started, fmt.Errorf("cannot start the image %s: %w; %s", options.Name, err, remedy(err))
	}
	return started, started.awaitReady(ctx, port, options)
}

func remedy(err error) string {
	if strings.Contains(err.Error(), "reaper") {
		return "where the reaper's image cannot be pulled, set TESTCONTAINERS_RYUK_DISABLED=true"
	}
	return "check that `docker run` can start it"
}

// Log returns the last whole lines that the container wrote.
func (c *Container) Log() string {
	ctx, cancel := context.WithTimeout(context.Background(), dockerBudget)
	defer cancel()
	stream, err := c.docker.Logs(ctx)
	if err != nil {
		return "cannot read the container's log: " + err.Error()
	}
	defer stream.Close()
	var end tail.Buffer
	_, _ = io.Copy(&end, stream) // what arrived before an error is still worth showing
	return end.String()
}

// Remove stops and deletes the container, with its volumes.
func (c *Container) Remove() error {
	ctx, cancel := context.WithTimeout(context.Background(), dockerBudget)
	defer cancel()
	if err := c.docker.Terminate(ctx, testcontainers.StopTimeout(0)); err != nil {
		return fmt.Errorf("cannot remove the container: %w; run `docker rm -f %s`", err, c.docker.ID)
	}
	return nil
}
