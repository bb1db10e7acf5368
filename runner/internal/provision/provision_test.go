package provision

import (
	"encoding/json"
	"errors"
	"net/http"
	"slices"
	"strings"
	"testing"

	"github.com/keystone-conformance/keystone-conformance/fakeserver"
	"github.com/keystone-conformance/keystone-conformance/fixtures"
	"github.com/keystone-conformance/keystone-conformance/internal/testutil/runtest"
	"github.com/keystone-conformance/keystone-conformance/runner/internal/account"
	"github.com/keystone-conformance/keystone-conformance/runner/internal/admin"
	"github.com/keystone-conformance/keystone-conformance/runner/internal/login"
	"github.com/keystone-conformance/keystone-conformance/runner/internal/rest"
	"github.com/keystone-conformance/keystone-conformance/specs/redact"
)

const (
	publishedSeed = "ABCDEFGHIJKLMNOPQRSTUVWXYZ234567"
	treeWorld     = `
version: 1
projects:
  - {name: conformance-leaf, parent: conformance-middle}
  - {name: conformance-middle, parent: conformance-top}
  - {name: conformance-top}
  - {name: conformance-shut, enabled: false}
  - {name: conformance-below-shut, parent: conformance-shut, enabled: false}
roles: [{name: conformance-heir}]
users:
  - {name: conformance-plain, password: one}
  - name: conformance-careful
    password: two
    totp_secrets: [` + publishedSeed + `]
    multi_factor_rules: [[password, totp]]
    application_credentials: [{name: conformance-job, secret: three, project: conformance-top}]
    roles: [{role: conformance-heir, project: conformance-top}]
groups:
  - name: conformance-team
    members: [conformance-plain]
    roles: [{role: conformance-heir, project: conformance-top, inherited: true}]
`
)

func TestGroupsParentsAndSecondFactorsAreCreatedAndRemoved(t *testing.T) {
	world, err := fixtures.Parse("tree", []byte(treeWorld))
	if err != nil {
		t.Fatal(err)
	}
	secrets, url := new(redact.Redactor), fakeserver.Start(t).URL
	server := login.Server{Client: rest.Client{Transport: http.DefaultTransport, Secrets: secrets}, Root: url}
	observer := runtest.NewAdmin(t, url, "admin")
	defer observer.Snapshot()()
	operator := account.Of(fixtures.User{Name: "admin", Password: "admin", Domain: fixtures.DefaultDomain})
	operator.System = true
	provisioner := New(world, admin.NewSession(server, url, operator), secrets)
	if err := provisioner.Create(t.Context()); err != nil || len(provisioner.LeftOut()) > 0 {
		t.Fatalf("error %v, and left out %v", err, provisioner.LeftOut())
	}
	logIn := func(user fixtures.User, project fixtures.ID) error {
		_, err := server.LoginAny(t.Context(), login.V3, login.Namings(world, user, project))
		return err
	}
	plain, careful, leaf, top := world.Users[0], world.Users[1], world.Projects[0], world.Projects[2]

	if err := logIn(plain, leaf.ID); err != nil {
		t.Errorf("the group's role does not reach the leaf: %v", err)
	}
	if failure, ok := errors.AsType[*login.Failure](logIn(plain, top.ID)); !ok || !failure.Refused() {
		t.Errorf("an inherited role opens the project that it is granted on: %v", failure)
	}
	if shut, err := provisioner.session.Get(t.Context(), admin.Project, world.Projects[3].ID); !shut.Disabled {
		t.Errorf("the parent is not disabled: %v", err)
	}
	if err := logIn(careful, ""); err == nil || !strings.Contains(err.Error(), "needs another factor") {
		t.Errorf("the password alone gives %v", err)
	}
	var held struct{ Credentials []struct{ Type, Blob string } }
	_ = json.Unmarshal(observer.Call(http.MethodGet, "credentials?user_id="+string(careful.ID), ""), &held)
	seed := string(careful.TOTPSecrets[0])
	if seed == publishedSeed || !slices.Contains(held.Credentials, struct{ Type, Blob string }{"totp", seed}) {
		t.Errorf("the world's seed is %s, and the server holds %v", seed, held.Credentials)
	}

	if err := provisioner.Remove(t.Context()); err != nil {
		t.Error(err)
	}
}
