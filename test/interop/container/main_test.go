//go:build interop

// Package container tests the fake's image and its testcontainers module on a Docker engine on this machine.
package container

import (
	"crypto/rand"
	"fmt"
	"os"
	"os/exec"
	"strings"
	"testing"

	"github.com/moby/moby/api/types/network"
	"github.com/testcontainers/testcontainers-go"

	"github.com/keystone-conformance/keystone-conformance/fakeserver/container"
	"github.com/keystone-conformance/keystone-conformance/internal/testutil/dockertest"
)

const checkout = "../../.."

var (
	// version makes the image differ from any other, so that removing it touches nobody else's.
	version = "test-" + strings.ToLower(rand.Text())
	image   = "fake-keystone:" + version

	fakePort = network.MustParsePort("5000/tcp")
)

func TestMain(m *testing.M) {
	dockertest.Pin()
	if err := dockertest.CheckLocal(); err != nil {
		panic(err)
	}
	mustRun("make", "-C", checkout, "image", "IMAGE_TAG="+image, "VERSION="+version)
	defer mustRun("docker", "image", "rm", image)
	m.Run()
}

func mustRun(name string, args ...string) {
	cmd := exec.Command(name, args...)
	if output, err := cmd.CombinedOutput(); err != nil {
		fmt.Fprintf(os.Stderr, "%s: %v\n%s", cmd, err, output)
		os.Exit(1)
	}
}

// tryStart removes the container when the test ends.
func tryStart(t *testing.T, options ...testcontainers.ContainerCustomizer) (*container.Container, error) {
	t.Helper()
	fake, err := container.Run(t.Context(), image, options...)
	testcontainers.CleanupContainer(t, fake)
	return fake, err
}

func start(t *testing.T, options ...testcontainers.ContainerCustomizer) *container.Container {
	t.Helper()
	fake, err := tryStart(t, options...)
	check(t, err)
	return fake
}

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}
