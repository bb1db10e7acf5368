package main

import (
	"bytes"
	"encoding/json"
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"regexp"
	"strings"
	"sync"
	"sync/atomic"
	"testing"

	"github.com/keystone-conformance/keystone-conformance/internal/testutil/runtest"
	"github.com/keystone-conformance/keystone-conformance/reports"
)

func fault(message string) string { return fmt.Sprintf(`{"error": {"message": %q}}`, message) }

func TestAFailedLoginNamesItsCause(t *testing.T) {
	t.Parallel()
	credentialRC := []string{"OS_APPLICATION_CREDENTIAL_ID=3001", "OS_APPLICATION_CREDENTIAL_SECRET=plain-app-secret"}
	for _, c := range []struct {
		rc          []string
		status      int
		body        string
		says, never string
	}{
		{memberRC, 401, `{"receipt": {}, "required_auth_methods": [["password", "totp"]]}`, `another factor ("password and totp")`, "check the"},
		{memberRC, 401, fault("The password is expired for this user."), "change the password first", "check the"},
		{memberRC, 413, "Request is too large.", `413 "Request is too large."; the server, or a proxy`, "OS_AUTH_URL"},
		{memberRC, 409, `<conflict><message>Try &amp; see</message></conflict>`, `409 "Try & see"`, "OS_AUTH_URL"},
		{credentialRC, 404, fault("Could not find Application Credential: 3001."), "credential 3001 was refused", "OS_AUTH_URL"},
		{credentialRC, 404, "", "has no application credentials", "leave out"},
		{
			credentialRC, 401, `{"error": {"message": "An unsupported method.", "identity": {"methods": ["password", "token"]}}}`,
			`only the methods "password, token"`, "check the",
		},
	} {
		url := serve(t, intercept(nil, func(e exchange) bool { return e.answer(c.status, c.body) }))
		if said := runtest.NewShell(t, c.rc...).Run("run", "--url", url).Refuses(c.says).Stderr; strings.Contains(said, c.never) {
			t.Errorf("advice about something else: %s", said)
		}
	}
}

func TestAFailedProvisioningGivesTheServersComplaint(t *testing.T) {
	t.Parallel()
	for status, complaint := range map[int]string{400: "The password must rhyme.", 403: "The directory is read-only.", 409: "Over quota."} {
		url, admin := provisionable(t, answering(func(e exchange) bool {
			return e.is(http.MethodPost, "/v3/users") && e.answer(status, fault(complaint))
		}))
		unchanged := admin.Snapshot()
		runtest.NewShell(t, adminRC...).Run("run", "--url", url, "--provision").Refuses(complaint + "\"\n")
		unchanged()
	}
}

func TestProvisioningMeetsAPasswordPolicy(t *testing.T) {
	t.Parallel()
	for _, pattern := range []string{`^[ -~]+$`, `^.{8,16}$`, `^\w+$`, `^.{50,}$`} {
		t.Run(pattern, func(t *testing.T) {
			t.Parallel()
			var passwords journal
			url, admin := provisionable(t, answering(func(e exchange) bool {
				var body struct{ User struct{ Password string } }
				if _ = json.Unmarshal([]byte(e.body), &body); body.User.Password == "" {
					return false
				}
				passwords.add(body.User.Password)
				return !regexp.MustCompile(pattern).MatchString(body.User.Password) && e.answer(http.StatusBadRequest, "")
			}))
			defer admin.Snapshot()()
			runtest.NewShell(t, adminRC...).Run("run", "--url", url, "--provision", "--focus", oneCheck, "--focus", "openstack-v3.admin-api", "--verbose").
				Exits(0).Hides(passwords.all()...)
		})
	}
}

func TestProvisioningBesideAReadOnlyDefaultDomain(t *testing.T) {
	t.Parallel()
	url, admin := provisionable(t, answering(func(e exchange) bool {
		return e.is(http.MethodPost, "/v3/users") && strings.Contains(e.body, `"domain_id":"default"`) && e.answer(http.StatusForbidden, "")
	}))
	defer admin.Snapshot()()
	report := runtest.NewShell(t, adminRC...).Run("run", "--url", url, "--provision", "--control-url", "/_control").Exits(0).
		Prints("The default domain takes no new users").Report()
	equal(t, "the verdict on v2.0", report.Verdicts()[reports.OpenStackV2], reports.Incomplete)
	equal(t, "a v3 login", report.Statuses()[oneCheck], reports.Passed)
	for _, result := range report.Results {
		if result.Status == reports.Skipped && !strings.Contains(result.Reason, "needs users in the default domain") {
			t.Errorf("%s is skipped: %s", result.ID, result.Reason)
		}
	}
}

