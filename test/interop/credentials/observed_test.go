//go:build documents

package credentials

import (
	"bytes"
	"cmp"
	"encoding/json"
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"sync"
	"testing"

	"go.yaml.in/yaml/v3"

	"github.com/keystone-conformance/keystone-conformance/fakeserver"
	"github.com/keystone-conformance/keystone-conformance/fixtures"
	"github.com/keystone-conformance/keystone-conformance/internal/testutil/credentialcase"
	"github.com/keystone-conformance/keystone-conformance/internal/testutil/runtest"
)

// observedCase is an input, and what the openstack command was seen to make of it. With both a login and a refusal,
// either will do.
type observedCase struct {
	credentialcase.Input `yaml:",inline"`
	Login                *grant
	Refusal              string
	NeverSent            []string `yaml:"never_sent"`
}

// grant is what a login brought, and where. It is zero for a refusal.
type grant struct{ User, Domain, Scope, Folder string }

// witness serves a fake below any one folder, and notes what it is sent and what it grants.
type witness struct {
	fake     http.Handler
	mu       sync.Mutex
	received strings.Builder
	grants   []grant
}

var inFolder = regexp.MustCompile(`^/([^/]+)(/v[23].*)$`)

func (w *witness) ServeHTTP(out http.ResponseWriter, r *http.Request) {
	var folder string
	if match := inFolder.FindStringSubmatch(r.URL.Path); match != nil {
		folder, r.URL.Path = match[1], match[2]
	}
	body, _ := io.ReadAll(r.Body)
	r.Body = io.NopCloser(bytes.NewReader(body))
	reply := httptest.NewRecorder()
	w.fake.ServeHTTP(reply, r)

	w.mu.Lock()
	defer w.mu.Unlock()
	fmt.Fprintln(&w.received, r.URL, r.Header, string(body))
	if r.Method == http.MethodPost && strings.HasSuffix(r.URL.Path, "/tokens") {
		w.grants = append(w.grants, grantIn(reply.Body.Bytes(), folder))
	}
	for name, values := range reply.Header() {
		out.Header()[name] = values
	}
	out.WriteHeader(reply.Code)
	_, _ = out.Write(reply.Body.Bytes()) // a client that has gone needs no reply
}

func grantIn(reply []byte, folder string) grant {
	type named struct {
		Name   string
		Domain struct{ Name string }
	}
	var body struct {
		Token struct {
			User, Project, Domain named
			System                struct{ All bool }
		}
		Access struct{ User named }
	}
	_ = json.Unmarshal(reply, &body) // a refusal leaves it zero
	switch token := body.Token; {
	case body.Access.User.Name != "":
		return grant{User: body.Access.User.Name, Domain: "Default"}
	case token.Project.Name != "":
		return grant{token.User.Name, token.User.Domain.Name, "project " + token.Project.Name + " in " + token.Project.Domain.Name, folder}
	case token.Domain.Name != "":
		return grant{token.User.Name, token.User.Domain.Name, "domain " + token.Domain.Name, folder}
	case token.System.All:
		return grant{token.User.Name, token.User.Domain.Name, "system", folder}
	default:
		return grant{token.User.Name, token.User.Domain.Name, "none", folder}
	}
}

// TestObservedCases reads cloud-config-cases.yaml, which is not ours to ship, from the folder in CLOUD_CONFIG_CASES_DIR.
func TestObservedCases(t *testing.T) {
	folder := os.Getenv("CLOUD_CONFIG_CASES_DIR")
	if folder == "" {
		t.Fatal("set CLOUD_CONFIG_CASES_DIR to the folder that holds cloud-config-cases.yaml")
	}
	data, err := os.ReadFile(filepath.Join(folder, "cloud-config-cases.yaml"))
	must(t, err)
	var file struct {
		World yaml.Node
		Cases []observedCase
	}
	must(t, yaml.Unmarshal(data, &file))
	if len(file.Cases) == 0 {
		t.Fatal("the file has no cases")
	}
	text, err := yaml.Marshal(&file.World)
	must(t, err)
	world, err := fixtures.Load(runtest.NewShell(t).Write("world.yaml", "%s", text))
	must(t, err)
	for _, c := range file.Cases {
		t.Run(c.Name, func(t *testing.T) { runObserved(t, world, c) })
	}
}

func runObserved(t *testing.T, world *fixtures.World, c observedCase) {
	fake, err := fakeserver.New(fakeserver.WithWorld(world))
	must(t, err)
	token, err := fake.Token("bo", "")
	must(t, err)
	server := &witness{fake: fake}
	url, replacements := serve(t, server)
	home, env := c.Write(t, append(replacements, "BO_TOKEN", token, "IDP_URL", url+"/provider")...)
	target := []string{"--url", cmp.Or(env["OS_AUTH_URL"], url)}
	if c.Cloud != "" {
		target = []string{"--os-cloud", c.Cloud}
	}
	outcome := shellIn(t, home, env).Run(append([]string{"run", "--focus", "openstack-v3.token.times"}, target...)...)

	server.mu.Lock()
	defer server.mu.Unlock()
	for _, secret := range c.NeverSent {
		if strings.Contains(server.received.String(), secret) {
			t.Errorf("%s was sent", secret)
		}
	}
	if c.Login == nil || c.Refusal != "" && len(server.grants) == 0 {
		if outcome.Exits(2); len(server.grants) > 0 || !strings.Contains(strings.ToLower(outcome.Stderr), strings.ToLower(c.Refusal)) {
			t.Errorf("got the logins %v and %q, want none and %q", server.grants, outcome.Stderr, c.Refusal)
		}
		return
	}
	outcome.Exits(0).Prints("Logged in as user " + c.Login.User + " in " + c.Login.Domain)
	if server.grants[0] != *c.Login {
		t.Errorf("the first login brought %v, want %v", server.grants[0], *c.Login)
	}
	for _, each := range server.grants {
		if each.User != c.Login.User || each.Domain != c.Login.Domain {
			t.Errorf("a login brought %v", each)
		}
	}
}
