package fakeserver_test

import (
	"fmt"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"
	"time"

	"github.com/keystone-conformance/keystone-conformance/fakeserver"
	"github.com/keystone-conformance/keystone-conformance/fixtures"
)

const memberIdentity = `{"methods":["password"],"password":{"user":{"id":"9001","password":"Member-pass-1"}}}`

func auth(identity string) string { return `{"auth":{"identity":` + identity + `}}` }

func scoped(scope string) string { return auth(memberIdentity + `,"scope":` + scope) }

func applicationCredential(fields string) string {
	return auth(`{"methods":["application_credential"],"application_credential":{` + fields + `}}`)
}

// loginStatuses holds what Keystone 22 answers.
var loginStatuses = map[string]int{
	auth(memberIdentity):                    201,
	scoped(`"unscoped"`):                    201,
	scoped(`{"domain":{"name":"Default"}}`): 201,
	scoped(`{}`):                            400,
	scoped(`null`):                          400,
	scoped(`{"project":{"name":"conformance-alpha"}}`):    400,
	scoped(`{"project":{"id":8001}}`):                     400,
	scoped(`{"project":{"id":"8001"},"system":{}}`):       400,
	scoped(`{"project":{"id":"8003"}}`):                   401,
	scoped(`{"project":{"id":"8004"}}`):                   401,
	scoped(`{"system":{"all":true}}`):                     401,
	scoped(`{"OS-TRUST:trust":{"id":"none"}}`):            401,
	auth(`{"methods":[]}`):                                401,
	auth(`{"methods":["password"]}`):                      400,
	auth(`{"methods":["kerberos"],"kerberos":{}}`):        401,
	auth(`{"methods":["token"],"token":{"id":"dead"}}`):   404,
	auth(`{"methods":[],"password":5}`):                   400,
	strings.Replace(scoped(`"unscoped"`), "au", "Au", 1):  400,
	applicationCredential(`"id":"3001","secret":"wrong"`): 401,
	applicationCredential(`"id":"none","secret":"wrong"`): 404,
	applicationCredential(`"name":"conformance-plain"`):   400,

	scoped(`{"project":{"name":"conformance-alpha","domain":{"id":""}}}`):                                401,
	applicationCredential(`"name":"conformance-plain","user":{"id":"9001"},"secret":"plain-app-secret"`): 201,
}

func TestLoginStatuses(t *testing.T) {
	c := startConformance(t)
	for body, want := range loginStatuses {
		if got := c.do(http.MethodPost, tokensPath, body); got.status != want {
			t.Errorf("%s: got %d, want %d: %s", body, got.status, want, got.body)
		}
	}
}

func FuzzLogin(f *testing.F) {
	for body := range loginStatuses {
		f.Add(body)
	}
	fake := fakeserver.Start(f, fakeserver.WithWorld(fixtures.Conformance()))
	f.Fuzz(func(t *testing.T, body string) {
		recorder := httptest.NewRecorder()
		fake.ServeHTTP(recorder, httptest.NewRequest(http.MethodPost, tokensPath, strings.NewReader(body)))
		r := reply{t: t, body: recorder.Body.String()}
		if recorder.Code >= 500 || recorder.Code != http.StatusCreated && r.at("error.code") != fmt.Sprint(recorder.Code) {
			t.Errorf("got %d: %s", recorder.Code, r.body)
		}
	})
}

func TestTokenBody(t *testing.T) {
	c := start(t)
	c.Freeze(time.Date(2030, 1, 2, 3, 4, 5, 6, time.UTC))
	issued := c.login("demo", "demo").want(201).
		has("token.issued_at", "2030-01-02T03:04:05.000000Z").has("token.expires_at", "2030-01-02T04:04:05.000000Z").
		has("token.methods", "[password]").has("token.project.domain.name", "Default").has("token.roles.1.name", "reader").
		has("token.catalog.0.endpoints.2.url", c.URL+"/v3").has("token.catalog.0.endpoints.0.region", "RegionOne")
	if got := issued.header.Get("Date"); got != "Wed, 02 Jan 2030 03:04:05 GMT" {
		t.Errorf("the Date is %s", got)
	}
	if validated := c.check(issued.token()).want(200); validated.body != issued.body || validated.token() != issued.token() {
		t.Errorf("validated %s\nissued %s", validated.body, issued.body)
	}
	c.onToken(http.MethodGet, "?nocatalog", issued.token(), issued.token()).has("token.catalog", "absent")
}

func TestWhoMayActOnAToken(t *testing.T) {
	c := startConformance(t)
	for caller, want := range map[string][3]int{
		"conformance-admin":    {200, 200, 204},
		"conformance-member":   {200, 200, 204},
		"conformance-service":  {200, 403, 403},
		"conformance-stranger": {403, 403, 403},
	} {
		var got [3]int
		for i, method := range []string{http.MethodGet, http.MethodHead, http.MethodDelete} {
			got[i] = c.onToken(method, "", c.token(caller), c.token("conformance-member")).status
		}
		if got != want {
			t.Errorf("%s: GET, HEAD and DELETE gave %v, want %v", caller, got, want)
		}
	}
}

