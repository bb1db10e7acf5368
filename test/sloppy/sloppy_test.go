package sloppy_test

import (
	"net/http"
	"net/http/httptest"
	"regexp"
	"strings"
	"testing"

	"github.com/keystone-conformance/keystone-conformance/internal/testutil/runtest"
	"github.com/keystone-conformance/keystone-conformance/test/sloppy"
)

func TestMain(m *testing.M) { runtest.Main(m) }

var causeStart = regexp.MustCompile(`(?m)^\d+\. `)

func TestTheAuthorIsToldWhatToFixFirst(t *testing.T) {
	for _, server := range []struct {
		name    string
		handler http.Handler
		// Each text is in the first cause, in the first three, or anywhere.
		first, top, others []string
	}{{
		name: "simulator", handler: sloppy.Simulator(),
		first:  []string{"openstack-v3.login.wrong-password", "lets a stranger in"},
		top:    []string{"openstack-v3.caller.stranger"},
		others: []string{"password_expires_at", "405 Method Not Allowed"},
	}, {
		name: "names only", handler: sloppy.NamesOnly(),
		first:  []string{"openstack-v2.login.disabled-user", "lets a stranger in"},
		others: []string{"tenantId", "500 Internal Server Error"},
	}, {
		name: "careless", handler: sloppy.Careless(),
		first:  []string{"breaks clients"},
		top:    []string{"expected 201 Created, got 200 OK", "expires_at: must be an RFC 3339 time"},
		others: []string{"expected 404 Not Found, got 400 Bad Request"},
	}} {
		t.Run(server.name, func(t *testing.T) {
			t.Parallel()
			listening := httptest.NewServer(server.handler)
			defer listening.Close()
			shell := runtest.NewShell(t)
			console := shell.Run("run", "--url", listening.URL, "--fixtures", "conformance").Exits(1).Stdout
			causes := causeStart.Split(console, 5)
			if lines := strings.Count(console, "\n"); lines > 150 || len(causes) < 5 {
				t.Fatalf("want several causes in at most 150 lines, got %d lines:\n%s", lines, console)
			}
			_, lastWords, _ := strings.Cut(console, "Fix first:")
			_, table, _ := strings.Cut(shell.Read("reports/out/summary.md"), "|---|\n")
			firstRow, _, _ := strings.Cut(table, "\n")
			for _, text := range []string{causes[1], lastWords, firstRow} {
				expectAll(t, text, server.first)
			}
			expectAll(t, strings.Join(causes[1:4], ""), server.top)
			expectAll(t, console, server.others)
		})
	}
}

func expectAll(t *testing.T, text string, parts []string) {
	t.Helper()
	for _, part := range parts {
		if !strings.Contains(text, part) {
			t.Errorf("%q is missing from:\n%s", part, text)
		}
	}
}
