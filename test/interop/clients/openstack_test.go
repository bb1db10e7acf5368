//go:build interop

package clients

import (
	"encoding/json"
	"os"
	"path/filepath"
	"testing"

	"github.com/keystone-conformance/keystone-conformance/fakeserver"
)

func TestOpenStackCommand(t *testing.T) {
	on(t, v3Servers, "token issue and revoke", func(t *testing.T, c *cloud) {
		token := issueToken(t, c.v3Env())
		projectID, err := c.validateV3(token.ID)
		check(t, err)
		if projectID != c.projectID || token.ProjectID != c.projectID {
			t.Errorf("the token is for project %s and shown as for %s, want %s", projectID, token.ProjectID, c.projectID)
		}
		run(t, c.v3Env(), "openstack", "token", "revoke", token.ID)
		if _, err := c.validateV3(token.ID); err == nil {
			t.Error("the revoked token is still valid")
		}
	})
	on(t, v3Servers, "catalog list", func(t *testing.T, c *cloud) {
		listed := publicURLs(t, c.v3Env())
		if listed["identity"] != c.v3() || listed["object-store"] != c.storageURL() {
			t.Errorf("the catalog is %q, want %s and %s", listed, c.v3(), c.storageURL())
		}
	})
	on(t, v3Servers, "container list", func(t *testing.T, c *cloud) {
		c.store.checkLogsInAgain(t, programLister(t, c.v3Env(), "openstack", "container", "list", "-f", "value"))
	})
	on(t, v2Servers, "container list on v2.0", func(t *testing.T, c *cloud) {
		c.store.checkLogsInAgain(t, programLister(t, c.v2Env(), "openstack", "container", "list", "-f", "value"))
	})
}

func TestOpenStackCommandTakesTheFakesSettings(t *testing.T) {
	fake := fakeserver.Start(t, fakeserver.WithPrefix("/identity"))
	variables, err := fake.Env("demo", "")
	check(t, err)
	var exported []string
	for name, value := range variables {
		exported = append(exported, name+"="+value)
	}
	clouds, err := fake.CloudsYAML("demo", "")
	check(t, err)
	file := filepath.Join(t.TempDir(), "clouds.yaml")
	check(t, os.WriteFile(file, clouds, 0o600))

	for name, env := range map[string][]string{"Env": exported, "CloudsYAML": {"OS_CLIENT_CONFIG_FILE=" + file, "OS_CLOUD=fake"}} {
		if got, want := publicURLs(t, env)["identity"], fake.URL+"/v3"; got != want {
			t.Errorf("with %s the identity endpoint is %q, want %q", name, got, want)
		}
	}
}

type issuedToken struct {
	ID        string
	ProjectID string `json:"project_id"`
}

func issueToken(t *testing.T, env []string) (token issuedToken) {
	t.Helper()
	check(t, json.Unmarshal([]byte(run(t, env, "openstack", "token", "issue", "-f", "json")), &token))
	return token
}

// publicURLs returns what `openstack catalog list` shows, by service type.
func publicURLs(t *testing.T, env []string) map[string]string {
	t.Helper()
	var catalog []struct {
		Type      string
		Endpoints []struct{ Interface, URL string }
	}
	check(t, json.Unmarshal([]byte(run(t, env, "openstack", "catalog", "list", "-f", "json")), &catalog))
	urls := map[string]string{}
	for _, service := range catalog {
		for _, endpoint := range service.Endpoints {
			if endpoint.Interface == "public" {
				urls[service.Type] = endpoint.URL
			}
		}
	}
	return urls
}
