package main

import (
	"bytes"
	"encoding/json"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"

	"github.com/keystone-conformance/keystone-conformance/fakeserver"
	"github.com/keystone-conformance/keystone-conformance/internal/testutil/runtest"
	"github.com/keystone-conformance/keystone-conformance/reports"
)

func TestOneAccountIsNeverPutAtRisk(t *testing.T) {
	t.Parallel()
	// risks notes the logins that name the member without their password, and the revocations that work.
	risks := func(t *testing.T, dialect fakeserver.Dialect, flags ...string) (map[string]bool, runtest.Report) {
		var seen journal
		url := serve(t, rewrite(loadedFake(t, fakeserver.WithDialect(dialect)), func(e exchange, reply *httptest.ResponseRecorder) {
			namesMember := strings.Contains(e.body, `"conformance-member"`) || strings.Contains(e.body, `"9001"`)
			if namesMember && reply.Code == http.StatusUnauthorized && !strings.Contains(e.body, memberPassword) {
				seen.add("wrong password")
			}
			if e.Method == http.MethodDelete && reply.Code < http.StatusMultipleChoices && dialect == fakeserver.HP {
				seen.add("shared revocation")
			}
		}))
		report := runtest.NewShell(t, memberRC...).Run(append([]string{"run", "--url", url, "--control-url", "/_control"}, flags...)...).Exits(0).Report()
		taken := map[string]bool{}
		for _, risk := range seen.all() {
			taken[risk] = true
		}
		return taken, report
	}
	for dialect, allowed := range map[fakeserver.Dialect]map[string]bool{
		fakeserver.OpenStack: {"wrong password": true},
		fakeserver.HP:        {"wrong password": true, "shared revocation": true},
	} {
		t.Run(string(dialect), func(t *testing.T) {
			t.Parallel()
			taken, report := risks(t, dialect)
			equal(t, "risks taken", taken, map[string]bool{})
			equal(t, "verdict", report.Verdict, reports.Incomplete)
			if passed := len(report.With(reports.Passed)); passed < 25 {
				t.Errorf("only %d requirements passed", passed)
			}
			taken, _ = risks(t, dialect, "--allow-wrong-password", "--allow-shared-revoke")
			equal(t, "risks taken when allowed", taken, allowed)
		})
	}
}

func TestARefusedLoginIsNotRepeated(t *testing.T) {
	t.Parallel()
	for _, args := range [][]string{{"run"}, {"run", "--provision"}, {"run", "--profile", "openstack-v3,openstack-v2"}, {"cleanup"}} {
		var logins journal
		url := serve(t, intercept(nil, func(e exchange) bool {
			logins.add(e.URL.Path)
			quoted, _ := json.Marshal("no: " + e.body)
			return e.answer(http.StatusUnauthorized, `{"error": {"message": `+string(quoted)+`}}`)
		}))
		outcome := runtest.NewShell(t, "OS_USERNAME=demo", "OS_PASSWORD=mistyped").Run(append(args, "--url", url)...).
			Refuses("the login of user demo was refused", "401", "OS_* variables", "<password-1>")
		equal(t, "logins", logins.all(), []string{"/v3/auth/tokens"})
		equal(t, "the password shows", strings.Contains(outcome.Stderr, "mistyped"), false)
	}
}

func TestANamesakeInTheDefaultDomainGetsNoPassword(t *testing.T) {
	t.Parallel()
	var v2Logins journal
	url := serve(t, intercept(loadedFake(t), func(e exchange) bool {
		if e.is(http.MethodPost, "/v2.0/tokens") {
			v2Logins.add(e.body)
		}
		return false
	}))
	for _, who := range [][]string{{"OS_USERNAME=conformance-twin", "OS_USER_DOMAIN_NAME=conformance-other"}, {"OS_USER_ID=9012"}} {
		shell := runtest.NewShell(t, append(who, "OS_PASSWORD=Twin-pass-12")...)
		shell.Run("run", "--url", url, "--focus", "openstack-v3.login").Exits(0).Prints("Detected openstack-v3;")
		shell.Run("run", "--url", url, "--profile", "openstack-v2").Refuses("cannot log in through v2.0")
	}
	equal(t, "v2.0 logins", v2Logins.all(), nil)
}

