package main

import (
	"bytes"
	"fmt"
	"net/http"
	neturl "net/url"
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"testing"

	"github.com/keystone-conformance/keystone-conformance/fakeserver"
	"github.com/keystone-conformance/keystone-conformance/fixtures"
	"github.com/keystone-conformance/keystone-conformance/internal/testutil/runtest"
	"github.com/keystone-conformance/keystone-conformance/reports"
)

func TestInitWritesATargetThatRuns(t *testing.T) {
	t.Parallel()
	shell := runtest.NewShell(t, "LAB_PASSWORD="+memberPassword)
	shell.Run("init").Exits(0).Prints("--target target.yaml")
	edited := strings.Replace(shell.Read("target.yaml"), "\nurl: http://127.0.0.1:5000", "\nurl: "+serve(t, loadedFake(t)), 1) + `
vendor: Example Corp
product_version: 4.10
profiles: [openstack-v2]
token_lifetime: 1h
control: {url: /_control}
account: {username: conformance-member, password_env: LAB_PASSWORD, project_name: conformance-alpha}
`
	shell.Write("target.yaml", "%s", edited)
	shell.Run("init").Refuses("target.yaml exists")
	equal(t, "the file after a second init", shell.Read("target.yaml"), edited)

	report := shell.Run("run", "--target", "target.yaml", "--profile", "openstack-v3", "--product", "Gate").Exits(0).Hides(memberPassword).Report()
	equal(t, "verdicts", report.Verdicts(), map[reports.Profile]reports.Verdict{reports.OpenStackV3: reports.Incomplete})
	equal(t, "names", []string{report.Target.Vendor, report.Target.Product, report.Target.ProductVersion}, []string{"Example Corp", "Gate", "4.10"})
	equal(t, "lifetime", report.Setting("token lifetime"), "1h0m0s (declared)")

	runtest.NewShell(t).Run("run", "--target", filepath.Join(shell.Dir, "target.yaml")).Refuses("account.password_env", "not set")
	shell.Write("typos.yaml", "ulr: x\ntimeout: soon")
	equal(t, "lines for two mistakes", strings.Count(shell.Run("run", "--target", "typos.yaml").Exits(2).Stderr, "\n"), 2)
	shell.Write("empty.yaml", "fixtures: conformance")
	shell.Run("run", "--target", "empty.yaml").Refuses("no server is named")
}

// relay stands for a vendor's script. It leaves a request in a folder, and waits until the test has dealt with it.
const relay = `#!/bin/sh
printf '%%s\n' "$@" "$CONTROL_SECONDS$CONTROL_KIND $CONTROL_ID $CONTROL_ENABLED" > "$1/request"
read -r _ < "$1/done"
`

// relayTo carries out each request of the relay script on the fake's control routes.
func relayTo(t *testing.T, fake http.Handler) (folder string) {
	t.Helper()
	folder = t.TempDir()
	pipes := map[string]*os.File{}
	for _, name := range []string{"request", "done"} {
		path := filepath.Join(folder, name)
		err := syscall.Mkfifo(path, 0o600)
		if err == nil {
			pipes[name], err = os.OpenFile(path, os.O_RDWR, 0)
		}
		if err != nil {
			t.Fatal(err)
		}
		t.Cleanup(func() { pipes[name].Close() })
	}
	url := serve(t, fake) + "/_control"
	go func() {
		for buffer := make([]byte, 4096); ; {
			n, err := pipes["request"].Read(buffer)
			if err != nil {
				return
			}
			obey(t, url, strings.Split(strings.TrimSpace(string(buffer[:n])), "\n")[1:])
			fmt.Fprintln(pipes["done"])
		}
	}()
	return folder
}

func obey(t *testing.T, url string, lines []string) {
	args, env := lines[:len(lines)-1], lines[len(lines)-1]
	equal(t, "the command's environment", env, strings.Join(args, " "))
	method, path, body := http.MethodPost, "/clock", `{"advance": "`+args[0]+`s"}`
	if len(args) == 3 {
		method, path, body = http.MethodPatch, "/"+args[0]+"s/"+neturl.PathEscape(args[1]), `{"enabled": `+args[2]+`}`
	}
	request, _ := http.NewRequest(method, url+path, strings.NewReader(body))
	request.Header.Set("Content-Type", "application/json")
	response, err := http.DefaultClient.Do(request)
	if err != nil {
		t.Error(err)
		return
	}
	defer response.Body.Close()
	equal(t, "class of the control's status", response.StatusCode/100, 2)
}

