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
		// first is in the first cause, and each of others is in a later one.
		first, others []string
	}{{
		name: "simulator", handler: sloppy.Simulator(),
		first:  []string{"openstack-v3.login.wrong-password", "lets a stranger in"},
		others: []string{"openstack-v3.caller.stranger", "password_expires_at", "405 Method Not Allowed"},
	}, {
		name: "names only", handler: sloppy.NamesOnly(),
		first:  []string{"openstack-v2.login.disabled-user", "lets a stranger in"},
		others: []string{"tenantId", "500 Internal Server Error"},
	}, {
		name: "careless", handler: sloppy.Careless(),
		first: []string{"breaks clients", "expected 201 Created, got 200 OK"},
	}} {
		t.Run(server.name, func(t *testing.T) {
			t.Parallel()
			listening := httptest.NewServer(server.handler)
			defer listening.Close()
			shell := runtest.NewShell(t)
			console := shell.Run("run", "--url", listening.URL, "--fixtures", "conformance").Exits(1).Stdout
			causes := causeStart.Split(console, 3)
			if lines := strings.Count(console, "\n"); lines > 150 || len(causes) < 3 {
				t.Fatalf("want several causes in at most 150 lines, got %d lines:\n%s", lines, console)
			}
			_, lastWords, _ := strings.Cut(console, "Fix first:")
			_, table, _ := strings.Cut(shell.Read("reports/out/summary.md"), "|---|\n")
			firstRow, _, _ := strings.Cut(table, "\n")
			for _, text := range []string{causes[1], lastWords, firstRow} {
				expectAll(t, text, server.first)
			}
			expectAll(t, causes[2], server.others)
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
