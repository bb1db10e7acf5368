package fakeserver_test

import (
	"fmt"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"

	"github.com/keystone-conformance/keystone-conformance/fakeserver"
)

func TestFullRequestsHoldWhatWasSent(t *testing.T) {
	c := start(t)
	token := c.token("admin")
	c.do(http.MethodPost, tokensPath+"?nocatalog&password=hunter2&x="+token, loginBody("demo", "hunter2"), "X-Auth-Token", token, "User-Agent", "mine/1")
	c.do(http.MethodPost, "/v3/misspelt", `{"read": "by no handler"}`).want(404)

	requests := c.FullRequests()
	login := requests[0]
	if login.Query != "nocatalog&password={secret}&x={token}" || login.Body != loginBody("demo", "{secret}") ||
		login.Header.Get("X-Auth-Token") != "{token}" || login.Header.Get("User-Agent") != "mine/1" || login.Request != c.Requests()[0] {
		t.Errorf("recorded %+v", login)
	}
	listed := c.control("GET /requests", "").has("requests.0.headers.User-Agent.0", "mine/1").has("requests.0.user", "demo").
		has("requests.1.body", `{"read": "by no handler"}`)
	if strings.Contains(listed.body, token) || strings.Contains(listed.body, "hunter2") {
		t.Errorf("a secret is in %s", listed.body)
	}
}

func TestOldestBodiesGoFirst(t *testing.T) {
	c := start(t)
	post := func(body string) {
		c.ServeHTTP(httptest.NewRecorder(), httptest.NewRequest(http.MethodPost, "/nothing", strings.NewReader(body)))
	}
	const large, small = 200, 10_050
	for range large {
		post("[" + strings.Repeat(" ", 100_000) + "]")
	}
	requests, kept := c.FullRequests(), 0
	for _, request := range requests {
		kept += len(request.Body)
	}
	if len(requests) != large || requests[0].Body != "" || requests[large-1].Body == "" || kept > 16<<20 || kept < 12<<20 {
		t.Errorf("kept %d requests with %d bytes", len(requests), kept)
	}
	for i := range small {
		post(fmt.Sprintf("[%d]", i))
	}
	for i, request := range c.FullRequests() {
		if want := fmt.Sprintf("[%d]", i+small-10_000); request.Body != want {
			t.Fatalf("request %d has %.20q, want %s", i, request.Body, want)
		}
	}
}

func TestSwiftLoginIsRecordedWithoutItsKey(t *testing.T) {
	c := start(t, fakeserver.WithDialect(fakeserver.HP))
	c.do(http.MethodGet, "/auth/v1.0", "", "X-Auth-User", "p:demo", "X-Auth-Key", "hunter2")
	if got := c.FullRequests()[0].Header; got.Get("X-Auth-User") != "p:demo" || got.Get("X-Auth-Key") != "{secret}" {
		t.Errorf("recorded %v", got)
	}
}
