// Package clients tests the fake with real clients, unmodified. The Go clients always run. With the interop tag the
// others join them, and every v3 case also runs against a real Keystone, so that a failure points at the fake and not
// at the test.
package clients

import (
	"testing"

	"github.com/keystone-conformance/keystone-conformance/fakeserver"
	"github.com/keystone-conformance/keystone-conformance/fixtures"
)

// What every cloud holds, besides its admin.
const (
	domainName = "Default"
	region     = "RegionOne"

	projectName = "photos"
	userName    = "imke"
	// From 32 characters on, ncw/swift first tries a Rackspace API key on v2.0, and needs the right refusal to go on.
	password          = "a-password-of-more-than-32-characters"
	accessKey         = "IMKEACCESSKEY"
	secretKey         = "imke/secret+key"
	applicationSecret = "imke-application-secret"

	serviceProject  = "services"
	serviceUser     = "swift"
	servicePassword = "swift-password"
)

// cloud is an identity server whose catalog leads to an object store of ours.
type cloud struct {
	// url is the root, without a version.
	url           string
	adminPassword string
	projectID     string
	applicationID string
	serviceToken  string
	store         *objectStore
	// expiredToken returns a token of the user whose lifetime is over.
	expiredToken func(*testing.T) string
}

func (c *cloud) v2() string { return c.url + "/v2.0" }
func (c *cloud) v3() string { return c.url + "/v3" }

// storageURL is what a client should find in the catalog.
func (c *cloud) storageURL() string { return c.store.url + accountPath + c.projectID }

// swiftV1User is how Swift's own login names the user.
func (c *cloud) swiftV1User() string { return c.projectID + ":" + userName }

// server is a kind of identity server that a case can run against.
type server struct {
	name string
	open func(*testing.T) *cloud
}

var (
	openStackFake = server{"fake", func(t *testing.T) *cloud { return startFake(t, fakeserver.OpenStack) }}
	hpFake        = server{"hp fake", func(t *testing.T) *cloud { return startFake(t, fakeserver.HP) }}

	// Keystone has dropped v2.0, and never had Swift's v1. The interop tag adds it to v3Servers.
	v1Servers = []server{hpFake}
	v2Servers = []server{openStackFake, hpFake}
	v3Servers = []server{openStackFake}
)

// on runs a case against each of the servers.
func on(t *testing.T, servers []server, name string, test func(*testing.T, *cloud)) {
	t.Helper()
	for _, s := range servers {
		t.Run(name+"/"+s.name, func(t *testing.T) { test(t, s.open(t)) })
	}
}

func startFake(t *testing.T, dialect fakeserver.Dialect) *cloud {
	t.Helper()
	fake := fakeserver.Start(t, fakeserver.WithDialect(dialect))
	c := &cloud{url: fake.URL, adminPassword: "admin", projectID: "4711", applicationID: "backup"}
	validate := c.validateV3
	if dialect == fakeserver.HP {
		validate = c.validateHP
	}
	c.store = startObjectStore(validate, fake.Expire)
	t.Cleanup(c.store.close)
	check(t, fake.Seed(c.world()))
	check(t, fake.SetEndpoint("object-store", c.store.url+accountPath+fixtures.TenantIDPlaceholder))
	var err error
	c.serviceToken, err = fake.Token(serviceUser, serviceProject)
	check(t, err)
	c.expiredToken = func(t *testing.T) string {
		token, err := fake.Token(userName, projectName)
		check(t, err)
		check(t, fake.Expire(token))
		return token
	}
	return c
}

func (c *cloud) world() *fixtures.World {
	return &fixtures.World{
		Projects: []fixtures.Project{{ID: fixtures.ID(c.projectID), Name: projectName}, {Name: serviceProject}},
		Users: []fixtures.User{
			{
				Name: userName, Password: password,
				Roles:      []fixtures.Grant{{Role: "member", Project: projectName}},
				AccessKeys: []fixtures.AccessKey{{Access: accessKey, Secret: secretKey, Project: projectName}},
				ApplicationCredentials: []fixtures.ApplicationCredential{
					{ID: fixtures.ID(c.applicationID), Name: "backup", Secret: applicationSecret, Project: projectName},
				},
			},
			{Name: serviceUser, Password: servicePassword, Roles: []fixtures.Grant{{Role: "service", Project: serviceProject}}},
		},
	}
}

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}
