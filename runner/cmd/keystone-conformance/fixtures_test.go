package main

import (
	"bytes"
	"net/http"
	"net/http/httptest"
	"regexp"
	"strings"
	"testing"

	"github.com/keystone-conformance/keystone-conformance/fakeserver"
	"github.com/keystone-conformance/keystone-conformance/fixtures"
	"github.com/keystone-conformance/keystone-conformance/internal/testutil/runtest"
	"github.com/keystone-conformance/keystone-conformance/reports"
)

// tokenServer offers one profile, with or without the v3 admin API beside it.
type tokenServer struct {
	profile  reports.Profile
	adminAPI bool
}

var tokenServers = map[string]tokenServer{
	"Keystone":     {reports.OpenStackV3, true},
	"v3 tokens":    {reports.OpenStackV3, false},
	"v2.0 with v3": {reports.OpenStackV2, true},
	"v2.0 alone":   {reports.OpenStackV2, false},
	"HP's v2.0":    {reports.HPV2, false},
	"HP's v3":      {reports.HPV3, false},
}

func (s tokenServer) isV2() bool { return strings.HasSuffix(string(s.profile), "v2") }

func (s tokenServer) handler(t *testing.T) http.Handler {
	t.Helper()
	if strings.HasPrefix(string(s.profile), "hp") {
		return loadedFake(t, fakeserver.WithDialect(fakeserver.HP))
	}
	return intercept(newFake(t, fakeserver.WithWorld(fixtures.ConformanceForOpenStack())), func(e exchange) bool {
		served := s.adminAPI || strings.HasPrefix(e.URL.Path, "/v2.0") == s.isV2() && (s.isV2() || strings.HasPrefix(e.URL.Path, "/v3/auth"))
		return !served && e.answer(http.StatusNotFound, "")
	})
}

func (s tokenServer) run(t *testing.T, url, world string) *runtest.Outcome {
	t.Helper()
	shell := runtest.NewShell(t)
	shell.Write("world.yaml", "%s", world)
	return shell.Run("run", "--url", url, "--fixtures", "world.yaml", "--profile", string(s.profile), "--focus", string(s.profile)+".revoke")
}

func TestFixturesThatDoNotMatchAreNamed(t *testing.T) {
	t.Parallel()
	printed := string(fixtures.ConformanceFile())
	for name, server := range tokenServers {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			url := serve(t, server.handler(t))
			refuses := func(says string, oldNew ...string) {
				t.Helper()
				server.run(t, url, strings.NewReplacer(oldNew...).Replace(printed)).Refuses(says)
			}
			if said := server.run(t, url, printed).Exits(0).Stdout; strings.Contains(said, "correct the fixtures") {
				t.Errorf("the right fixtures are doubted:\n%s", said)
			}
			refuses(`user conformance-stranger the id 1, but the server's is "9004"`, `"9004"`, `"1"`)
			refuses(`project conformance-beta the id 8001, but the server's is "8002"`, `"8001"`, `"8002"`, `"8002"`, `"8001"`)
			refuses(`role conformance-storage the id 1, but the server's is "4004"`, `"4004"`, `"1"`)
			refuses("the login of user conformance-settled was refused", "Settled-pass-5", "another")
			refuses("user conformance-absent", "conformance-stranger", "conformance-absent")
			refuses("project conformance-absent", "conformance-foreign", "conformance-absent")
			if !server.isV2() {
				refuses(`domain conformance-switched the id 1, but the server's is "7004"`, `"7004"`, `"1"`)
			}
			if strings.HasPrefix(string(server.profile), "hp") {
				refuses(`service conformance-compute the id 1, but the server's is "120"`, `"120"`, `"1"`)
			}
			if server.adminAPI {
				refuses("project conformance-disabled `enabled: true`", "conformance-disabled, enabled: false", "conformance-disabled")
				refuses("does not give the user conformance-stranger the role conformance-compute on the project conformance-foreign",
					"conformance-member, project: conformance-foreign", "conformance-compute, project: conformance-foreign")
			}
		})
	}
}

func TestAServersFlawIsNotBlamedOnTheFixtures(t *testing.T) {
	t.Parallel()
	replace := func(pattern, with string, when func(exchange) bool) func(http.Handler) http.Handler {
		return func(fake http.Handler) http.Handler {
			return rewrite(fake, func(e exchange, reply *httptest.ResponseRecorder) {
				if when(e) {
					reply.Body = bytes.NewBuffer(regexp.MustCompile(pattern).ReplaceAll(reply.Body.Bytes(), []byte(with)))
				}
			})
		}
	}
	refuse := func(pattern string) func(http.Handler) http.Handler {
		return answering(func(e exchange) bool {
			return e.isLogin() && regexp.MustCompile(pattern).MatchString(e.body) && e.answer(http.StatusUnauthorized, "")
		})
	}
	aboutTokens := func(e exchange) bool { return strings.Contains(e.URL.Path, "/tokens") }
	flaws := map[string]func(http.Handler) http.Handler{
		"a login gives other ids":  replace(`"([489]0\d\d)"`, `"x$1"`, exchange.isLogin),
		"all ids are the same":     replace(`"[489]0\d\d"`, `"1"`, aboutTokens),
		"ids are numbers":          replace(`"([489]0\d\d)"`, `$1`, aboutTokens),
		"logins by name only":      refuse(`"[89]0\d\d"`),
		"ASCII only, and no twins": refuse(`zoë|twin|"901[123]"|homeless|"9006"`),
	}
	for name, server := range tokenServers {
		for flaw, wrap := range flaws {
			t.Run(name+": "+flaw, func(t *testing.T) {
				t.Parallel()
				server.run(t, serve(t, wrap(server.handler(t))), string(fixtures.ConformanceFile())).Prints("Testing ")
			})
		}
	}
}

func TestASeparateAdminPortGetsAHint(t *testing.T) {
	t.Parallel()
	server := tokenServers["v2.0 alone"]
	fake := server.handler(t)
	public := serve(t, intercept(fake, func(e exchange) bool {
		return strings.HasPrefix(e.URL.Path, "/v3") && e.answer(http.StatusMultipleChoices, `{"versions": {"values": []}}`) ||
			strings.HasPrefix(e.URL.Path, "/v2.0/tokens/") && e.answer(http.StatusNotFound, "")
	}))
	shell := runtest.NewShell(t, adminRC...)
	shell.Run("run", "--url", public, "--provision").Refuses("the server has v2.0 alone", "--fixtures")
	args := []string{"run", "--url", public, "--fixtures", "conformance", "--focus", "openstack-v2.login.password"}
	shell.Run(args...).Exits(0).Prints("Detected openstack-v2;", "separate admin port")
	hinted := strings.Contains(shell.Run(append(args, "--admin-url", serve(t, fake))...).Exits(0).Stdout, "separate admin port")
	equal(t, "a hint despite --admin-url", hinted, false)
	shell.Run("run", "--url", public, "--profile", "openstack-v3").Refuses("300", "leave out the profile openstack-v3")
}
