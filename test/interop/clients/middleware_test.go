//go:build interop

package clients

import (
	"encoding/json"
	"fmt"
	"net/http"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
)

func TestKeystoneMiddleware(t *testing.T) {
	on(t, v3Servers, "guarding", func(t *testing.T, c *cloud) {
		app := startGuardedApp(t, c)
		good, expired, revoked, service := c.userToken(t), c.expiredToken(t), c.userToken(t), c.serviceToken
		check(t, c.revoke(revoked))
		user := caller{User: userName, Project: c.projectID, Roles: []string{"member", "reader"}, StorageURL: c.storageURL()}
		viaService := user
		viaService.ServiceUser = serviceUser

		t.Run("no token", func(t *testing.T) { app.checkRefuses(t, "", "") })
		t.Run("good token", func(t *testing.T) { app.checkAdmits(t, good, "", user) })
		t.Run("revoked token", func(t *testing.T) { app.checkRefuses(t, revoked, "") })
		t.Run("expired token", func(t *testing.T) { app.checkRefuses(t, expired, "") })
		t.Run("service token", func(t *testing.T) { app.checkAdmits(t, good, service, viaService) })
		t.Run("service token vouches for an expired one", func(t *testing.T) { app.checkAdmits(t, expired, service, viaService) })
		t.Run("service token does not vouch for a revoked one", func(t *testing.T) { app.checkRefuses(t, revoked, service) })
		t.Run("service token without the service role", func(t *testing.T) { app.checkRefuses(t, expired, good) })
		t.Run("logs in again", func(t *testing.T) {
			before := app.checkAdmits(t, good, "", user)
			check(t, c.store.expire(before))
			if app.checkAdmits(t, good, "", user) == before {
				t.Error("the middleware got by with its expired token")
			}
		})
	})
}

// caller is what the middleware tells the application.
type caller struct {
	User, Project string
	Roles         []string
	ServiceUser   string `json:"service_user"`
	StorageURL    string `json:"storage_url"`
}

type guardedApp struct{ url string }

func startGuardedApp(t *testing.T, c *cloud) guardedApp {
	t.Helper()
	config, err := json.Marshal(map[string]string{
		"auth_type": "password", "auth_url": c.url, "www_authenticate_uri": c.url,
		"username": serviceUser, "password": servicePassword, "user_domain_name": domainName,
		"project_name": serviceProject, "project_domain_name": domainName,
		"service_token_roles_required": "true",
		"token_cache_time":             "-1",
	})
	check(t, err)
	cmd := command(t, nil, python, "testdata/guarded.py", string(config))
	var log strings.Builder
	cmd.Stderr = &log
	stdout, err := cmd.StdoutPipe()
	check(t, err)
	check(t, cmd.Start())
	t.Cleanup(func() {
		_ = cmd.Wait() // the end of the test has killed it
		if t.Failed() {
			t.Logf("the application's log:\n%s", &log)
		}
	})
	var app guardedApp
	_, err = fmt.Fscanln(stdout, &app.url)
	check(t, err)
	return app
}

func (a guardedApp) call(t *testing.T, token, serviceToken string, wantStatus int) []byte {
	t.Helper()
	header := http.Header{}
	if token != "" {
		header.Set("X-Auth-Token", token)
	}
	if serviceToken != "" {
		header.Set("X-Service-Token", serviceToken)
	}
	answer, err := send(http.MethodGet, a.url, header, nil)
	check(t, err)
	if answer.status != wantStatus {
		t.Fatalf("got %d, want %d: %s", answer.status, wantStatus, answer.body)
	}
	return answer.body
}

func (a guardedApp) checkRefuses(t *testing.T, token, serviceToken string) {
	t.Helper()
	a.call(t, token, serviceToken, http.StatusUnauthorized)
}

func (a guardedApp) checkAdmits(t *testing.T, token, serviceToken string, want caller) (middlewareToken string) {
	t.Helper()
	var seen struct {
		caller
		MiddlewareToken string `json:"middleware_token"`
	}
	check(t, json.Unmarshal(a.call(t, token, serviceToken, http.StatusOK), &seen))
	if diff := cmp.Diff(want, seen.caller); diff != "" {
		t.Errorf("the application saw (-want +got):\n%s", diff)
	}
	return seen.MiddlewareToken
}
