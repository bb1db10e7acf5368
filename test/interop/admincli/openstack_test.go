//go:build interop

// Package admincli administers the fake with the openstack command.
package admincli

import (
	"encoding/json"
	"os/exec"
	"slices"
	"strings"
	"testing"

	"github.com/keystone-conformance/keystone-conformance/fakeserver"
)

type shell struct {
	t   *testing.T
	env []string
}

func shellFor(t *testing.T, url, user, password, project string) shell {
	return shell{t, []string{
		"HOME=" + t.TempDir(), "LANG=C.UTF-8", "OS_IDENTITY_API_VERSION=3", "OS_AUTH_URL=" + url + "/v3",
		"OS_USERNAME=" + user, "OS_PASSWORD=" + password, "OS_PROJECT_NAME=" + project,
		"OS_USER_DOMAIN_NAME=Default", "OS_PROJECT_DOMAIN_NAME=Default",
	}}
}

func (s shell) try(arguments string) (stdout []byte, stderr string, err error) {
	cmd := exec.CommandContext(s.t.Context(), "openstack", strings.Fields(arguments)...)
	var complaints strings.Builder
	cmd.Env, cmd.Stderr = s.env, &complaints
	stdout, err = cmd.Output()
	return stdout, complaints.String(), err
}

func (s shell) run(arguments string) []byte {
	s.t.Helper()
	stdout, stderr, err := s.try(arguments)
	if err != nil {
		s.t.Fatalf("openstack %s: %v\n%s", arguments, err, stderr)
	}
	return stdout
}

func (s shell) values(arguments string) []string {
	s.t.Helper()
	return strings.Fields(string(s.run(arguments + " -f value")))
}

func (s shell) refused(arguments, status string) {
	s.t.Helper()
	if _, stderr, err := s.try(arguments); err == nil || !strings.Contains(stderr, status) {
		s.t.Errorf("openstack %s: got %v %q, want %s", arguments, err, stderr, status)
	}
}

func TestCreateGrantAndLogIn(t *testing.T) {
	url := fakeserver.Start(t).URL
	admin, ann := shellFor(t, url, "admin", "admin", "admin"), shellFor(t, url, "ann", "secret", "orchard")

	project := admin.values("project create orchard -c id")
	user := admin.values("user create ann --password secret -c id")
	ann.refused("token issue", "HTTP 401")
	admin.run("role add --project orchard --user ann member")

	var token struct {
		Project string `json:"project_id"`
		User    string `json:"user_id"`
	}
	if err := json.Unmarshal(ann.run("token issue -f json"), &token); err != nil {
		t.Fatal(err)
	}
	if got, want := []string{token.Project, token.User}, slices.Concat(project, user); !slices.Equal(got, want) {
		t.Errorf("the token's project and user are %v, want %v", got, want)
	}
	got := admin.values("role assignment list --user ann --effective --names -c Role")
	if slices.Sort(got); !slices.Equal(got, []string{"member", "reader"}) {
		t.Errorf("ann's roles are %v, want member and reader", got)
	}
	ann.refused("project create elsewhere", "HTTP 403")
}
