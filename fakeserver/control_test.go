package fakeserver_test

import (
	"net/http"
	"net/http/httptest"
	"net/url"
	"strings"
	"testing"

	"github.com/keystone-conformance/keystone-conformance/fakeserver"
)

func (c client) control(route, body string) reply {
	c.t.Helper()
	method, path, _ := strings.Cut(route, " ")
	return c.do(method, "/_control"+path, body)
}

func TestControlClock(t *testing.T) {
	c := start(t, fakeserver.WithPrefix("identity/"))
	c.control("POST /clock", `{"frozen":true,"set":"2030-01-01T01:00:00+01:00"}`).want(200)
	token := c.control("POST /tokens", `{"user":"demo"}`).want(201).at("token")
	c.check(token).want(200).has("token.catalog.0.endpoints.0.url", c.URL+"/v3")
	c.control("POST /clock", `{"advance":"13h"}`).has("now", "2030-01-01T13:00:00Z").has("frozen", "true")
	c.check(token).want(401)
}

func TestControlSwitchesAccounts(t *testing.T) {
	c := start(t)
	for _, path := range []string{"/users/demo", "/projects/demo", "/domains/default"} {
		c.control("PATCH "+path, `{"enabled":false}`).want(204)
		c.login("demo", "demo").want(401)
		c.control("PATCH "+path, `{"enabled":true}`).want(204)
		c.login("demo", "demo").want(201)
	}
}

func TestControlEndsTokens(t *testing.T) {
	c := start(t)
	for action, allowExpired := range map[string]int{"expire": 200, "revoke": 404} {
		one, other := c.token("demo"), c.token("demo")
		c.control("POST /tokens/"+action, `{"token":"`+one+`"}`).want(204)
		c.check(one).want(401)
		c.check(other).want(200)
		c.control("POST /tokens/"+action, "").want(204)
		c.check(other).want(401)
		c.onToken(http.MethodGet, "?allow_expired=1", c.token("admin"), other).want(allowExpired)
	}
}

func TestControlSeedsAndResets(t *testing.T) {
	c := start(t)
	c.control("POST /seed", "projects: [{name: eve}]\nusers: [{name: eve, password: it's, roles: [{role: member, project: eve}]}]").want(204)
	c.control("PUT /endpoints/compute", `{"url":"http://127.0.0.1:1/old"}`).want(204)
	c.control("PUT /endpoints/compute", `{"url":"http://127.0.0.1:1/%tenant_id%"}`).want(204)
	c.control("PUT /quirks", `{"quirks":["region-id-only"]}`).want(204)
	issued := c.login("eve", "it's").want(201).has("token.catalog.2", "absent").has("token.catalog.1.endpoints.3", "absent")
	issued.has("token.catalog.1.endpoints.0.url", "http://127.0.0.1:1/"+issued.at("token.project.id"))
	c.control("GET /quirks", "").has("quirks", "[region-id-only]")
	if got := c.control("GET /env?user=eve", "").body; !strings.Contains(got, `export OS_PASSWORD='it'\''s'`+"\n") {
		t.Errorf("the exports are %s", got)
	}
	c.do(http.MethodGet, "/_control/env?user=eve", "", "Accept", "application/json, text/plain, */*").has("OS_AUTH_URL", c.URL+"/v3")
	if got := c.control("GET /clouds.yaml?user=eve", "").body; !strings.Contains(got, "project_name: eve") {
		t.Errorf("clouds.yaml is %s", got)
	}

	admin := c.token("admin")
	c.control("POST /faults", `{"status":500}`).want(204)
	c.control("POST /clock", `{"frozen":true}`).want(200)
	c.control("POST /reset", "").want(204)
	c.control("GET /requests", "").has("requests", "[]")
	c.control("GET /clock", "").has("frozen", "false")
	c.control("GET /quirks", "").has("quirks", "[]")
	c.login("eve", "it's").want(401)
	c.check(admin).want(401)
}

func TestControlFaultsAndRequests(t *testing.T) {
	c := start(t)
	c.control("POST /faults", `{"route":"POST /v3/auth/tokens","user":"demo","status":429,"retry_after":"1500ms","delay":"1ms"}`).want(204)
	if got := c.login("demo", "demo").want(429).header.Get("Retry-After"); got != "2" {
		t.Errorf("Retry-After is %q", got)
	}
	c.control("DELETE /faults", "").want(204)
	c.login("demo", "demo").want(201)
	c.control("GET /requests", "").has("requests.0.reason", "injected fault").has("requests.1.user", "demo")
	count := "GET /requests/count?user=demo&route=" + url.QueryEscape(loginRoute)
	c.control(count, "").has("count", "2")
	c.control("DELETE /requests", "").want(204)
	c.control(count, "").has("count", "0")
}

