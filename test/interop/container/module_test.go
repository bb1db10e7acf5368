//go:build interop

package container

import (
	"encoding/json"
	"net/http"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/gophercloud/gophercloud/v2"
	"github.com/gophercloud/gophercloud/v2/openstack"
	tokens2 "github.com/gophercloud/gophercloud/v2/openstack/identity/v2/tokens"
	"github.com/gophercloud/gophercloud/v2/openstack/identity/v3/tokens"
	"github.com/testcontainers/testcontainers-go"

	"github.com/keystone-conformance/keystone-conformance/fakeserver"
	"github.com/keystone-conformance/keystone-conformance/fakeserver/container"
	"github.com/keystone-conformance/keystone-conformance/internal/dockerhost"
)

func TestLinksAreRightThroughTheMappedPort(t *testing.T) {
	for _, prefix := range []string{"", "/identity"} {
		fake := start(t, container.WithPrefix(prefix))
		mapped, err := fake.PortEndpoint(t.Context(), "5000/tcp", "http")
		check(t, err)
		authURL, err := fake.AuthURL(t.Context())
		check(t, err)
		if want := mapped + prefix + "/v3"; authURL != want {
			t.Fatalf("AuthURL is %s, want %s", authURL, want)
		}

		checkSelfLink(t, http.DefaultClient, authURL)
		if found := logIn(t, fake, "demo").Endpoint; found != authURL+"/" {
			t.Errorf("the catalog leads to %s, want %s", found, authURL)
		}
	}
}

// This test sends nothing to the URL, in case it is a gateway's.
func TestALocalEnginePublishesOnLoopbackAlone(t *testing.T) {
	t.Setenv(dockerhost.Variable, "") // restores it afterwards
	check(t, os.Unsetenv(dockerhost.Variable))
	fake := start(t)
	root, err := fake.URL(t.Context())
	check(t, err)
	if !strings.HasPrefix(root, "http://127.0.0.1:") {
		t.Errorf("the URL is %s, want it on loopback", root)
	}
	inspected, err := fake.Inspect(t.Context())
	check(t, err)
	if bound := inspected.NetworkSettings.Ports[fakePort]; len(bound) != 1 || !bound[0].HostIP.IsLoopback() {
		t.Errorf("the port is published on %v, want loopback alone", bound)
	}
}

func TestControlExpiresAToken(t *testing.T) {
	fake := start(t, container.WithTokenLifetime(10*time.Minute), container.WithPrefix("/identity"))
	identity := logIn(t, fake, "demo")
	first := identity.Token()
	tokenAfter := func(wait string) string {
		_, err := fake.Control(t.Context(), http.MethodPost, "/clock", `{"advance": "`+wait+`"}`)
		check(t, err)
		response, err := identity.Get(t.Context(), identity.ServiceURL("auth", "catalog"), nil, nil)
		check(t, err)
		response.Body.Close()
		return identity.Token()
	}
	if tokenAfter("5m") != first {
		t.Error("the token ended before its lifetime")
	}
	if tokenAfter("6m") == first {
		t.Error("the token outlasted its lifetime")
	}

	count, err := fake.Control(t.Context(), http.MethodGet, "/requests/count?route=POST+/v3/auth/tokens", "")
	check(t, err)
	var logins struct{ Count int }
	check(t, json.Unmarshal(count, &logins))
	if logins.Count != 2 {
		t.Errorf("the fake counted %s, want 2 logins", count)
	}
	_, err = fake.Control(t.Context(), http.MethodPost, "/clock", `{"advance": "soon"}`)
	checkMentions(t, err, "is not a duration")
}

func TestControlNeedsItsToken(t *testing.T) {
	fake := start(t, container.WithControlToken("chosen"))
	controlURL, err := fake.ControlURL(t.Context())
	check(t, err)
	for token, want := range map[string]int{"other": http.StatusUnauthorized, fake.ControlToken(): http.StatusOK} {
		request, err := http.NewRequestWithContext(t.Context(), http.MethodGet, controlURL+"/clock", nil)
		check(t, err)
		request.Header.Set("Authorization", "Bearer "+token)
		response, err := http.DefaultClient.Do(request)
		check(t, err)
		response.Body.Close()
		if response.StatusCode != want || fake.ControlToken() != "chosen" {
			t.Errorf("with the token %q: got %d, want %d", token, response.StatusCode, want)
		}
	}

	_, err = start(t, container.WithControlToken("")).Control(t.Context(), http.MethodGet, "/clock", "")
	checkMentions(t, err, "closed off loopback")
}

