package main

import (
	"bytes"
	"encoding/json"
	"fmt"
	"net/http"
	"net/http/httptest"
	"slices"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"github.com/keystone-conformance/keystone-conformance/internal/testutil/runtest"
	"github.com/keystone-conformance/keystone-conformance/runner/internal/provision"
)

// editLists lets edit choose what each list of the admin API shows, and say whether it is cut short.
func editLists(edit func(e exchange, items []json.RawMessage) (shown []json.RawMessage, truncated bool)) func(http.Handler) http.Handler {
	return func(fake http.Handler) http.Handler {
		return rewrite(fake, func(e exchange, reply *httptest.ResponseRecorder) {
			var (
				collection = strings.TrimPrefix(e.URL.Path, "/v3/")
				body       map[string]json.RawMessage
				items      []json.RawMessage
			)
			if json.Unmarshal(reply.Body.Bytes(), &body) != nil || json.Unmarshal(body[collection], &items) != nil {
				return
			}
			shown, truncated := edit(e, items)
			list, _ := json.Marshal(append([]json.RawMessage{}, shown...))
			reply.Body = bytes.NewBufferString(fmt.Sprintf(`{%q: %s, "truncated": %t}`, collection, list, truncated))
		})
	}
}

// listLimit shows the resources without a mark first, as a server does that has held them for longer.
func listLimit(limit int) func(http.Handler) http.Handler {
	return editLists(func(_ exchange, items []json.RawMessage) ([]json.RawMessage, bool) {
		marks := func(item json.RawMessage) int { return bytes.Count(item, []byte("conformance run")) }
		slices.SortStableFunc(items, func(a, b json.RawMessage) int { return marks(a) - marks(b) })
		return items[:min(limit, len(items))], len(items) > limit
	})
}

// oneDomainAtATime lists users and groups as domain-specific drivers do for an admin of another domain.
var oneDomainAtATime = editLists(func(e exchange, items []json.RawMessage) ([]json.RawMessage, bool) {
	if (e.is(http.MethodGet, "/users") || e.is(http.MethodGet, "/groups")) && !e.URL.Query().Has("domain_id") {
		return nil, false
	}
	return items, false
})

func TestCleanupRemovesEveryKind(t *testing.T) {
	t.Parallel()
	for name, server := range map[string]func(http.Handler) http.Handler{
		"plain": answering(func(exchange) bool { return false }), "list_limit": listLimit(2), "domain-specific drivers": oneDomainAtATime,
		"no inexact filters": answering(func(e exchange) bool {
			return strings.Contains(e.URL.RawQuery, "name__") && e.answer(http.StatusBadRequest, "")
		}),
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			url, admin := provisionable(t, server)
			for _, kind := range []string{"user", "project", "role", "domain"} {
				for _, name := range []string{"conformance-a", "conformance-ba", "conformance-cba"} { // a world of the vendor's own
					admin.Create(kind+"s", fmt.Sprintf(`{%q: {"name": %q}}`, kind, name))
				}
			}
			defer admin.Snapshot()()
			admin.CreateThrowaways(*provision.NewMark().Throwaways())
			shell := runtest.NewShell(t, adminRC...)

			untouched := admin.Snapshot()
			shell.Run("cleanup", "--url", url, "--dry-run").Exits(0).Prints("Would remove the group")
			untouched()
			shell.Run("cleanup", "--url", url).Exits(0).Prints("Removed the group", "Removed the region")
		})
	}
}

func TestCleanupSeesPastAYoungRunThatFillsTheLists(t *testing.T) {
	t.Parallel()
	url, admin := provisionable(t, listLimit(4))
	admin.CreateThrowaways(*provision.NewMark().Throwaways())
	defer admin.Snapshot()()
	old := provision.NewMark()
	old.Started = old.Started.Add(-2 * time.Hour)
	admin.CreateThrowaways(*old.Throwaways())
	runtest.NewShell(t, adminRC...).Run("cleanup", "--url", url, "--older-than", "1h").Exits(0).Prints("Spared the run of")
}

