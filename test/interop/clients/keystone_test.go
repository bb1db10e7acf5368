//go:build interop

package clients

import (
	"context"
	"crypto/rand"
	"fmt"
	"net/http"
	"os"
	"testing"
	"time"

	"github.com/gophercloud/gophercloud/v2"
	"github.com/gophercloud/gophercloud/v2/openstack"
	"github.com/gophercloud/gophercloud/v2/openstack/identity/v3/applicationcredentials"
	"github.com/gophercloud/gophercloud/v2/openstack/identity/v3/credentials"
	"github.com/gophercloud/gophercloud/v2/openstack/identity/v3/endpoints"
	"github.com/gophercloud/gophercloud/v2/openstack/identity/v3/projects"
	"github.com/gophercloud/gophercloud/v2/openstack/identity/v3/roles"
	"github.com/gophercloud/gophercloud/v2/openstack/identity/v3/services"
	"github.com/gophercloud/gophercloud/v2/openstack/identity/v3/users"

	"github.com/keystone-conformance/keystone-conformance/test/interop/keystone"
)

// TestMain starts one Keystone for all cases, which therefore do not run in parallel.
func TestMain(m *testing.M) {
	running, err := keystone.Launch(context.Background())
	if err != nil {
		fmt.Fprintln(os.Stderr, err)
		os.Exit(1)
	}
	defer running.Close()

	k := &realKeystone{cloud: cloud{url: running.URL, adminPassword: running.AdminPassword}}
	k.store = startObjectStore(k.validateV3, k.revoke)
	defer k.store.close()
	k.expiredToken = k.outliveToken

	v3Servers = append(v3Servers, server{"keystone", k.open})
	m.Run()
}

type realKeystone struct {
	cloud
	userID string
	// owner is logged in as the user, since nobody else may create the user's application credentials.
	owner     *gophercloud.ServiceClient
	populated bool
}

func (k *realKeystone) open(t *testing.T) *cloud {
	if !k.populated {
		k.populate(t)
		k.populated = true
	}
	return &k.cloud
}

// populate creates what cloud.world gives a fake.
func (k *realKeystone) populate(t *testing.T) {
	ctx := t.Context()
	admin := identityClient(t, logIn(t, k.passwordLogin(keystone.AdminUser, k.adminPassword, keystone.AdminProject)))

	check(t, roles.Create(ctx, admin, roles.CreateOpts{Name: "service"}).Err)
	createAccount(t, admin, serviceUser, servicePassword, serviceProject, "service")
	k.userID, k.projectID = createAccount(t, admin, userName, password, projectName, "member")
	k.serviceToken = logIn(t, k.passwordLogin(serviceUser, servicePassword, serviceProject)).Token()
	k.owner = identityClient(t, logIn(t, k.passwordLogin(userName, password, projectName)))
	var err error
	k.applicationID, err = k.createApplicationCredential(ctx, nil)
	check(t, err)
	check(t, credentials.Create(ctx, admin, credentials.CreateOpts{
		Type: "ec2", UserID: k.userID, ProjectID: k.projectID,
		Blob: fmt.Sprintf(`{"access": %q, "secret": %q}`, accessKey, secretKey),
	}).Err)

	service, err := services.Create(ctx, admin, services.CreateOpts{Type: "object-store"}).Extract()
	check(t, err)
	check(t, endpoints.Create(ctx, admin, endpoints.CreateOpts{
		ServiceID: service.ID, Region: region, Availability: gophercloud.AvailabilityPublic,
		URL: k.store.url + accountPath + "%(project_id)s",
	}).Err)
}

func createAccount(t *testing.T, admin *gophercloud.ServiceClient, name, password, projectName, role string) (userID, projectID string) {
	ctx := t.Context()
	project, err := projects.Create(ctx, admin, projects.CreateOpts{Name: projectName}).Extract()
	check(t, err)
	user, err := users.Create(ctx, admin, users.CreateOpts{Name: name, Password: password}).Extract()
	check(t, err)
	pages, err := roles.List(admin, roles.ListOpts{Name: role}).AllPages(ctx)
	check(t, err)
	found, err := roles.ExtractRoles(pages)
	check(t, err)
	check(t, roles.Assign(ctx, admin, found[0].ID, roles.AssignOpts{UserID: user.ID, ProjectID: project.ID}).Err)
	return user.ID, project.ID
}

func (k *realKeystone) createApplicationCredential(ctx context.Context, expires *time.Time) (id string, err error) {
	options := applicationcredentials.CreateOpts{Name: rand.Text(), Secret: applicationSecret, ExpiresAt: expires}
	created, err := applicationcredentials.Create(ctx, k.owner, k.userID, options).Extract()
	if err != nil {
		return "", err
	}
	return created.ID, nil
}

// outliveToken gets a short-lived token from an application credential, whose expiry caps that of its tokens. A short
// lifetime for all tokens would have clients log in before every request.
func (k *realKeystone) outliveToken(t *testing.T) string {
	for life := 2 * time.Second; ; life *= 2 {
		end := time.Now().UTC().Truncate(time.Second).Add(life)
		token, err := k.tokenUntil(t.Context(), end)
		if err != nil && time.Now().After(end) && life < time.Minute {
			continue // the machine was too slow for so short a life
		}
		check(t, err)
		time.Sleep(time.Until(end))
		return token
	}
}

func (k *realKeystone) tokenUntil(ctx context.Context, end time.Time) (string, error) {
	id, err := k.createApplicationCredential(ctx, &end)
	if err != nil {
		return "", err
	}
	provider, err := openstack.AuthenticatedClient(ctx, k.applicationLogin(id))
	if err != nil {
		return "", err
	}
	return provider.Token(), nil
}

// revoke stands in for expiry where Keystone's cannot be hastened. A client meets the same 401 either way.
func (c *cloud) revoke(token string) error {
	answer, err := send(http.MethodDelete, c.v3()+"/auth/tokens", http.Header{"X-Auth-Token": {token}, "X-Subject-Token": {token}}, nil)
	if err == nil && answer.status != http.StatusNoContent {
		return fmt.Errorf("revoking answered %d: %s", answer.status, answer.body)
	}
	return err
}
