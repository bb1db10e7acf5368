//go:build interop

package certify

import (
	"crypto/rand"
	"os"
	"os/exec"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/keystone-conformance/keystone-conformance/internal/testutil/dockertest"
	"github.com/keystone-conformance/keystone-conformance/internal/testutil/runtest"
	"github.com/keystone-conformance/keystone-conformance/internal/testutil/testbin"
)

// dockerfile stands for a vendor's image. Its settings come from the environment that the run gives it.
const dockerfile = `FROM scratch
COPY fake-keystone /
ENTRYPOINT ["/fake-keystone"]
`

func docker(t *testing.T, args ...string) string {
	t.Helper()
	output, err := exec.Command("docker", args...).CombinedOutput()
	if err != nil {
		t.Fatalf("docker %s: %v\n%s", args[0], err, output)
	}
	return string(output)
}

func buildImage(t *testing.T) (name string) {
	t.Helper()
	if err := dockertest.CheckLocal(); err != nil {
		t.Fatal(err)
	}
	folder := runtest.NewShell(t)
	if _, err := testbin.Build(testbin.Fake, folder.Dir); err != nil {
		t.Fatal(err)
	}
	name = "certify-test:" + rand.Text()
	folder.Write("Dockerfile", dockerfile+"LABEL certify-test=%s\n", name)
	docker(t, "build", "--quiet", "--tag", name, folder.Dir)
	t.Cleanup(func() { docker(t, "rmi", "--force", name) })
	return name
}

func TestImage(t *testing.T) {
	name := buildImage(t)
	containers := func(t *testing.T) string {
		return docker(t, "ps", "--all", "--quiet", "--filter", "label=certify-test="+name)
	}
	const token = "FAKE_KEYSTONE_CONTROL_TOKEN=the-control-token"
	args := []string{
		"run", "--image", name, "--image-port", "5050", "--fixtures", "conformance",
		"--image-env", "FAKE_KEYSTONE_LISTEN=0.0.0.0:5050", "--image-env", "FAKE_KEYSTONE_FIXTURES=conformance",
	}
	with := func(more ...string) []string { return slices.Concat(args, more) }

	for title, test := range map[string]func(*testing.T){
		"conforms": func(t *testing.T) {
			report := runtest.NewShell(t, token).Run(with("--image-env", "FAKE_KEYSTONE_CONTROL_TOKEN",
				"--control-url", "/_control", "--control-token", "the-control-token", "--strict")...).Exits(0).Report()
			if report.ContainerLog != "" || !strings.Contains(report.Target.Description, name) ||
				!strings.HasPrefix(report.Target.URL, "http://127.0.0.1:") {
				t.Errorf("target %+v, log %q", report.Target, report.ContainerLog)
			}
		},
		"fails, with its log": func(t *testing.T) {
			report := runtest.NewShell(t).Run(with("--image-env", token, "--profile", "hp-v3")...).
				Exits(1).Hides("the-control-token", "Member-pass-1").Report()
			if !strings.Contains(report.ContainerLog, "/v3/auth/tokens") {
				t.Errorf("the log is %q", report.ContainerLog)
			}
		},
		"exits at once": func(t *testing.T) {
			report := runtest.NewShell(t).Run(with("--image-env", "FAKE_KEYSTONE_DIALECT=klingon")...).
				Stops("exited with status", "the container's log is in").Report()
			if !strings.Contains(report.ContainerLog, "klingon") {
				t.Errorf("the log is %q", report.ContainerLog)
			}
		},
		"listens on another port": func(t *testing.T) {
			runtest.NewShell(t).Run(with("--image-port", "5051", "--image-ready-timeout", "3s")...).Stops("did not answer on port 5051")
		},
		"is interrupted": func(t *testing.T) {
			process := runtest.NewShell(t).Start(with("--image-port", "5051")...)
			for deadline := time.Now().Add(time.Minute); containers(t) == "" && time.Now().Before(deadline); {
				time.Sleep(50 * time.Millisecond)
			}
			process.Signal(os.Interrupt)
			process.Wait().Stops("interrupted")
		},
	} {
		t.Run(title, func(t *testing.T) {
			test(t)
			if left := containers(t); left != "" {
				t.Errorf("containers are left: %s", left)
			}
		})
	}
}
