//go:build interop

package clients

import (
	"encoding/json"
	"os"
	"path/filepath"
	"testing"

	"github.com/keystone-conformance/keystone-conformance/fakeserver"
	"github.com/keystone-conformance/keystone-conformance/fixtures"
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
	for _, s := range settingsCases {
		t.Run(s.name, func(t *testing.T) {
			variables, file := s.settings(t)
			var exported []string
			for name, value := range variables {
				exported = append(exported, name+"="+value)
			}
			for name, env := range map[string][]string{"Env": exported, "CloudsYAML": cloudEnv(t, file, "fake")} {
				if got := issueToken(t, env).ProjectID; got != s.project {
					t.Errorf("with %s the project is %q, want %q", name, got, s.project)
				}
			}
		})
	}
}

func TestOpenStackCommandTakesDevStacksClouds(t *testing.T) {
	fake := fakeserver.Start(t, fakeserver.WithWorld(fixtures.DevStack()), fakeserver.WithPrefix("/identity"))
	file, err := fake.CloudsYAML("", "")
	check(t, err)
	if got, want := publicURLs(t, cloudEnv(t, file, "devstack-system-admin"))["identity"], fake.URL+"/v3"; got != want {
		t.Errorf("the identity endpoint is %q, want %q", got, want)
	}
}

// cloudEnv saves a clouds.yaml, and returns the variables that choose one of its clouds.
func cloudEnv(t *testing.T, cloudsYAML []byte, name string) []string {
	t.Helper()
	file := filepath.Join(t.TempDir(), "clouds.yaml")
	check(t, os.WriteFile(file, cloudsYAML, 0o600))
	return []string{"OS_CLIENT_CONFIG_FILE=" + file, "OS_CLOUD=" + name}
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
