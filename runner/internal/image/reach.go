package image

import (
	"context"
	"fmt"
	"net/http"
	"os"
	"time"

	"github.com/moby/moby/api/types/network"
	"github.com/testcontainers/testcontainers-go"

	"github.com/keystone-conformance/keystone-conformance/internal/dockerhost"
	"github.com/keystone-conformance/keystone-conformance/runner/internal/transport"
)

const pollPause = 100 * time.Millisecond

// publishing also pins the host of a local engine, so that credentials cannot go to a guess of testcontainers.
func publishing(ctx context.Context, port network.Port) (testcontainers.CustomizeRequestOption, error) {
	local, err := dockerhost.IsLocal(ctx)
	if err != nil || !local {
		return testcontainers.WithExposedPorts(), err
	}
	return dockerhost.PublishOnLoopback(port), os.Setenv(dockerhost.Variable, dockerhost.Loopback)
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
		"and set %s if Docker publishes ports on another host", options.Name, options.Port, options.ReadyTimeout, dockerhost.Variable)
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