func TestApplicationCredential(t *testing.T) {
	t.Parallel()
	url := serve(t, loadedFake(t))
	for _, rc := range [][]string{
		{"OS_APPLICATION_CREDENTIAL_ID=3001"},
		{
			"OS_AUTH_TYPE=v3applicationcredential", "OS_APPLICATION_CREDENTIAL_NAME=conformance-plain",
			"OS_USERNAME=conformance-member", "OS_PASSWORD=left-over",
		},
	} {
		report := runtest.NewShell(t, append(rc, "OS_APPLICATION_CREDENTIAL_SECRET=plain-app-secret")...).
			Run("run", "--url", url, "--control-url", "/_control").Exits(0).Hides("plain-app-secret").Report()
		if passed := len(report.With(reports.Passed)); passed < 10 {
			t.Errorf("%s: only %d requirements passed", rc[0], passed)
		}
	}
	runtest.NewShell(t, "OS_APPLICATION_CREDENTIAL_ID=3001").Run("run", "--url", url).Refuses("has no secret")
}

func TestCloudsYAML(t *testing.T) {
	t.Parallel()
	url, shell := serve(t, loadedFake(t)), runtest.NewShell(t)
	shell.Write("clouds.yaml", `clouds:
  lab:
    auth: {auth_url: %q, username: conformance-member, user_domain_name: Default, project_name: conformance-alpha}
  hollow: {region_name: north}
`, url+"/v3")
	shell.Run("run", "--os-cloud", "lab").Refuses("has no password")
	shell.Write("secure.yaml", "clouds: {lab: {auth: {password: %s}}}", memberPassword)
	shell.Run("run", "--os-cloud", "lab", "--focus", oneCheck).Exits(0).Prints(url, `cloud "lab"`).Hides(memberPassword)
	shell.Run("run", "--os-cloud", "lib").Refuses(`cloud "lib"`, "not found")
	shell.Run("run", "--os-cloud", "hollow").Refuses("there is no user")
	shell.Write("secure.yaml", "clouds: {lab: {auth: hunter2}}")
	shell.Run("run", "--os-cloud", "lab").Refuses("line 1").Hides("hunter2")
}

func TestFixturesThatAreNotLoaded(t *testing.T) {
	t.Parallel()
	shell := runtest.NewShell(t)
	shell.Run("run", "--url", serve(t, newFake(t)), "--fixtures", "conformance").
		Refuses("the fixtures are not loaded", "conformance-member", "--provision")

	url, printed := serve(t, loadedFake(t)), shell.Run("fixtures").Exits(0).Stdout
	runWith := func(old, replacement string) *runtest.Outcome {
		shell.Write("world.yaml", "%s", strings.ReplaceAll(printed, old, replacement))
		return shell.Run("run", "--url", url, "--fixtures", "world.yaml", "--focus", oneCheck)
	}
	runWith("", "").Exits(0)
	runWith("Admin-pass-2", "another").Refuses("the fixtures are not loaded", "conformance-admin")
	runWith(`"9001"`, `"1"`).Refuses("the id 1", `the server's is "9001"`)
	runWith("password: Member", "pasword: Member").Refuses("world.yaml:", `did you mean "password"`)
}

func TestAServerThatLogsInButAnswersWronglyFails(t *testing.T) {
	t.Parallel()
	for name, damage := range map[string]func(*httptest.ResponseRecorder){
		"no token header": func(reply *httptest.ResponseRecorder) { reply.Header().Del("X-Subject-Token") },
		"status 200":      func(reply *httptest.ResponseRecorder) { reply.Code = http.StatusOK },
		"no body":         func(reply *httptest.ResponseRecorder) { reply.Body.Reset() },
		"half a body":     func(reply *httptest.ResponseRecorder) { reply.Body.Truncate(40) },
		"wrong types": func(reply *httptest.ResponseRecorder) {
			reply.Body = bytes.NewBufferString(`{"token": {"user": 7, "expires_at": []}}`)
		},
		"a wrong user id": func(reply *httptest.ResponseRecorder) {
			reply.Body = bytes.NewBufferString(strings.ReplaceAll(reply.Body.String(), `"9001"`, `"1"`))
		},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			url := serve(t, rewrite(loadedFake(t), func(e exchange, reply *httptest.ResponseRecorder) {
				if e.isLogin() && reply.Code == http.StatusCreated {
					damage(reply)
				}
			}))
			runtest.NewShell(t).Run("run", "--url", url, "--fixtures", "conformance", "--focus", "openstack-v3.login").Exits(1)
			runtest.NewShell(t, memberRC...).Run("run", "--url", url, "--focus", "openstack-v3.login").Exits(1)
		})
	}
}
