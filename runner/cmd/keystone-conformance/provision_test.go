package main

import (
	"bytes"
	"encoding/json"
	"net/http"
	"net/http/httptest"
	"regexp"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/keystone-conformance/keystone-conformance/fakeserver"
	"github.com/keystone-conformance/keystone-conformance/fixtures"
	"github.com/keystone-conformance/keystone-conformance/internal/testutil/runtest"
	"github.com/keystone-conformance/keystone-conformance/reports"
)

// provisionable serves the starter world twice: as the test wants the runner to see it, and plainly to an admin.
func provisionable(t *testing.T, wrap func(fake http.Handler) http.Handler) (url string, admin runtest.Admin) {
	t.Helper()
	fake := newFake(t)
	return serve(t, wrap(fake)), runtest.NewAdmin(t, serve(t, fake), "admin")
}

func answering(answer func(exchange) bool) func(http.Handler) http.Handler {
	return func(fake http.Handler) http.Handler { return intercept(fake, answer) }
}

func TestProvisioningCertifiesAndLeavesNothing(t *testing.T) {
	t.Parallel()
	var passwords, services journal
	url, admin := provisionable(t, answering(func(e exchange) bool {
		var body struct {
			User, Service struct{ Password, Type string }
		}
		if _ = json.Unmarshal([]byte(e.body), &body); e.is(http.MethodPost, "/v3/users") && body.User.Password != "" {
			passwords.add(body.User.Password)
		} else if e.is(http.MethodPost, "/v3/services") {
			services.add(body.Service.Type)
		}
		return false
	}))
	defer admin.Snapshot()()
	// The clock moves past the expiry of the admin's token, which must not keep it from cleaning up.
	outcome := runtest.NewShell(t, adminRC...).Run("run", "--url", url, "--provision", "--control-url", "/_control", "--strict").Exits(0)
	equal(t, "verdicts", outcome.Hides(passwords.all()...).Report().Verdicts(), conformant(reports.OpenStackV3, reports.OpenStackV2))

	equal(t, "throwaway users were created beside the world's", len(passwords.all()) > len(fixtures.ConformanceForOpenStack().Users), true)
	for _, password := range passwords.all() {
		if bytes.Contains(fixtures.ConformanceFile(), []byte(password)) {
			t.Errorf("the password %q is the published one", password)
		}
	}
	equal(t, "a password is non-ASCII", strings.Contains(strings.Join(passwords.all(), ""), "秘密"), true)
	for _, serviceType := range services.all() {
		if !strings.HasPrefix(serviceType, "conformance-") {
			t.Errorf("a real client could find the service of type %s", serviceType)
		}
	}
}

func TestProvisioningUsesTheAdminURL(t *testing.T) {
	t.Parallel()
	fake := newFake(t)
	public := serve(t, intercept(fake, func(e exchange) bool {
		return strings.HasPrefix(e.URL.Path, "/v3/domains") && e.answer(http.StatusNotFound, "")
	}))
	shell, args := runtest.NewShell(t, adminRC...), []string{"run", "--url", public, "--provision", "--focus", oneCheck}
	shell.Run(args...).Refuses("404", "--admin-url")
	shell.Run(append(args, "--admin-url", serve(t, fake)+"/v3")...).Exits(0)
}

func TestProvisioningLeavesOutWhatAnOldServerLacks(t *testing.T) {
	t.Parallel()
	modern := regexp.MustCompile(`^/v3/(system/|credentials)|/implies/|/application_credentials$|/access_rules$`)
	url, admin := provisionable(t, answering(func(e exchange) bool {
		return modern.MatchString(e.URL.Path) && e.answer(http.StatusNotFound, "") ||
			e.is(http.MethodGet, "/roles") && strings.HasSuffix(e.URL.RawQuery, "=service") && e.answer(http.StatusOK, `{"roles": []}`) ||
			strings.Contains(e.body, `"options"`) && e.answer(http.StatusBadRequest, "")
	}))
	defer admin.Snapshot()()
	runtest.NewShell(t, adminRC...).Run("run", "--url", url, "--provision", "--control-url", "/_control").Exits(0).
		Prints("EC2 credentials, access rules, application credentials, implied roles, system grants, the role service")
}

