package fakeserver_test

import (
	"context"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"github.com/keystone-conformance/keystone-conformance/fakeserver"
)

// Released programs may compare these, or use them as keys.
var _ = map[fakeserver.Fault]map[fakeserver.Request]bool{}

func TestLostReplyTakesEffect(t *testing.T) {
	c := start(t)
	admin := c.token("admin")
	c.must(c.Inject(fakeserver.Fault{Route: "POST /v3/projects", Times: 1, LoseReply: true}))
	const project = `{"project":{"name":"once"}}`
	request, _ := http.NewRequest(http.MethodPost, c.URL+"/v3/projects", strings.NewReader(project))
	request.Header.Set("X-Auth-Token", admin)
	if response, err := http.DefaultClient.Do(request); err == nil {
		response.Body.Close()
		t.Fatalf("got %s", response.Status)
	}
	c.do(http.MethodPost, "/v3/projects", project, "X-Auth-Token", admin).want(409)
	if got := c.Requests()[0]; got.Status != 0 || !strings.Contains(got.Reason, "carried out") {
		t.Errorf("recorded %+v", got)
	}
}

func TestStatusInPlaceOfALostReply(t *testing.T) {
	c := start(t)
	token := c.token("demo")
	c.control("POST /faults", `{"lose_reply": true, "status": 504, "times": 3}`).want(204)
	if leaked := c.login("demo", "demo").want(504).has("error.code", "504").token(); leaked != "" {
		t.Errorf("the lost reply's token came through: %s", leaked)
	}
	c.do(http.MethodGet, "/", "").want(504)
	c.onToken(http.MethodDelete, "", token, token).want(504)
	c.check(token).want(401)
}

func TestLostReplyIsDelayedAfterItsEffect(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		fake, err := fakeserver.New()
		if err != nil || fake.Inject(fakeserver.Fault{LoseReply: true, Delay: time.Hour}) != nil {
			t.Fatal(err)
		}
		token, _ := fake.Token("demo", "")
		ctx, cancel := context.WithTimeout(t.Context(), time.Second)
		defer cancel()
		request := httptest.NewRequestWithContext(ctx, http.MethodDelete, tokensPath, nil)
		request.Header = http.Header{"X-Auth-Token": {token}, "X-Subject-Token": {token}}
		defer func() {
			if recover() == nil || ctx.Err() == nil || fake.Revoke(token) == nil {
				t.Error("want the token revoked, and the client left waiting")
			}
		}()
		fake.ServeHTTP(httptest.NewRecorder(), request)
	})
}

func TestFaultsStartAtTheirOwnCall(t *testing.T) {
	c := start(t)
	c.login("demo", "demo").want(201)
	c.must(c.Inject(fakeserver.Fault{Route: loginRoute, From: 2, Times: 2, Status: 500}))
	c.control("POST /faults", `{"route": "POST /v3/auth/tokens", "from": 5, "status": 503}`).want(204)
	for _, status := range []int{201, 500, 500, 201, 503, 503} {
		c.do(http.MethodGet, "/v3", "").want(200)
		c.login("demo", "demo").want(status)
	}
}

func TestFaultWithItsOwnReply(t *testing.T) {
	for _, test := range []struct {
		fault                     string
		status                    int
		body, header, headerValue string
	}{
		{`"status": 502, "body": "<html>Bad gateway</html>"`, 502, "<html>Bad gateway</html>", "Content-Type", "text/html; charset=utf-8"},
		{`"status": 201, "body": {"token": {"n": 12345678901234567890}}`, 201, `{"token":{"n":12345678901234567890}}`, "Content-Type", "application/json"},
		{`"status": 200, "body": "{", "headers": {"content-type": "application/json"}`, 200, "{", "Content-Type", "application/json"},
		{`"status": 503, "headers": {"Content-Length": "0", "Via": ["a", "b"]}`, 503, "", "Via", "a b"},
		{`"status": 429, "body": "slow", "headers": {"Retry-After": "soon"}`, 429, "slow", "Retry-After", "soon"},
		{`"status": 204, "headers": {"Date": "never"}`, 204, "", "Date", "never"},
	} {
		for dialect, path := range map[fakeserver.Dialect]string{fakeserver.OpenStack: "/v3", fakeserver.HP: "/v2.0/tokens"} {
			c := start(t, fakeserver.WithDialect(dialect))
			c.control("POST /faults", "{"+test.fault+"}").want(204)
			for _, got := range []reply{c.loginV2("demo", ""), c.do(http.MethodGet, path, "")} {
				if got.want(test.status); got.body != test.body || strings.Join(got.header.Values(test.header), " ") != test.headerValue {
					t.Errorf("%s on %s gave %v %s", test.fault, dialect, got.header, got.body)
				}
			}
		}
	}
}

func TestOwnHeadersGoWithTheAPIsBody(t *testing.T) {
	c, header := start(t), http.Header{"Www-Authenticate": {"Negotiate"}}
	c.must(c.Inject(fakeserver.Fault{Status: 401, Header: &header}))
	header["Www-Authenticate"][0] = "changed later"
	if got := c.login("demo", "demo").want(401).has("error.code", "401").header.Get("WWW-Authenticate"); got != "Negotiate" {
		t.Errorf("got %q", got)
	}
}

func TestImpossibleFaultsAreRefused(t *testing.T) {
	c := start(t)
	for fault, want := range map[string]string{
		`"from": -1, "status": 500`:                         "negative",
		`"body": "x", "drop": true`:                         "need a status",
		`"status": 200`:                                     "from 400",
		`"status": 101, "body": "x"`:                        "from 400",
		`"status": 204, "body": "x"`:                        "cannot have a body",
		`"status": 500, "headers": {"A B": "x"}`:            "name of a header",
		`"status": 500, "headers": {"A": "x\r\nB: y"}`:      "line break",
		`"status": 500, "headers": {"A": 1}`:                "string or a list",
		`"status": 500, "headers": {"A": null}`:             "string or a list",
		`"status": 500, "headers": {"content-length": "9"}`: "Content-Length",
	} {
		if got := c.control("POST /faults", "{"+fault+"}").want(400).at("error.message"); !strings.Contains(got, want) {
			t.Errorf("%s: got %q, want %q", fault, got, want)
		}
	}
	c.login("demo", "demo").want(201)
}
