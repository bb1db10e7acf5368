package ownclient

import (
	"testing"

	"github.com/gophercloud/gophercloud/v2/openstack"

	"github.com/keystone-conformance/keystone-conformance/fakeserver"
)

func TestItsOwnClientLogsIn(t *testing.T) {
	variables, err := fakeserver.Start(t).Env("demo", "")
	if err != nil {
		t.Fatal(err)
	}
	for name, value := range variables {
		t.Setenv(name, value)
	}
	options, err := openstack.AuthOptionsFromEnv()
	if err != nil {
		t.Fatal(err)
	}
	if _, err := openstack.AuthenticatedClient(t.Context(), options); err != nil {
		t.Fatal(err)
	}
}
