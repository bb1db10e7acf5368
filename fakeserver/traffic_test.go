package fakeserver_test

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"log/slog"
	"net/http"
	"net/http/httptest"
	"strings"
	"sync"
	"testing"
	"testing/synctest"
	"time"

	"github.com/keystone-conformance/keystone-conformance/fakeserver"
)

func TestFaultMatchesRouteUserAndTimes(t *testing.T) {
	c := start(t)
	c.must(c.Inject(fakeserver.Fault{Route: loginRoute, User: "demo", Times: 2, Status: 503}))
	c.login("admin", "admin").want(201)
	c.check(c.token("demo")).want(200)
	c.login("demo", "demo").want(503).has("error.code", "503")
	c.login("demo", "wrong").want(503)
	c.login("demo", "demo").want(201)
	if mine, all := c.Count(loginRoute, "demo"), c.Count(tokensPath, ""); mine != 3 || all != 5 {
		t.Errorf("counted %d and %d, want 3 and 5", mine, all)
	}
}

func TestFailedRequestHasNoEffect(t *testing.T) {
	c := start(t)
	token := c.token("demo")
	c.must(c.Inject(fakeserver.Fault{Times: 2, Status: 500}))
	c.onToken(http.MethodDelete, "", token, token).want(500)
	c.do(http.MethodGet, "/", "").want(500)
	c.check(token).want(200)
}

func TestFaultUsesTheAPIsOwnBody(t *testing.T) {
	c := start(t, fakeserver.WithDialect(fakeserver.HP))
	token := c.token("demo")
	c.must(c.Inject(fakeserver.Fault{Route: "GET /v2.0/tokens/*", Status: 503}))
	c.do(http.MethodGet, "/v2.0/tokens/"+token, "").want(503).has("serviceUnavailable.code", "503")
}

func TestDroppedConnection(t *testing.T) {
	c := start(t)
	c.must(c.Inject(fakeserver.Fault{Times: 1, Drop: true}))
	if response, err := http.Post(c.URL+tokensPath, "", strings.NewReader(loginBody("demo", "demo"))); err == nil {
		response.Body.Close()
		t.Fatalf("got %s", response.Status)
	}
	c.login("demo", "demo").want(201)
	if got := c.Requests()[0]; got.Status != 0 || got.User != "demo" {
		t.Errorf("recorded %+v", got)
	}
}

func TestDelayEndsWhenTheClientGivesUp(t *testing.T) {
	c := start(t)
	c.must(c.Inject(fakeserver.Fault{Delay: time.Hour}))
	ctx, cancel := context.WithTimeout(t.Context(), 50*time.Millisecond)
	defer cancel()
	defer func() {
		if err, _ := recover().(error); !errors.Is(err, http.ErrAbortHandler) || ctx.Err() == nil {
			t.Errorf("the handler ended with %v while the client had %v", err, ctx.Err())
		}
	}()
	c.ServeHTTP(httptest.NewRecorder(), httptest.NewRequestWithContext(ctx, http.MethodGet, "/v3", nil))
}

func TestRequestLogIsBoundedAndCountsAreNot(t *testing.T) {
	c := start(t)
	get := func(path string) { c.ServeHTTP(httptest.NewRecorder(), httptest.NewRequest(http.MethodGet, path, nil)) }
	get("/first")
	for range 10_000 {
		get("/filler")
	}
	get("/last" + strings.Repeat("t", 50_000))
	requests := c.Requests()
	last := requests[len(requests)-1].Path
	if len(requests) != 10_000 || requests[0].Path != "/filler" || !strings.HasPrefix(last, "/last") || len(last) > 600 {
		t.Errorf("kept %d requests, from %s to %.20s (%d bytes)", len(requests), requests[0].Path, last, len(last))
	}
	if got := c.Count("", ""); got != 10_002 {
		t.Errorf("counted %d", got)
	}
}

func TestResetDropsADelayedRequest(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		fake, err := fakeserver.New()
		if err != nil || fake.Inject(fakeserver.Fault{Delay: time.Minute}) != nil {
			t.Fatal(err)
		}
		time.AfterFunc(time.Second, fake.Reset)
		defer func() {
			if err, _ := recover().(error); !errors.Is(err, http.ErrAbortHandler) || len(fake.Requests()) != 0 {
				t.Errorf("the handler ended with %v, and recorded %v", err, fake.Requests())
			}
		}()
		fake.ServeHTTP(httptest.NewRecorder(), httptest.NewRequest(http.MethodPost, tokensPath, strings.NewReader(loginBody("demo", "demo"))))
	})
}

func TestCountKnowsADeletedUser(t *testing.T) {
	c := start(t)
	id := c.login("demo", "demo").at("token.user.id")
	c.do(http.MethodDelete, "/v3/users/"+id, "", "X-Auth-Token", c.token("admin")).want(204)
	if own, admins := c.Count("DELETE /v3/users/*", "demo"), c.Count("DELETE /v3/users/{id}", "admin"); own != 0 || admins != 1 {
		t.Errorf("counted %d and %d, want 0 and 1", own, admins)
	}
}

// logBuffer can be read while a server writes to it.
type logBuffer struct {
	mu   sync.Mutex
	text bytes.Buffer
}

func (b *logBuffer) Write(p []byte) (int, error) {
	b.mu.Lock()
	defer b.mu.Unlock()
	return b.text.Write(p)
}

func (b *logBuffer) String() string {
	b.mu.Lock()
	defer b.mu.Unlock()
	return b.text.String()
}

func startLogged(t *testing.T) (client, *logBuffer) {
	log := &logBuffer{}
	return start(t, fakeserver.WithLogger(slog.New(slog.NewTextHandler(log, nil)))), log
}

func TestOnlyTheLogSaysWhy(t *testing.T) {
	c, log := startLogged(t)
	wrong, unknown := c.login("demo", "hunter2").want(401), c.login("nobody", "hunter2").want(401)
	if wrong.body != unknown.body {
		t.Errorf("the replies differ: %s and %s", wrong.body, unknown.body)
	}
	for _, want := range []string{`status=401 user=demo reason="wrong password"`, `reason="no such user"`} {
		if !strings.Contains(log.String(), want) {
			t.Errorf("no %s in %s", want, log)
		}
	}
}

func TestLogHoldsNoSecret(t *testing.T) {
	c, log := startLogged(t)
	token := c.login("admin", "admin").token()
	c.login("demo", "hunter2")
	paths := []string{
		"/v2.0/tokens/" + token, "/v2.0/tokens//hunter2/x", "/misspelt/" + token, "/v3?token=" + token, "/_control/" + token,
		"/v3/users/" + token, "/_control/env?user=" + token,
	}
	for _, path := range paths {
		c.do(http.MethodGet, path, "", "X-Auth-Token", token)
	}
	if text := log.String(); strings.Contains(text, token) || strings.Contains(text, "hunter2") || strings.Count(text, "\n") != len(paths)+2 {
		t.Errorf("the log is %s", text)
	}
	if records := fmt.Sprint(c.Requests()); strings.Contains(records, token) {
		t.Errorf("the records are %s", records)
	}
}
