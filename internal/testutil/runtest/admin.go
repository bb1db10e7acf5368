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
	t                    *testing.T
	root, name, password string
	token                *string
}

// NewAdmin logs in as the user admin of the project admin.
func NewAdmin(t *testing.T, root, password string) Admin {
	t.Helper()
	return NewAdminAs(t, root, "admin", password)
}

// NewAdminAs logs in as the user of that name, to the project of the same name.
func NewAdminAs(t *testing.T, root, name, password string) Admin {
	t.Helper()
	a := Admin{t: t, root: root, name: name, password: password, token: new(string)}
	a.logIn()
	return a
}

func (a Admin) logIn() {
	a.t.Helper()
	status, header, reply := a.send(http.MethodPost, "auth/tokens", fmt.Sprintf(`{"auth": {
		"identity": {"methods": ["password"], "password": {"user": {"name": %q, "password": %q, "domain": {"id": "default"}}}},
		"scope": {"project": {"name": %[1]q, "domain": {"id": "default"}}}}}`, a.name, a.password))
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

// list fails the test if the server cuts the list short, which could hide what was left behind.
func list[Item any](a Admin, collection, query string) (items []Item) {
	a.t.Helper()
	var body map[string]json.RawMessage
	err := json.Unmarshal(a.Call(http.MethodGet, collection+query, ""), &body)
	if err == nil {
		err = json.Unmarshal(body[collection], &items)
	}
	if err != nil || string(body["truncated"]) == "true" {
		a.t.Fatalf("listing the %s: error %v, truncated %s", collection, err, body["truncated"])
	}
	return items
}

// ID returns the id of the one resource of that name.
func (a Admin) ID(collection, name string) string {
	a.t.Helper()
	found := list[struct{ ID string }](a, collection, "?name="+name)
	if len(found) != 1 {
		a.t.Fatalf("%d %s are named %s", len(found), collection, name)
	}
	return found[0].ID
}

// Inventory returns every resource of every kind that a run could touch, each as its JSON.
func (a Admin) Inventory() (all []string) {
	a.t.Helper()
	add := func(collection, query string) {
		a.t.Helper()
		for _, item := range list[json.RawMessage](a, collection, query) {
			all = append(all, collection+": "+string(item))
		}
	}
	for _, collection := range []string{
		"domains", "projects", "users", "groups", "roles", "role_assignments", "role_inferences", "regions", "services", "endpoints",
		"credentials",
	} {
		add(collection, "")
	}
	add("roles", "?domain_id=default")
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
