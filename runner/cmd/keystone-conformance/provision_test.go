package main

import (
	"bytes"
	"encoding/json"
	"net/http"
	"net/http/httptest"
	"os"
	"regexp"
	"strings"
	"sync"
	"sync/atomic"
	"syscall"
	"testing"
	"time"

	"github.com/keystone-conformance/keystone-conformance/fakeserver"
	"github.com/keystone-conformance/keystone-conformance/fixtures"
	"github.com/keystone-conformance/keystone-conformance/internal/runtest"
	"github.com/keystone-conformance/keystone-conformance/reports"
	"github.com/keystone-conformance/keystone-conformance/specs"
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
		if _ = json.Unmarshal([]byte(e.body), &body); e.is(http.MethodPost, "/v3/users") {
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

	equal(t, "users created", len(passwords.all()), len(fixtures.Conformance().Users))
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
			e.URL.RawQuery == "name=service" && e.answer(http.StatusOK, `{"roles": []}`) ||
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

// signalAt starts a provisioning run, and signals it when it sends the first request that matches.
func signalAt(t *testing.T, signal os.Signal, matches func(exchange) bool) (outcome *runtest.Outcome, url string, admin runtest.Admin, unchanged func()) {
	t.Helper()
	process := make(chan *runtest.Process, 1)
	var once sync.Once
	url, admin = provisionable(t, answering(func(e exchange) bool {
		if matches(e) {
			once.Do(func() {
				(<-process).Signal(signal)
				time.Sleep(500 * time.Millisecond) // so that the request is in flight when the signal arrives
			})
		}
		return false
	}))
	// A vendor's own copy of the conformance world must be safe from everything that follows.
	admin.Create("users", `{"user": {"name": "conformance-member", "description": "Made by keystone-conformance"}}`)
	admin.Create("projects", `{"project": {"name": "conformance-alpha-abcdefgh"}}`)
	unchanged = admin.Snapshot()
	started := runtest.NewShell(t, adminRC...).Start("run", "--url", url, "--provision", "--profile", "openstack-v3")
	process <- started
	return started.Wait(), url, admin, unchanged
}

func creatingAUser(e exchange) bool  { return e.is(http.MethodPost, "/v3/users") }
func revokingAToken(e exchange) bool { return e.is(http.MethodDelete, "/v3/auth/tokens") }

func TestInterruptCleansUpAndReports(t *testing.T) {
	t.Parallel()
	for _, signal := range []os.Signal{os.Interrupt, syscall.SIGTERM} {
		outcome, _, _, unchanged := signalAt(t, signal, creatingAUser)
		equal(t, "unfinished while provisioning", outcome.Stops("interrupted").Report().Unfinished, "interrupted")
		unchanged()

		outcome, _, _, unchanged = signalAt(t, signal, revokingAToken)
		report := outcome.Stops("interrupted").Report()
		equal(t, "unfinished while checking", report.Unfinished, "interrupted")
		equal(t, "verdict", report.Verdict, reports.Incomplete)
		equal(t, "results", len(report.Results), len(specs.Requirements(reports.OpenStackV3)))
		equal(t, "errors", report.With(reports.Error), nil)
		equal(t, "some passed", len(report.With(reports.Passed)) > 0, true)
		equal(t, "the last was reached", report.Results[len(report.Results)-1].Reason, reports.NotReached)
		unchanged()
	}
}

func TestCleanupRemovesWhatAKilledRunLeft(t *testing.T) {
	t.Parallel()
	_, url, admin, unchanged := signalAt(t, os.Kill, revokingAToken)
	shell := runtest.NewShell(t, append(adminRC, "OS_AUTH_URL="+url+"/v3")...)

	untouched := admin.Snapshot()
	shell.Run("cleanup", "--dry-run").Exits(0).Prints("Would remove the user conformance-member-", "Would remove the region")
	shell.Run("cleanup", "--older-than", "1h").Exits(0).Prints("Spared ", "Nothing to remove")
	shell.Run("run", "--url", url, "--provision", "--focus", oneCheck).Exits(0) // a run removes only its own
	untouched()

	shell.Run("cleanup").Exits(0).Prints("Removed the user conformance-member-", "Removed the domain")
	unchanged()
	shell.Run("cleanup").Exits(0).Prints("Nothing to remove")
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
	equal(t, "only roles are left", strings.Count(left, "\n"), strings.Count(left, "the role"))
	shell.Run("cleanup", "--url", url).Refuses("could not be removed", "403")
}