var controlMistakes = []struct {
	route, body string
	status      int
	message     string
}{
	{"POST /clock", ``, 400, `give "advance"`},
	{"POST /clock", `{"advance":13}`, 400, `"advance" cannot be a JSON number`},
	{"POST /clock", `{"advance":"2d"}`, 400, `"2d" is not a duration`},
	{"POST /clock", `{"advance":"-1h"}`, 400, "cannot be negative"},
	{"POST /clock", `{"advance":"2000000h","frozen":true}`, 400, "between the years"},
	{"POST /clock", `{"advanse":"1h"}`, 400, `unknown field "advanse"`},
	{"PATCH /users/demo", `{}`, 400, `give "enabled"`},
	{"PATCH /users/nobody", `{"enabled":false}`, 404, `user "nobody" not found`},
	{"POST /tokens", `{"user":"demo","project":"admin"}`, 400, "no role"},
	{"POST /tokens/revoke", `{"token":""}`, 404, "token not found"},
	{"POST /tokens/revoke", `{"token":null}`, 400, "cannot be null"},
	{"POST /seed", "projects: [{name: half}]\nusers: [{name: demo}]", 400, "body:2"},
	{"PUT /endpoints/compute", `{"url":"localhost"}`, 400, "is not a URL"},
	{"POST /faults", `{}`, 400, "needs a status"},
	{"POST /faults", `{"status":200}`, 400, "400 to 599"},
	{"POST /faults", `{"status":500,"route":"POST /v3/auth/token"}`, 400, "no route"},
	{"POST /faults", `{"status":500,"user":"nobody"}`, 404, "not found"},
	{"POST /faults", `{"status":500,"route":"GET /v3/users/42/projects"}`, 400, `write "42" as *`},
	{"GET /requests/count?user=dmeo", ``, 404, `user "dmeo" not found`},
	{"GET /requests/count?usr=demo", ``, 400, `unknown parameter "usr"`},
	{"PUT /quirks", `{"quirks":["odd"]}`, 400, `unknown quirk "odd"`},
}

func TestControlNamesMistakesAndAppliesNothing(t *testing.T) {
	c := start(t)
	token := c.token("demo")
	for _, m := range controlMistakes {
		if got := c.control(m.route, m.body); got.status != m.status || !strings.Contains(got.at("error.message"), m.message) {
			t.Errorf("%v: got %d %s", m, got.status, got.body)
		}
	}
	c.check(token).want(200)
	c.control("GET /clock", "").has("frozen", "false")
	c.control("PATCH /projects/half", `{"enabled":true}`).want(404)
}

func FuzzControl(f *testing.F) {
	for _, m := range controlMistakes {
		f.Add(m.route, m.body)
	}
	fake := fakeserver.Start(f)
	f.Fuzz(func(t *testing.T, route, body string) {
		method, path, _ := strings.Cut(route, " ")
		request, err := http.NewRequest(method, "http://localhost/_control/"+strings.TrimPrefix(path, "/"), strings.NewReader(body))
		if err != nil {
			return
		}
		request.RemoteAddr = "127.0.0.1:1"
		recorder := httptest.NewRecorder()
		if fake.ServeHTTP(recorder, request); recorder.Code >= 500 {
			t.Errorf("got %d: %s", recorder.Code, recorder.Body)
		}
		fake.Reset()
	})
}

func TestControlGuard(t *testing.T) {
	const local, remote = "127.0.0.1:1", "192.0.2.1:1"
	for _, c := range []struct {
		token, peer, host, header, value string
		want                             int
	}{
		{"", local, "localhost:5000", "Sec-Fetch-Site", "none", 200},
		{"", "[::1]:1", "[::1]:5000", "Sec-Fetch-Mode", "cors", 200},
		{"", remote, "localhost", "Accept", "", 403},
		{"", local, "rebound.example.test", "Accept", "", 403},
		{"", local, "localhost", "X-Forwarded-For", "192.0.2.1", 403},
		{"", local, "localhost", "Origin", "null", 403},
		{"", local, "localhost", "Sec-Fetch-Site", "same-site", 403},
		{"key", local, "localhost", "Accept", "", 401},
		{"key", remote, "keystone", "Authorization", "Bearer wrong", 401},
		{"key", remote, "keystone", "Authorization", "Bearer key", 200},
	} {
		fake, err := fakeserver.New(fakeserver.WithControlToken(c.token))
		if err != nil {
			t.Fatal(err)
		}
		for path, want := range map[string]int{"/_control/clock": c.want, "/_control/health": 200} {
			request, recorder := httptest.NewRequest(http.MethodGet, path, nil), httptest.NewRecorder()
			request.RemoteAddr, request.Host = c.peer, c.host
			request.Header.Set(c.header, c.value)
			if fake.ServeHTTP(recorder, request); recorder.Code != want {
				t.Errorf("%s with %+v: got %d", path, c, recorder.Code)
			}
		}
	}
}