func TestTheServersOwnNamesAreFoundInAnyCase(t *testing.T) {
	t.Parallel()
	url, admin := provisionable(t, answering(func(e exchange) bool {
		// As on a database that tells case apart.
		return e.URL.RawQuery == "name=Default" && e.answer(http.StatusOK, `{"domains": []}`) ||
			e.URL.RawQuery == "name=admin" && e.answer(http.StatusOK, `{"roles": []}`)
	}))
	admin.Call(http.MethodPatch, "domains/default", `{"domain": {"name": "default"}}`)
	admin.Call(http.MethodPatch, "roles/"+admin.ID("roles", "admin"), `{"role": {"options": {"immutable": false}}}`)
	admin.Call(http.MethodPatch, "roles/"+admin.ID("roles", "admin"), `{"role": {"name": "Admin"}}`)
	report := runtest.NewShell(t, "OS_USERNAME=admin", "OS_PASSWORD=admin", "OS_PROJECT_NAME=admin").
		Run("run", "--url", url, "--provision", "--focus", "openstack-v3.caller", "--focus", "openstack-v3.scope").Exits(0).Report()
	equal(t, "skipped", report.With(reports.Skipped), nil)
	equal(t, "a stand-in for the domain", strings.Contains(strings.Join(report.Notes, ""), "stands in"), false)
}

func TestProvisioningReadsLeniently(t *testing.T) {
	t.Parallel()
	mistyped := regexp.MustCompile(`"(enabled|links|domain_id|password_expires_at|expires_at)":\s*(true|null|"[^"]*"|\{[^{}]*\})`)
	url, admin := provisionable(t, func(fake http.Handler) http.Handler {
		return rewrite(fake, func(e exchange, reply *httptest.ResponseRecorder) {
			reply.Body = bytes.NewBuffer(mistyped.ReplaceAll(reply.Body.Bytes(), []byte(`"$1": 7`)))
			if e.isLogin() && reply.Code == http.StatusCreated {
				reply.Code = http.StatusOK
			}
		})
	})
	defer admin.Snapshot()()
	runtest.NewShell(t, adminRC...).Run("run", "--url", url, "--provision", "--focus", "openstack-v3.login").Exits(1)
}

func TestARateLimitThatAnswers503IsWaitedOutAndNamed(t *testing.T) {
	t.Parallel()
	var refused sync.Map
	url, admin := provisionable(t, answering(func(e exchange) bool {
		if _, again := refused.LoadOrStore(e.Method, true); again {
			return false
		}
		e.set("Retry-After", "0")
		return e.answer(http.StatusServiceUnavailable, "<html>Busy</html>")
	}))
	defer admin.Snapshot()()
	report := runtest.NewShell(t, adminRC...).Run("run", "--url", url, "--provision", "--focus", "openstack-v3.caller").
		Exits(0).Prints("The server has a rate limit").Report()
	equal(t, "the report says so", strings.Contains(strings.Join(report.Notes, ""), "after 503"), true)
}

func TestAConnectionThatRefusedABodyIsNotUsedAgain(t *testing.T) {
	t.Parallel()
	var refusals, strayBytes atomic.Int64
	var handlers sync.WaitGroup
	fake := loadedFake(t)
	url := serve(t, http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if r.Header.Get("Expect") == "" {
			fake.ServeHTTP(w, r)
			return
		}
		// As Kilo does: refuse, keep the connection, and take whatever follows for a request.
		handlers.Add(1)
		defer handlers.Done()
		connection, buffered, _ := http.NewResponseController(w).Hijack()
		defer connection.Close()
		fmt.Fprint(connection, "HTTP/1.1 413 Request Entity Too Large\r\nContent-Length: 0\r\n\r\n")
		refusals.Add(1)
		if stray, _ := io.Copy(io.Discard, io.LimitReader(buffered, 1)); stray > 0 && !r.Close {
			strayBytes.Add(stray)
		}
	}))
	runtest.NewShell(t, memberRC...).Run("run", "--url", url, "--focus", "openstack-v3.login").Exits(0)
	handlers.Wait()
	equal(t, "a body was refused", refusals.Load() > 0, true)
	equal(t, "bytes sent after a refusal", strayBytes.Load(), 0)
}
