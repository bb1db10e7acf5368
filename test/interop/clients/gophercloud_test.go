package clients

import (
	"net/http"
	"testing"

	"github.com/gophercloud/gophercloud/v2"
	"github.com/gophercloud/gophercloud/v2/openstack"
	"github.com/gophercloud/gophercloud/v2/openstack/identity/v3/ec2tokens"
	"github.com/gophercloud/gophercloud/v2/openstack/objectstorage/v1/containers"
)

func TestGophercloudV2(t *testing.T) {
	on(t, v2Servers, "password", func(t *testing.T, c *cloud) {
		c.store.checkLogsInAgain(t, gophercloudLister(t, logIn(t, gophercloud.AuthOptions{
			IdentityEndpoint: c.v2(), Username: userName, Password: password, TenantName: projectName, AllowReauth: true,
		})))
	})

	exchangeToken := func(t *testing.T, c *cloud) lister {
		unscoped := logIn(t, gophercloud.AuthOptions{IdentityEndpoint: c.v2(), Username: userName, Password: password})
		return gophercloudLister(t, logIn(t, gophercloud.AuthOptions{
			IdentityEndpoint: c.v2(), TokenID: unscoped.Token(), TenantID: c.projectID, AllowReauth: true,
		}))
	}
	on(t, []server{openStackFake}, "token", func(t *testing.T, c *cloud) { c.store.checkLogsInAgain(t, exchangeToken(t, c)) })
	// HP re-scopes a token in place, so once it has expired there is nothing left to log in with.
	on(t, []server{hpFake}, "token", func(t *testing.T, c *cloud) { c.store.checkLists(t, exchangeToken(t, c)) })
}

func TestGophercloudV3(t *testing.T) {
	on(t, v3Servers, "password", func(t *testing.T, c *cloud) {
		c.store.checkLogsInAgain(t, gophercloudLister(t, logIn(t, c.passwordLogin(userName, password, projectName))))
	})
	on(t, v3Servers, "password after version discovery", func(t *testing.T, c *cloud) {
		options := c.passwordLogin(userName, password, projectName)
		options.IdentityEndpoint = c.url
		c.store.checkLogsInAgain(t, gophercloudLister(t, logIn(t, options)))
	})
	on(t, v3Servers, "wrong password", func(t *testing.T, c *cloud) {
		_, err := openstack.AuthenticatedClient(t.Context(), c.passwordLogin(userName, "wrong", projectName))
		checkUnauthorized(t, err)
	})
	on(t, v3Servers, "token exchanged for a scoped one", func(t *testing.T, c *cloud) {
		unscoped := logIn(t, c.passwordLogin(userName, password, ""))
		c.store.checkLogsInAgain(t, gophercloudLister(t, logIn(t, gophercloud.AuthOptions{
			IdentityEndpoint: c.v3(), TokenID: unscoped.Token(), Scope: &gophercloud.AuthScope{ProjectID: c.projectID},
			AllowReauth: true,
		})))
	})
	on(t, v3Servers, "token as it is", func(t *testing.T, c *cloud) {
		c.store.checkLists(t, gophercloudLister(t, logIn(t, gophercloud.AuthOptions{
			IdentityEndpoint: c.v3(), TokenID: c.userToken(t),
		})))
	})
	on(t, v3Servers, "application credential", func(t *testing.T, c *cloud) {
		c.store.checkLogsInAgain(t, gophercloudLister(t, logIn(t, c.applicationLogin(c.applicationID))))
	})
}

// Keystone takes a signature only from a service. gophercloud drops the service's token when it logs in again, so
// these cases log in once.
func TestGophercloudEC2(t *testing.T) {
	for name, params := range map[string]map[string]string{
		"signature 2": {"SignatureVersion": "2", "SignatureMethod": "HmacSHA256"},
		"signature 4": nil,
	} {
		on(t, v3Servers, name, func(t *testing.T, c *cloud) {
			signWith := func(secret string) (*gophercloud.ProviderClient, error) {
				provider := c.asService(t)
				options := &ec2tokens.AuthOptions{Access: accessKey, Secret: secret, Params: params}
				return provider, openstack.AuthenticateV3(t.Context(), provider, options, gophercloud.EndpointOpts{})
			}
			_, err := signWith("wrong")
			checkUnauthorized(t, err)
			provider, err := signWith(secretKey)
			check(t, err)
			c.store.checkLists(t, gophercloudLister(t, provider))
		})
	}
}

func TestGophercloudS3(t *testing.T) {
	on(t, v3Servers, "signature 4", func(t *testing.T, c *cloud) {
		identity := identityClient(t, c.asService(t))
		options := &ec2tokens.AuthOptions{Access: accessKey, Secret: secretKey, Region: region, Service: "s3"}
		project, err := ec2tokens.ValidateS3Token(t.Context(), identity, options).ExtractProject()
		check(t, err)
		if project.ID != c.projectID {
			t.Errorf("the signature is for project %s, want %s", project.ID, c.projectID)
		}
		options.Secret = "wrong"
		checkUnauthorized(t, ec2tokens.ValidateS3Token(t.Context(), identity, options).Err)
	})
}

func (c *cloud) passwordLogin(user, password, project string) gophercloud.AuthOptions {
	return gophercloud.AuthOptions{
		IdentityEndpoint: c.v3(), Username: user, Password: password, DomainName: domainName, TenantName: project,
		AllowReauth: true,
	}
}

func (c *cloud) applicationLogin(id string) gophercloud.AuthOptions {
	return gophercloud.AuthOptions{
		IdentityEndpoint: c.v3(), ApplicationCredentialID: id, ApplicationCredentialSecret: applicationSecret, AllowReauth: true,
	}
}

func (c *cloud) userToken(t *testing.T) string {
	t.Helper()
	return logIn(t, c.passwordLogin(userName, password, projectName)).Token()
}

func (c *cloud) asService(t *testing.T) *gophercloud.ProviderClient {
	t.Helper()
	return logIn(t, gophercloud.AuthOptions{IdentityEndpoint: c.v3(), TokenID: c.serviceToken})
}

func logIn(t *testing.T, options gophercloud.AuthOptions) *gophercloud.ProviderClient {
	t.Helper()
	provider, err := openstack.AuthenticatedClient(t.Context(), options)
	check(t, err)
	return provider
}

func identityClient(t *testing.T, provider *gophercloud.ProviderClient) *gophercloud.ServiceClient {
	t.Helper()
	client, err := openstack.NewIdentityV3(provider, gophercloud.EndpointOpts{Region: region})
	check(t, err)
	return client
}

func gophercloudLister(t *testing.T, provider *gophercloud.ProviderClient) lister {
	t.Helper()
	client, err := openstack.NewObjectStorageV1(provider, gophercloud.EndpointOpts{Region: region})
	check(t, err)
	return func() ([]string, error) {
		pages, err := containers.List(client, nil).AllPages(t.Context())
		if err != nil {
			return nil, err
		}
		return containers.ExtractNames(pages)
	}
}

func checkUnauthorized(t *testing.T, err error) {
	t.Helper()
	if !gophercloud.ResponseCodeIs(err, http.StatusUnauthorized) {
		t.Errorf("got %v, want a 401", err)
	}
}
