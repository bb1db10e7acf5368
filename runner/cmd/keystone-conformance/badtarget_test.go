package main

import (
	"bytes"
	"compress/gzip"
	"fmt"
	"io"
	"net"
	"net/http"
	"net/http/httptest"
	"slices"
	"strings"
	"sync/atomic"
	"testing"
	"time"
	"unicode/utf8"

	"github.com/keystone-conformance/keystone-conformance/fakeserver"
	"github.com/keystone-conformance/keystone-conformance/internal/testutil/runtest"
	"github.com/keystone-conformance/keystone-conformance/reports"
)

func closedPort(t *testing.T) (url string) {
	t.Helper()
	// The near end of a connection holds its port, so that no other test gets it, and accepts nothing.
	connection, err := net.Dial("tcp", strings.TrimPrefix(serve(t, http.NotFoundHandler()), "http://"))
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { connection.Close() })
	return "http://" + connection.LocalAddr().String()
}

// stream writes a chunk again and again, until the client goes away.
func stream(e exchange, chunk string, pause time.Duration) bool {
	for e.Context().Err() == nil {
		if _, err := io.WriteString(e.ResponseWriter, chunk); err != nil {
			break
		}
		_ = http.NewResponseController(e.ResponseWriter).Flush()
		time.Sleep(pause)
	}
	return true
}

type badTarget struct {
	answer func(exchange) bool
	// says is what the one line must hold when the server is like this from the start.
	says []string
	// slow marks a server that only the time-out gets rid of.
	slow bool
}

func badTargets(elsewhere string) map[string]badTarget {
	return map[string]badTarget{
		"hangs": {func(e exchange) bool {
			<-e.Context().Done()
			return true
		}, []string{"no complete reply within 1s", "--timeout"}, true},
		"drips": {func(e exchange) bool { return stream(e, " ", 20*time.Millisecond) }, []string{"no complete reply within 1s"}, true},
		"resets": {func(e exchange) bool {
			connection, _, _ := http.NewResponseController(e.ResponseWriter).Hijack()
			_ = connection.(*net.TCPConn).SetLinger(0)
			return connection.Close() == nil
		}, []string{"cannot reach", "reset"}, false},
		"speaks no HTTP": {func(e exchange) bool {
			connection, _, _ := http.NewResponseController(e.ResponseWriter).Hijack()
			fmt.Fprintf(connection, "%s\r\n\r\n", memberPassword)
			return connection.Close() == nil
		}, []string{"malformed HTTP response", "<password-1>"}, false},
		"never ends": {func(e exchange) bool { return stream(e, strings.Repeat("[", 1<<16), 0) }, []string{"more than 32 MiB"}, false},
		"not UTF-8": {func(e exchange) bool {
			return e.answer(http.StatusOK, "\xff\xfe\x1b[2J\x80")
		}, []string{"without a token"}, false},
		"empty object": {func(e exchange) bool {
			e.set("Content-Type", "application/json")
			return e.answer(http.StatusOK, "{}")
		}, []string{"without a token", "OS_AUTH_URL"}, false},
		"web page": {func(e exchange) bool {
			return e.answer(http.StatusOK, `<!DOCTYPE html><script>var s = {"token": {}}</script>`)
		}, []string{"a web page", "OS_AUTH_URL"}, false},
		"redirects": {func(e exchange) bool {
			e.set("Location", elsewhere+e.URL.Path)
			return e.answer(http.StatusTemporaryRedirect, "")
		}, []string{"a redirect to", elsewhere}, false},
		"is down": {func(e exchange) bool {
			return e.answer(http.StatusServiceUnavailable, `{"error": {"message": "down\n\u001b[2J"}}`)
		}, []string{"503", `down\n\x1b[2J`}, false},
		"is always busy": {func(e exchange) bool {
			e.set("Retry-After", "86400")
			return e.answer(http.StatusTooManyRequests, "")
		}, []string{"429", "--rate-limit"}, false},
	}
}