func TestControlCommands(t *testing.T) {
	t.Parallel()
	shell := runtest.NewShell(t)
	// A shell line would fall apart on this id.
	world, err := fixtures.Load(shell.Write("lab/world.yaml", "%s", bytes.Replace(fixtures.ConformanceFile(), []byte(`"9009"`), []byte(`"a b;$(exit 1)'"`), 1)))
	if err != nil {
		t.Fatal(err)
	}
	fake := newFake(t, fakeserver.WithWorld(world))
	shell.Write("lab/relay.sh", relay)
	shell.Write("lab/target.yaml", `url: %s
fixtures: world.yaml
profiles: [openstack-v3]
control:
  clock_command: [./relay.sh, %[2]q]
  enable_command: [./relay.sh, %[2]q]
`, serve(t, fake), relayTo(t, fake))
	report := shell.Run("run", "--target", "lab/target.yaml", "--strict").Exits(0).Report()
	equal(t, "controls", []string{report.Setting("time passes"), report.Setting("disabling")}, []string{"by a command", "by a command"})
}

func TestABrokenControlStopsTheRunAtItsStart(t *testing.T) {
	t.Parallel()
	shell := runtest.NewShell(t)
	url := serve(t, intercept(loadedFake(t), func(e exchange) bool {
		return strings.HasPrefix(e.URL.Path, "/_control") && e.Request.Header.Get("Authorization") != "Bearer open-sesame" &&
			e.answer(http.StatusUnauthorized, "")
	}))
	args := []string{"run", "--url", url, "--fixtures", "conformance", "--focus", oneCheck}
	shell.Write("fails.sh", "#!/bin/sh\necho starting; echo no database for %s >&2; exit 3", memberPassword)
	shell.Write("hangs.sh", "#!/bin/sh\nexec sleep 600")
	for want, flags := range map[string][]string{
		"check --control-token":                 {"--control-url", "/_control"},
		"check --control-url":                   {"--control-url", "/control"},
		"connection refused":                    {"--control-url", closedPort(t)},
		"no such file":                          {"--clock-command", "./missing.sh"},
		`saying "no database for <password-1>"`: {"--enable-command", "./fails.sh"},
		"did not end within 2s":                 {"--clock-command", "./hangs.sh", "--timeout", "2s"},
	} {
		shell.Run(append(args, flags...)...).Refuses(want)
	}
	args = append(args, "--control-url", "/_control")
	shell.Run(append(args, "--control-token", "open-sesame")...).Exits(0).Hides("open-sesame")
	runtest.NewShell(t, "KEYSTONE_CONFORMANCE_CONTROL_TOKEN=open-sesame").Run(args...).Exits(0)
}

func TestAControlRouteMayBeLeftOut(t *testing.T) {
	t.Parallel()
	url := serve(t, intercept(loadedFake(t), func(e exchange) bool {
		return e.Method == http.MethodPatch && strings.HasPrefix(e.URL.Path, "/_control") && e.answer(http.StatusNotImplemented, "")
	}))
	report := runtest.NewShell(t).Run("run", "--url", url, "--fixtures", "conformance", "--focus", oneCheck, "--control-url", "/_control").Exits(0).Report()
	equal(t, "controls", []string{report.Setting("time passes"), report.Setting("disabling")}, []string{"by the control URL", "by the admin API"})
}

func TestARunRepairsWhatAKilledOneLeftDisabled(t *testing.T) {
	t.Parallel()
	url := serve(t, loadedFake(t))
	for _, entity := range [][]string{{"user", "9009", "false"}, {"project", "8005", "false"}, {"domain", "7004", "false"}} {
		obey(t, url+"/_control", append(entity, strings.Join(entity, " ")))
	}
	runtest.NewShell(t).Run("run", "--url", url, "--fixtures", "conformance", "--control-url", "/_control", "--profile", "openstack-v3", "--strict").Exits(0)
}
