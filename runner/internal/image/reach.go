package image

import (
	"context"
	"fmt"
	"net/http"
	"net/netip"
	"os"
	"strings"
	"time"

	"github.com/moby/moby/api/types/container"
	"github.com/moby/moby/api/types/network"
	"github.com/testcontainers/testcontainers-go"

	"github.com/keystone-conformance/keystone-conformance/runner/internal/transport"
)

const (
	hostVariable = "TESTCONTAINERS_HOST_OVERRIDE"
	loopback     = "127.0.0.1"
	pollPause    = 100 * time.Millisecond
)

// publishing keeps the port of a local engine's container on loopback, since the server may hold published passwords.
// It also pins the host: inside a container, testcontainers would guess one from the routing table, and credentials
// must not go to a guess.
func publishing(ctx context.Context, port network.Port) (testcontainers.CustomizeRequestOption, error) {
	client, err := testcontainers.NewDockerClientWithOpts(ctx)
	if err != nil {
		return nil, err
	}
	defer client.Close()
	if os.Getenv(hostVariable) == "" && strings.HasPrefix(client.DaemonHost(), "unix:") {
		err = os.Setenv(hostVariable, loopback)
	}
	return testcontainers.WithHostConfigModifier(func(host *container.HostConfig) {
		if os.Getenv(hostVariable) == loopback {
			host.PortBindings = network.PortMap{port: {{HostIP: netip.MustParseAddr(loopback)}}}
		}
	}), err
}

// awaitReady polls by itself, since the wait strategy of testcontainers follows redirects and gives a reply only a
// second.
func (c *Container) awaitReady(ctx context.Context, port network.Port, options Options) error {
	ctx, cancel := context.WithTimeout(ctx, options.ReadyTimeout)
	defer cancel()
	prober := transport.New(transport.Options{Timeout: options.ReadyTimeout})
	for transport.Sleep(ctx, pollPause) == nil {
		if state, err := c.docker.State(ctx); err == nil && !state.Running {
			return fmt.Errorf("the image %s exited with status %d before it was ready; check --image-env", options.Name, state.ExitCode)
		}
		endpoint, err := c.docker.PortEndpoint(ctx, port.String(), "http")
		if err == nil && answers(ctx, prober, endpoint+options.Path+options.ReadyPath) {
			c.URL = endpoint + options.Path
			return nil
		}
	}
	return fmt.Errorf("the image %s did not answer on port %d within %s; check --image-port and that it listens on 0.0.0.0, "+
		"and set %s if Docker publishes ports on another host", options.Name, options.Port, options.ReadyTimeout, hostVariable)
}

func answers(ctx context.Context, prober http.RoundTripper, url string) bool {
	request, err := http.NewRequestWithContext(ctx, http.MethodGet, url, nil)
	if err != nil {
		return false
	}
	response, err := prober.RoundTrip(request)
	if err != nil {
		return false
	}
	response.Body.Close()
	return response.StatusCode < http.StatusInternalServerError
}