func TestAReusedContainerKeepsItsControlToken(t *testing.T) {
	reuse := testcontainers.WithReuseByName("fake-keystone-" + version)
	start(t, reuse)
	_, err := start(t, reuse).Control(t.Context(), http.MethodGet, "/clock", "")
	check(t, err)
}

func TestFixturesAndQuirks(t *testing.T) {
	fake := start(t, container.WithFixtures(writeFixtures(t, "{role: member, project: ines}")),
		container.WithQuirks(fakeserver.JSONCharset), container.WithQuirks(fakeserver.LongTokens))
	identity := logIn(t, fake, "ines")
	validated := tokens.Get(t.Context(), identity, identity.Token())
	check(t, validated.Err)
	if mediaType := validated.Header.Get("Content-Type"); !strings.Contains(mediaType, "charset") || len(identity.Token()) < 4000 {
		t.Errorf("got %s and a token of %d bytes, want both quirks", mediaType, len(identity.Token()))
	}
}

func TestDialect(t *testing.T) {
	root, err := start(t, container.WithDialect(fakeserver.HP)).URL(t.Context())
	check(t, err)
	provider, err := openstack.AuthenticatedClient(t.Context(),
		gophercloud.AuthOptions{IdentityEndpoint: root + "/v2.0", Username: "demo", Password: "demo"})
	check(t, err)
	token, err := provider.GetAuthResult().(tokens2.CreateResult).ExtractToken()
	check(t, err)
	if left := time.Until(token.ExpiresAt).Round(time.Hour); left != 12*time.Hour {
		t.Errorf("the token lasts %s, want HP's 12 hours", left)
	}
}

func TestAMistakeIsNamed(t *testing.T) {
	_, err := tryStart(t, container.WithFixtures(writeFixtures(t, "{role: membr, project: ines}")))
	checkMentions(t, err, "world.yaml:")
	_, err = tryStart(t, container.WithDialect("klingon"))
	checkMentions(t, err, `"klingon"`)
}

// writeFixtures makes the file private, which the image's user must not notice.
func writeFixtures(t *testing.T, grant string) string {
	t.Helper()
	file := filepath.Join(t.TempDir(), "world.yaml")
	check(t, os.WriteFile(file, []byte(`version: 1
domains: [{id: default, name: Default}]
projects: [{name: ines}]
roles: [{name: member}]
services: [{name: keystone, type: identity, endpoints: [{public_url: "%base_url%/v3"}]}]
users: [{name: ines, password: ines, roles: [`+grant+`]}]
`), 0o600))
	return file
}

// logIn starts from version discovery, and returns the identity service that the catalog leads to. The name is also
// the password and the project.
func logIn(t *testing.T, fake *container.Container, name string) *gophercloud.ServiceClient {
	t.Helper()
	root, err := fake.URL(t.Context())
	check(t, err)
	provider, err := openstack.AuthenticatedClient(t.Context(), gophercloud.AuthOptions{
		IdentityEndpoint: root, Username: name, Password: name, TenantName: name, DomainName: "Default", AllowReauth: true,
	})
	check(t, err)
	identity, err := openstack.NewIdentityV3(provider, gophercloud.EndpointOpts{Availability: gophercloud.AvailabilityPublic})
	check(t, err)
	return identity
}

func checkSelfLink(t *testing.T, client *http.Client, authURL string) {
	t.Helper()
	response, err := client.Get(authURL)
	check(t, err)
	defer response.Body.Close()
	var document struct {
		Version struct{ Links []struct{ Href string } }
	}
	check(t, json.NewDecoder(response.Body).Decode(&document))
	if links := document.Version.Links; len(links) == 0 || links[0].Href != authURL+"/" {
		t.Errorf("the version document links to %v, want %s/", links, authURL)
	}
}

func checkMentions(t *testing.T, err error, want string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), want) {
		t.Errorf("got the error %v, want one with %s", err, want)
	}
}
