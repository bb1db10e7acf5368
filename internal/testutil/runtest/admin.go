package runtest

import (
	"encoding/json"
	"slices"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/gophercloud/gophercloud/v2"
	"github.com/gophercloud/gophercloud/v2/openstack"
)

// Admin looks at a server through a client that is not the runner's.
type Admin struct {
	t      *testing.T
	client *gophercloud.ServiceClient
}

// NewAdmin logs in as the user admin of the project admin.
func NewAdmin(t *testing.T, root, password string) Admin {
	t.Helper()
	provider, err := openstack.AuthenticatedClient(t.Context(), gophercloud.AuthOptions{
		IdentityEndpoint: root + "/v3", Username: "admin", Password: password, TenantName: "admin", DomainID: "default", AllowReauth: true,
	})
	if err != nil {
		t.Fatal(err)
	}
	return Admin{t, &gophercloud.ServiceClient{ProviderClient: provider, Endpoint: root + "/v3/"}}
}

// Create posts a body with one root key, and returns the new resource's id.
func (a Admin) Create(path, body string) (id string) {
	a.t.Helper()
	var created map[string]struct{ ID string }
	if _, err := a.client.Post(a.t.Context(), a.client.ServiceURL(path), json.RawMessage(body), &created, nil); err != nil {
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
	options := &gophercloud.RequestOpts{OkCodes: []int{204}}
	if _, err := a.client.Put(a.t.Context(), a.client.ServiceURL(path), nil, nil, options); err != nil {
		a.t.Fatal(err)
	}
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
		_, err := a.client.Get(a.t.Context(), a.client.ServiceURL(collection), &body, nil)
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
