package runtest

import (
	"encoding/json"
	"fmt"
	"io"
	"net/http"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
)

// Admin looks at a server through a client that is not the runner's.
type Admin struct {
	t              *testing.T
	root, password string
	token          *string
}

// NewAdmin logs in as the user admin of the project admin.
func NewAdmin(t *testing.T, root, password string) Admin {
	t.Helper()
	a := Admin{t: t, root: root, password: password, token: new(string)}
	a.logIn()
	return a
}

func (a Admin) logIn() {
	a.t.Helper()
	status, header, reply := a.send(http.MethodPost, "auth/tokens", fmt.Sprintf(`{"auth": {
		"identity": {"methods": ["password"], "password": {"user": {"name": "admin", "password": %q, "domain": {"id": "default"}}}},
		"scope": {"project": {"name": "admin", "domain": {"id": "default"}}}}}`, a.password))
	if status != http.StatusCreated {
		a.t.Fatalf("the admin's login: %d %s", status, reply)
	}
	*a.token = header.Get("X-Subject-Token")
}

func (a Admin) send(method, path, body string) (status int, header http.Header, reply []byte) {
	a.t.Helper()
	request, err := http.NewRequest(method, a.root+"/v3/"+path, strings.NewReader(body))
	if err != nil {
		a.t.Fatal(err)
	}
	request.Header.Set("Content-Type", "application/json")
	if path != "auth/tokens" {
		request.Header.Set("X-Auth-Token", *a.token)
	}
	response, err := http.DefaultClient.Do(request)
	if err != nil {
		a.t.Fatal(err)
	}
	defer response.Body.Close()
	if reply, err = io.ReadAll(response.Body); err != nil {
		a.t.Fatal(err)
	}
	return response.StatusCode, response.Header, reply
}

// Call sends a request to a path below /v3/ and returns the reply's body. It fails the test unless the request succeeds.
func (a Admin) Call(method, path, body string) []byte {
	a.t.Helper()
	status, _, reply := a.send(method, path, body)
	if status == http.StatusUnauthorized {
		a.logIn()
		status, _, reply = a.send(method, path, body)
	}
	if status/100 != 2 {
		a.t.Fatalf("%s %s: %d %s", method, path, status, reply)
	}
	return reply
}

// Create posts a body with one root key, and returns the new resource's id.
func (a Admin) Create(path, body string) (id string) {
	a.t.Helper()
	var created map[string]struct{ ID string }
	if err := json.Unmarshal(a.Call(http.MethodPost, path, body), &created); err != nil {
		a.t.Fatal(err)
	}
	for _, resource := range created {
		id = resource.ID
	}
	return id
}

// Put sends a PUT without a body, as a grant is.
func (a Admin) Put(path string) {
	a.t.Helper()
	a.Call(http.MethodPut, path, "")
}

// Inventory returns every resource of every kind that provisioning could touch, each as its JSON.
func (a Admin) Inventory() (all []string) {
	a.t.Helper()
	for _, collection := range []string{
		"domains", "projects", "users", "roles", "role_assignments", "role_inferences", "regions", "services", "endpoints", "credentials",
	} {
		var (
			body  map[string]json.RawMessage
			items []json.RawMessage
		)
		err := json.Unmarshal(a.Call(http.MethodGet, collection, ""), &body)
		if err == nil {
			err = json.Unmarshal(body[collection], &items)
		}
		if err != nil {
			a.t.Fatalf("listing the %s: %v", collection, err)
		}
		for _, item := range items {
			all = append(all, collection+": "+string(item))
		}
	}
	slices.Sort(all)
	return all
}

// Snapshot returns a function that fails the test unless the server is as it is now.
func (a Admin) Snapshot() (unchanged func()) {
	a.t.Helper()
	before := a.Inventory()
	return func() {
		a.t.Helper()
		if diff := cmp.Diff(before, a.Inventory()); diff != "" {
			a.t.Errorf("the server has changed (-before +after):\n%s", diff)
		}
	}
}
