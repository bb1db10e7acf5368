//go:build interop

package keystone_test

import (
	"net"
	"strings"
	"testing"
	"time"

	"github.com/gophercloud/gophercloud/v2"
	"github.com/gophercloud/gophercloud/v2/openstack"
	"github.com/gophercloud/gophercloud/v2/openstack/identity/v3/tokens"

	"github.com/keystone-conformance/keystone-conformance/test/interop/keystone"
)

func TestAdminLogsInUntilTheServerIsClosed(t *testing.T) {
	const lifetime = 10 * time.Minute
	server := keystone.Start(t, keystone.WithTokenLifetime(lifetime))

	client, err := openstack.AuthenticatedClient(t.Context(), gophercloud.AuthOptions{
		IdentityEndpoint: server.AuthURL(),
		Username:         keystone.AdminUser,
		Password:         server.AdminPassword,
		DomainID:         keystone.DomainID,
		TenantName:       keystone.AdminProject,
	})
	if err != nil {
		t.Fatal(err)
	}
	var token struct {
		IssuedAt  time.Time `json:"issued_at"`
		ExpiresAt time.Time `json:"expires_at"`
	}
	if err := client.GetAuthResult().(tokens.CreateResult).ExtractInto(&token); err != nil {
		t.Fatal(err)
	}
	if got := token.ExpiresAt.Sub(token.IssuedAt); (got - lifetime).Abs() > time.Second {
		t.Errorf("the token lasts %s, want %s", got, lifetime)
	}

	if err := server.Close(); err != nil {
		t.Fatal(err)
	}
	// The workers die a moment after the master that Close waits for.
	for deadline := time.Now().Add(time.Minute); listening(server.URL); time.Sleep(10 * time.Millisecond) {
		if time.Now().After(deadline) {
			t.Fatal("a worker outlived Close")
		}
	}
}

func listening(url string) bool {
	connection, err := net.Dial("tcp", strings.TrimPrefix(url, "http://"))
	if err == nil {
		connection.Close()
	}
	return err == nil
}

func TestFailedStartShowsKeystonesOutput(t *testing.T) {
	_, err := keystone.Launch(t.Context(), keystone.WithConfig("[database]\nconnection = nonsense://"))
	if err == nil || !strings.Contains(err.Error(), "db_sync failed") {
		t.Errorf("got %v, want an error that names db_sync", err)
	}
}
