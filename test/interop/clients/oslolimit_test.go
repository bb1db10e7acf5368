//go:build interop

package clients

import (
	"fmt"
	"os"
	"path/filepath"
	"testing"

	"github.com/gophercloud/gophercloud/v2"
	"github.com/gophercloud/gophercloud/v2/openstack/identity/v3/endpoints"
	"github.com/gophercloud/gophercloud/v2/openstack/identity/v3/limits"
	"github.com/gophercloud/gophercloud/v2/openstack/identity/v3/registeredlimits"
)

const osloLimitConfig = `[oslo_limit]
auth_type = password
auth_url = %s
username = admin
user_domain_name = Default
password = %s
system_scope = all
endpoint_id = %s
`

func TestOsloLimit(t *testing.T) {
	on(t, v3Servers, "reads and enforces limits", func(t *testing.T, c *cloud) {
		admin := identityClient(t, logIn(t, c.passwordLogin("admin", c.adminPassword, "admin")))
		pages, err := endpoints.List(admin, endpoints.ListOpts{Availability: gophercloud.AvailabilityPublic}).AllPages(t.Context())
		check(t, err)
		found, err := endpoints.ExtractEndpoints(pages)
		check(t, err)
		endpoint := found[0]
		check(t, registeredlimits.BatchCreate(t.Context(), admin, registeredlimits.BatchCreateOpts{
			{ServiceID: endpoint.ServiceID, RegionID: region, ResourceName: "albums", DefaultLimit: 10},
			{ServiceID: endpoint.ServiceID, RegionID: region, ResourceName: "prints", DefaultLimit: 20},
		}).Err)
		check(t, limits.BatchCreate(t.Context(), admin, limits.BatchCreateOpts{
			{ServiceID: endpoint.ServiceID, RegionID: region, ResourceName: "prints", ProjectID: c.projectID, ResourceLimit: 3},
		}).Err)

		config := filepath.Join(t.TempDir(), "service.conf")
		check(t, os.WriteFile(config, fmt.Appendf(nil, osloLimitConfig, c.v3(), c.adminPassword, endpoint.ID), 0o600))
		got := run(t, nil, python, "testdata/limits.py", config, c.projectID, "albums", "prints", "unregistered")
		if want := "albums 10 allowed\nprints 3 refused\nunregistered 0 refused\n"; got != want {
			t.Errorf("got:\n%swant:\n%s", got, want)
		}
	})
}
