package wire

import (
	"testing"

	"github.com/gophercloud/gophercloud/v2"
	"github.com/gophercloud/gophercloud/v2/openstack"

	"github.com/keystone-conformance/keystone-conformance/fakeserver"
)

// docs/test-double.md shows this test.
func TestClientLogsInAgain(t *testing.T) {
	keystone := fakeserver.Start(t)
	client, err := openstack.AuthenticatedClient(t.Context(), gophercloud.AuthOptions{
		IdentityEndpoint: keystone.URL + "/v3", AllowReauth: true,
		Username: "demo", Password: "demo", DomainID: "default", TenantName: "demo",
	})
	if err != nil {
		t.Fatal(err)
	}
	keystone.ExpireAll()
	response, err := client.Request(t.Context(), "GET", keystone.URL+"/v3/auth/projects", &gophercloud.RequestOpts{})
	if err != nil {
		t.Fatal(err)
	}
	response.Body.Close()
	if logins := keystone.Count("POST /v3/auth/tokens", "demo"); logins != 2 {
		t.Errorf("logged in %d times, want 2", logins)
	}
}