func TestCleanupSaysWhatItCouldNotSee(t *testing.T) {
	t.Parallel()
	t.Run("filters are ignored", func(t *testing.T) {
		t.Parallel()
		url, _ := provisionable(t, func(fake http.Handler) http.Handler {
			return listLimit(1)(intercept(fake, func(e exchange) bool {
				e.URL.RawQuery = ""
				return false
			}))
		})
		runtest.NewShell(t, adminRC...).Run("cleanup", "--url", url).Refuses("some users could not be seen", "list_limit")
	})
	t.Run("the regions are cut short", func(t *testing.T) {
		t.Parallel()
		url, admin := provisionable(t, listLimit(2))
		admin.Create("regions", `{"region": {"id": "east"}}`)
		admin.Create("regions", `{"region": {"id": "west"}}`)
		defer admin.Snapshot()()
		shell := runtest.NewShell(t, adminRC...)
		shell.Run("run", "--url", url, "--provision", "--focus", oneCheck).Exits(0) // A run knows the ids of its own.
		admin.CreateThrowaways(*provision.NewMark().Throwaways())
		shell.Run("cleanup", "--url", url).Stops("some regions could not be seen")
	})
	t.Run("the admin is scoped to a domain", func(t *testing.T) {
		t.Parallel()
		url, admin := provisionable(t, answering(func(exchange) bool { return false }))
		domain := admin.Create("domains", `{"domain": {"name": "staff"}}`)
		admin.Put("domains/" + domain + "/users/" + admin.ID("users", "admin") + "/roles/" + admin.ID("roles", "admin"))
		defer admin.Snapshot()()
		shell := runtest.NewShell(t, "OS_USERNAME=admin", "OS_PASSWORD=admin", "OS_USER_DOMAIN_NAME=Default", "OS_DOMAIN_NAME=staff")
		shell.Run("cleanup", "--url", url).Refuses(`outside the domain "staff" could not be seen`)
		shell.Run("run", "--url", url, "--provision", "--focus", oneCheck).Exits(0)
	})
}

func TestARunRemovesItsThrowaways(t *testing.T) {
	t.Parallel()
	const focus = "openstack-v3.admin-api"
	var created journal
	fake := loadedFake(t)
	url := serve(t, listLimit(2)(intercept(fake, func(e exchange) bool {
		if e.is(http.MethodPost, "/v3/users") {
			created.add(e.body)
		}
		return false
	})))
	defer runtest.NewAdminAs(t, serve(t, fake), "conformance-admin", "Admin-pass-2").Snapshot()()
	shell, args := runtest.NewShell(t), []string{"run", "--url", url, "--fixtures", "conformance", "--focus", oneCheck, "--focus", focus}
	shell.Run(args...).Exits(0)
	equal(t, "users created without leave", created.all(), nil)
	shell.Run(append(args, "--feature", "admin-api")...).Exits(0)
	equal(t, "users were created", len(created.all()) > 0, true)
}

func TestARunRemovesItsOwnDomainHoweverTheServerDeletesOne(t *testing.T) {
	t.Parallel()
	const focus = "openstack-v3.admin-api"
	for name, refusals := range map[string]int32{"with its contents": 0, "only once it is empty": 1} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			var deletedDomains, deletedUsers atomic.Int32
			fake := loadedFake(t)
			url := serve(t, intercept(fake, func(e exchange) bool {
				switch deletes := e.Method == http.MethodDelete; {
				case strings.HasPrefix(e.URL.Path, "/v2.0"):
					return e.answer(http.StatusNotFound, "")
				case deletes && strings.HasPrefix(e.URL.Path, "/v3/users/"):
					deletedUsers.Add(1)
				case deletes && strings.HasPrefix(e.URL.Path, "/v3/domains/") && deletedDomains.Add(1) <= refusals:
					return e.answer(http.StatusConflict, "")
				}
				return false
			}))
			defer runtest.NewAdminAs(t, serve(t, fake), "conformance-admin", "Admin-pass-2").Snapshot()()

			runtest.NewShell(t).Run("run", "--url", url, "--fixtures", "conformance", "--focus", focus, "--feature", "admin-api").Exits(0)

			equal(t, "requests to delete a domain", deletedDomains.Load(), refusals+1)
			equal(t, "requests to delete a user", deletedUsers.Load(), 2*refusals) // the check's own, and the domain's administrator
		})
	}
}
