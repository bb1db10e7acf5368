package clients

import (
	"testing"

	"github.com/ncw/swift/v2"
)

func TestNcwSwift(t *testing.T) {
	on(t, v1Servers, "version 1", func(t *testing.T, c *cloud) {
		checkConnection(t, c, &swift.Connection{AuthVersion: 1, AuthUrl: c.url + "/auth/v1.0", UserName: c.swiftV1User(), ApiKey: password})
	})
	on(t, v2Servers, "version 2", func(t *testing.T, c *cloud) {
		checkConnection(t, c, &swift.Connection{
			AuthVersion: 2, AuthUrl: c.v2(), UserName: userName, ApiKey: password, Tenant: projectName, Region: region,
		})
	})
	on(t, v3Servers, "version 3", func(t *testing.T, c *cloud) {
		checkConnection(t, c, &swift.Connection{
			AuthVersion: 3, AuthUrl: c.v3(), UserName: userName, ApiKey: password, Domain: domainName, Tenant: projectName,
			Region: region,
		})
	})
	on(t, v3Servers, "version 3, application credential", func(t *testing.T, c *cloud) {
		checkConnection(t, c, &swift.Connection{
			AuthVersion: 3, AuthUrl: c.v3(), ApplicationCredentialId: c.applicationID, ApplicationCredentialSecret: applicationSecret,
		})
	})
}

func checkConnection(t *testing.T, c *cloud, connection *swift.Connection) {
	t.Helper()
	c.store.checkLogsInAgain(t, func() (names []string, err error) {
		listed, err := connection.Containers(t.Context(), nil)
		for _, container := range listed {
			names = append(names, container.Name)
		}
		return names, err
	})
	if connection.StorageUrl != c.storageURL() {
		t.Errorf("the storage URL is %s, want %s", connection.StorageUrl, c.storageURL())
	}
}