func TestProvisioningThatFailsLeavesNothing(t *testing.T) {
	t.Parallel()
	for _, collection := range []string{"domains", "services", "projects", "endpoints", "users", "credentials", "application_credentials"} {
		t.Run(collection, func(t *testing.T) {
			t.Parallel()
			// The worst case: the server does create the resource, and the reply with its id is lost.
			url, admin := provisionable(t, func(fake http.Handler) http.Handler {
				return rewrite(fake, func(e exchange, _ *httptest.ResponseRecorder) {
					if e.is(http.MethodPost, "/"+collection) {
						panic(http.ErrAbortHandler)
					}
				})
			})
			defer admin.Snapshot()()
			runtest.NewShell(t, adminRC...).Run("run", "--url", url, "--provision").Refuses("cannot create", "/"+collection)
		})
	}
}

func TestProvisioningSurvivesALockedDatabase(t *testing.T) {
	t.Parallel()
	var writer sync.Mutex
	url, admin := provisionable(t, func(fake http.Handler) http.Handler {
		return intercept(nil, func(e exchange) bool {
			if !writer.TryLock() {
				if e.Method == http.MethodDelete {
					panic(http.ErrAbortHandler)
				}
				return e.answer(http.StatusInternalServerError, `{"error": {"message": "database is locked"}}`)
			}
			defer writer.Unlock()
			time.Sleep(time.Millisecond)
			fake.ServeHTTP(e.ResponseWriter, e.Request)
			return true
		})
	})
	defer admin.Snapshot()()
	runtest.NewShell(t, adminRC...).Run("run", "--url", url, "--provision", "--focus", oneCheck).Exits(0)
}

func TestProvisioningNeedsAnOpenStackAdmin(t *testing.T) {
	t.Parallel()
	runtest.NewShell(t, "OS_USERNAME=demo", "OS_PASSWORD=demo", "OS_PROJECT_NAME=demo").
		Run("run", "--url", serve(t, newFake(t)), "--provision").Refuses("403", "must be an admin")
	runtest.NewShell(t, adminRC...).Run("run", "--url", serve(t, newFake(t, fakeserver.WithDialect(fakeserver.HP))), "--provision").
		Refuses("the HP profiles cannot be provisioned", "--fixtures")
}

func TestRemovalGivesUpOnAServerThatHangs(t *testing.T) {
	t.Parallel()
	var deletions atomic.Int32
	url, _ := provisionable(t, answering(func(e exchange) bool {
		if e.Method != http.MethodDelete {
			return false
		}
		deletions.Add(1)
		<-e.Context().Done()
		return true
	}))
	runtest.NewShell(t, adminRC...).Run("run", "--url", url, "--provision", "--focus", oneCheck, "--timeout", "3s").
		Stops("could not be removed", "no complete reply", "keystone-conformance cleanup")
	equal(t, "deletions tried", deletions.Load(), 1)
}

func TestARemovalThatFailsIsSaid(t *testing.T) {
	t.Parallel()
	url, _ := provisionable(t, answering(func(e exchange) bool {
		return e.Method == http.MethodDelete && strings.HasPrefix(e.URL.Path, "/v3/roles/") && e.answer(http.StatusForbidden, "")
	}))
	shell := runtest.NewShell(t, adminRC...)
	shell.Run("run", "--url", url, "--provision", "--focus", oneCheck).Stops("could not be removed", "keystone-conformance cleanup")
	left := shell.Run("cleanup", "--url", url, "--dry-run").Exits(0).Prints("the role").Stdout
	equal(t, "only roles are left", strings.Count(left, "Would remove"), strings.Count(left, "the role"))
	shell.Run("cleanup", "--url", url).Refuses("could not be removed", "403")
}
