//go:build interop

package container

import (
	"crypto/tls"
	"crypto/x509"
	"io"
	"net/http"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/testcontainers/testcontainers-go"
	"github.com/testcontainers/testcontainers-go/wait"

	"github.com/keystone-conformance/keystone-conformance/internal/dockerhost"
	"github.com/keystone-conformance/keystone-conformance/internal/testutil/testbin"
	"github.com/keystone-conformance/keystone-conformance/reports"
)

func TestImageIsHealthyWithoutRootOrAShell(t *testing.T) {
	fake := start(t, testcontainers.WithWaitStrategy(wait.ForHealthCheck()))

	processes, err := exec.Command("docker", "top", fake.GetContainerID(), "-o", "uid,pid").Output()
	check(t, err)
	if fields := strings.Fields(string(processes)); len(fields) < 4 || fields[2] == "0" {
		t.Errorf("want a process that is not root's, got:\n%s", processes)
	}
	if shell, err := fake.CopyFileFromContainer(t.Context(), "/bin/sh"); err == nil {
		shell.Close()
		t.Error("the image has a shell")
	}

	check(t, fake.Stop(t.Context(), new(time.Minute)))
	state, err := fake.State(t.Context())
	check(t, err)
	if state.ExitCode != 0 {
		t.Errorf("docker stop ended the fake with status %d", state.ExitCode)
	}
}

func TestImageKnowsItsVersion(t *testing.T) {
	output, err := exec.Command("docker", "run", "--rm", "--network=none", image, "--version").Output()
	check(t, err)
	if !strings.Contains(string(output), version) {
		t.Errorf("--version printed %q, want %s", output, version)
	}
}

func TestImageServesTLSWithACertificateToCopyOut(t *testing.T) {
	const saved = "/tmp/ca.pem"
	fake, err := testcontainers.Run(t.Context(), image, testcontainers.WithWaitStrategy(wait.ForHealthCheck()),
		testcontainers.WithExposedPorts("5000/tcp"), dockerhost.PublishOnLoopback(fakePort),
		testcontainers.WithEnv(map[string]string{"FAKE_KEYSTONE_TLS": "true", "FAKE_KEYSTONE_TLS_CA_OUT": saved}))
	testcontainers.CleanupContainer(t, fake)
	check(t, err)

	file, err := fake.CopyFileFromContainer(t.Context(), saved)
	check(t, err)
	defer file.Close()
	certificate, err := io.ReadAll(file)
	check(t, err)
	trusted := x509.NewCertPool()
	trusted.AppendCertsFromPEM(certificate)
	root, err := fake.PortEndpoint(t.Context(), "5000/tcp", "https")
	check(t, err)
	checkSelfLink(t, &http.Client{Transport: &http.Transport{TLSClientConfig: &tls.Config{RootCAs: trusted}}}, root+"/v3")
}

func TestImageConforms(t *testing.T) {
	dir := t.TempDir()
	runner, err := testbin.Build(testbin.Runner, dir)
	check(t, err)
	target := filepath.Join(checkout, "fakeserver/container/target.yaml")

	for dialect, profile := range map[string]reports.Profile{"openstack": reports.OpenStackV3, "hp": reports.HPV2} {
		t.Run(dialect, func(t *testing.T) {
			original, err := os.ReadFile(target)
			check(t, err)
			edited := filepath.Join(dir, dialect+".yaml")
			text := strings.Replace(string(original), "  env:\n", "  env:\n    - FAKE_KEYSTONE_DIALECT="+dialect+"\n", 1)
			check(t, os.WriteFile(edited, []byte(text), 0o600))

			output, err := exec.Command(runner, "run", "--target", edited, "--image", image, "--strict", "--report-dir", dir).CombinedOutput()
			if err != nil || !strings.Contains(string(output), string(profile)) {
				t.Errorf("want %s to conform, got %v\n%s", profile, err, output)
			}
		})
	}
}