func TestBadTargets(t *testing.T) {
	t.Parallel()
	var strays journal
	elsewhere := serve(t, intercept(nil, func(e exchange) bool {
		strays.add(e.Method + " " + e.URL.Path)
		return true
	}))
	t.Cleanup(func() { equal(t, "requests that followed a redirect", strays.all(), nil) })
	for name, bad := range badTargets(elsewhere) {
		flags := []string{"run", "--profile", "openstack-v3"}
		if bad.slow {
			flags = append(flags, "--timeout", "1s")
		}
		t.Run(name+" from the start", func(t *testing.T) {
			t.Parallel()
			url, shell := serve(t, intercept(nil, bad.answer)), runtest.NewShell(t, memberRC...)
			for _, accounts := range []string{"--provision", "--provision=false", "--fixtures=conformance"} {
				shell.Run(slices.Concat(flags, []string{"--url", url, accounts})...).Refuses(bad.says...)
			}
		})
		t.Run(name+" after the preflight", func(t *testing.T) {
			t.Parallel()
			var requests atomic.Int32
			url := serve(t, intercept(loadedFake(t), func(e exchange) bool { return requests.Add(1) > 1 && bad.answer(e) }))
			outcome := runtest.NewShell(t, memberRC...).Run(slices.Concat(flags, []string{"--url", url})...)
			if outcome.Status != 1 && outcome.Status != 2 || strings.Contains(outcome.Stderr, "goroutine") {
				t.Fatalf("exit status %d\n%s", outcome.Status, outcome.Stderr)
			}
			var passed []reports.RequirementID
			if name == "empty object" {
				passed = append(passed, "openstack-v3.shape.media-type") // the one thing that it gets right
			}
			equal(t, "passed", outcome.Report().With(reports.Passed), passed)
			equal(t, "the output is UTF-8", utf8.ValidString(outcome.Stdout), true)
			outcome.Hides(memberPassword, "\x1b")
		})
	}
}

func TestAdvertisedLinksGetNothing(t *testing.T) {
	t.Parallel()
	var strays journal
	elsewhere := serve(t, intercept(nil, func(e exchange) bool {
		strays.add(e.Method + " " + e.URL.Path)
		return true
	}))
	url := serve(t, newFake(t, fakeserver.WithPublicURL(elsewhere)))
	runtest.NewShell(t, adminRC...).Run("run", "--url", url, "--provision", "--control-url", "/_control", "--profile", "openstack-v3").Exits(0)
	equal(t, "requests to the advertised address", strays.all(), nil)
}

func TestNothingAtTheURL(t *testing.T) {
	t.Parallel()
	shell := runtest.NewShell(t, memberRC...)
	shell.Run("run", "--url", closedPort(t)).Refuses("connection refused", "check the host and port")
	url := serve(t, loadedFake(t))
	shell.Run("run", "--url", url+"/wrong").Refuses("404", "give the URL of the identity service")
	shell.Run("run", "--url", strings.Replace(url, "http", "https", 1)).Refuses("try http://")

	v3Only := serve(t, intercept(loadedFake(t), func(e exchange) bool {
		return strings.HasPrefix(e.URL.Path, "/v2.0") && e.answer(http.StatusNotFound, "<html>Not Found</html>")
	}))
	shell.Run("run", "--url", v3Only, "--profile", "openstack-v2").Refuses("leave out the profile openstack-v2")
}

func TestUnaskedGzipIsTheServersFailure(t *testing.T) {
	t.Parallel()
	url := serve(t, rewrite(loadedFake(t), func(_ exchange, reply *httptest.ResponseRecorder) {
		plain := reply.Body
		reply.Body = new(bytes.Buffer)
		packer := gzip.NewWriter(reply.Body)
		_, _ = plain.WriteTo(packer) // a Buffer never fails
		_ = packer.Close()
		reply.Header().Set("Content-Encoding", "gzip")
	}))
	runtest.NewShell(t).Run("run", "--url", url, "--fixtures", "conformance", "--focus", "openstack-v2.login.password").
		Exits(1).Prints(`Content-Encoding "gzip"`)
}

func TestABusyServerIsWaitedFor(t *testing.T) {
	t.Parallel()
	var requests atomic.Int32
	url := serve(t, intercept(loadedFake(t), func(e exchange) bool {
		if requests.Add(1)%2 == 0 {
			return false
		}
		e.set("Retry-After", "0")
		return e.answer(http.StatusTooManyRequests, "")
	}))
	runtest.NewShell(t).Run("run", "--url", url, "--fixtures", "conformance", "--control-url", "/_control",
		"--profile", "openstack-v3", "--strict").Exits(0)
}

func TestRateLimit(t *testing.T) {
	t.Parallel()
	var requests atomic.Int32
	url := serve(t, intercept(loadedFake(t), func(exchange) bool { return requests.Add(1) < 0 }))
	report := runtest.NewShell(t, memberRC...).Run("run", "--url", url, "--focus", oneCheck, "--rate-limit", "2").Exits(0).Report()
	if least := float64(requests.Load()-1) / 2; report.Seconds < least || least == 0 {
		t.Errorf("%d requests at 2 a second took only %.2fs", requests.Load(), report.Seconds)
	}
}