func TestExpiredAndRevokedTokens(t *testing.T) {
	c := start(t)
	expired, revoked := c.token("demo"), c.token("demo")
	c.onToken(http.MethodDelete, "", revoked, revoked).want(204)
	c.Advance(time.Hour)
	admin := c.token("admin")
	c.onToken(http.MethodGet, "", admin, expired).want(404)
	c.onToken(http.MethodGet, "?allow_expired=True", admin, expired).want(200)
	c.onToken(http.MethodGet, "?allow_expired=0", admin, expired).want(404)
	c.onToken(http.MethodGet, "?allow_expired=1", admin, revoked).want(404)
	refused := c.onToken(http.MethodGet, "?allow_expired=1", expired, admin).want(401)
	if got := refused.header.Get("WWW-Authenticate"); got != `Keystone uri="`+c.URL+`/v3"` {
		t.Errorf("WWW-Authenticate is %s", got)
	}
}

func TestAccessRules(t *testing.T) {
	c := start(t)
	c.must(c.Seed(&fixtures.World{Users: []fixtures.User{{
		Name: "robot", Roles: []fixtures.Grant{{Role: "member", Project: "demo"}},
		ApplicationCredentials: []fixtures.ApplicationCredential{{
			ID: "ruled", Name: "ruled", Secret: "s", Project: "demo", AccessRules: []fixtures.AccessRule{
				{Service: "identity", Method: "GET", Path: "/{version}/*/projects"},
				{Service: "identity", Method: "GET", Path: "/**/system"},
				{Service: "identity", Method: "GET", Path: "/*/catalog"},
				{Service: "compute", Method: "GET", Path: "/v3/auth/domains"},
			},
		}},
	}}}))
	token := c.do(http.MethodPost, tokensPath, applicationCredential(`"id":"ruled","secret":"s"`)).want(201).token()
	c.check(token).want(404)
	c.onToken(http.MethodGet, "", token, token, "OpenStack-Identity-Access-Rules", "1.0").
		want(200).has("token.application_credential.access_rules.3.service", "compute")
	for list, want := range map[string]int{"projects": 200, "system": 200, "catalog": 401, "domains": 401} {
		c.do(http.MethodGet, "/v3/auth/"+list, "", "X-Auth-Token", token).want(want)
	}
}

func TestScopeLists(t *testing.T) {
	c := startConformance(t)
	list := func(what, token string) reply {
		return c.do(http.MethodGet, "/v3/auth/"+what, "", "X-Auth-Token", token)
	}
	member := c.token("conformance-member")
	list("projects", member).has("projects.0.links.self", c.URL+"/v3/projects/8001").has("projects.2.enabled", "false")
	list("domains", member).has("domains.0.id", "default")
	list("system", member).has("system", "[]")
	list("system", c.token("conformance-admin")).has("system.0.all", "true")
	list("catalog", member).has("catalog.0.type", "identity")
	list("catalog", c.token("conformance-homeless")).want(403)
}

func TestEC2Login(t *testing.T) {
	c := start(t)
	c.Freeze(time.Date(2012, 11, 27, 11, 50, 0, 0, time.UTC))
	c.must(c.Seed(&fixtures.World{Users: []fixtures.User{{
		Name: "signer", Roles: []fixtures.Grant{{Role: "member", Project: "demo"}},
		AccessKeys: []fixtures.AccessKey{{Access: "KEY", Secret: "89cdf9e94e2643cab35b8b8ac5a51f83", Project: "demo"}},
	}}}))
	// The signature is a test vector of python-keystoneclient.
	const body = `{"credentials":{"access":"KEY","signature":"SmXQEZAUdQw5glv5mX8mmixBtas=",` +
		`"params":{"SignatureVersion":"0","Action":"Foo","Timestamp":"2012-11-27T11:47:02Z"}}}`
	send := func(caller, body string) reply {
		return c.do(http.MethodPost, "/v3/ec2tokens", body, "X-Auth-Token", c.token(caller))
	}
	issued := send("admin", body).want(200).has("token.user.name", "signer").has("token.methods", "[ec2credential]")
	c.check(issued.token()).want(403)
	send("demo", body).want(403)
	send("admin", strings.Replace(body, "Foo", "Bar", 1)).want(401)
	send("admin", strings.Replace(body, "KEY", "NONE", 1)).want(404)
	c.Advance(15 * time.Minute)
	send("admin", body).want(401)
}

func TestTokenBodyFollowsEveryChange(t *testing.T) {
	c := start(t)
	const url = "token.catalog.0.endpoints.0.url"
	token := c.token("demo")
	c.check(token).has(url, c.URL+"/v3")
	c.onToken(http.MethodGet, "", token, token, "Host", "mapped:32768").has(url, "http://mapped:32768/v3")
	c.Reset()
	c.must(c.SetEndpoint("identity", "http://first/v3"))
	c.login("demo", "demo").has(url, "http://first/v3")
	c.must(c.SetEndpoint("identity", "http://second/v3"))
	c.login("demo", "demo").has(url, "http://second/v3")
	c.login("admin", "admin").has("token.user.name", "admin")
	c.Reset()
	c.login("demo", "demo").has(url, c.URL+"/v3")
}
