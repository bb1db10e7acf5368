package fakeserver_test

import (
	"crypto/ed25519"
	"encoding/base64"
	"fmt"
	"net/http"
	"strings"
	"testing"
	"time"

	"github.com/keystone-conformance/keystone-conformance/fakeserver"
	"github.com/keystone-conformance/keystone-conformance/fixtures"
)

// The differential test holds Keystone's side of federation to a real Keystone. This is what only the fake has.

const ssoSeed = `
projects: [{id: shop, name: shop}]
groups:
  - {name: staff, roles: [{role: reader, project: shop}]}
  - {name: leads, roles: [{role: member, project: shop}]}
openid_clients: [{id: cli, secret: "a+b%20c", groups: [staff]}, {id: public}]
openid_accounts:
  - {name: demo, password: hunter2, groups: [staff]}
  - {name: lead, password: hunter2, groups: [staff, leads]}
identity_providers: [{id: sso, authorization_ttl: 10, protocols: [{id: openid, mapping: m}]}]
mappings:
  - id: m
    rules:
      - remote: [{type: OIDC_CLAIM_sub}, {type: OIDC-groups}]
        local: [{user: {name: "{0}"}, groups: "{1}", domain: {id: default}}]
`

const federatedLoginPath = "/v3/OS-FEDERATION/identity_providers/sso/protocols/openid/auth"

func startSSO(t *testing.T) client {
	t.Helper()
	c := start(t)
	c.control("POST /seed", ssoSeed).want(204)
	return c
}

func (c client) grant(form string, headers ...string) reply {
	c.t.Helper()
	return c.do(http.MethodPost, "/_openid/token", form, append(headers, "Content-Type", "application/x-www-form-urlencoded")...)
}

func (c client) accessToken(account string) string {
	c.t.Helper()
	return c.grant("grant_type=password&client_id=public&password=hunter2&username=" + account).want(200).at("access_token")
}

func (c client) federatedLogin(accessToken string) reply {
	c.t.Helper()
	return c.do(http.MethodPost, federatedLoginPath, "", "Authorization", "Bearer "+accessToken)
}

func (c client) scopeToShop(token string) reply {
	c.t.Helper()
	const body = `{"auth":{"identity":{"methods":["token"],"token":{"id":%q}},"scope":{"project":{"id":"shop"}}}}`
	return c.do(http.MethodPost, tokensPath, fmt.Sprintf(body, token))
}

func TestOpenIDProviderChecksClientsAndAccounts(t *testing.T) {
	c := startSSO(t)
	basic := func(pair string) string { return "Basic " + base64.StdEncoding.EncodeToString([]byte(pair)) }
	for _, row := range []struct {
		form, authorization string
		status              int
		code                string
	}{
		{"grant_type=client_credentials", basic("cli:a+b%20c"), 200, "absent"},
		{"grant_type=client_credentials", basic("cli:a%2Bb%2520c"), 200, "absent"},
		{"grant_type=client_credentials&client_id=cli&client_secret=a%2Bb%2520c", "", 200, "absent"},
		{"grant_type=client_credentials", basic("cli:"), 401, "invalid_client"},
		{"grant_type=client_credentials", basic("other:a+b%20c"), 401, "invalid_client"},
		{"grant_type=client_credentials&client_id=public", "", 400, "unauthorized_client"},
		{"grant_type=password&client_id=public&username=demo&password=demo", "", 400, "invalid_grant"},
		{"grant_type=password&client_id=public&username=admin&password=admin", "", 400, "invalid_grant"},
		{"grant_type=refresh_token&client_id=public", "", 400, "unsupported_grant_type"},
		{`{"grant_type": "password"}`, "", 400, "invalid_request"},
	} {
		if got := c.grant(row.form, "Authorization", row.authorization); got.status != row.status || got.at("error") != row.code {
			t.Errorf("%+v: got %d %s", row, got.status, got.body)
		}
	}
}

func TestPublishedKeyVerifiesTheIDToken(t *testing.T) {
	c := startSSO(t)
	keys := c.do(http.MethodGet, "/_openid/.well-known/openid-configuration", "").has("issuer", c.URL+"/_openid").at("jwks_uri")
	key, err := base64.RawURLEncoding.DecodeString(c.do(http.MethodGet, strings.TrimPrefix(keys, c.URL), "").at("keys.0.x"))
	c.must(err)
	parts := strings.Split(c.accessToken("demo"), ".")
	signature, err := base64.RawURLEncoding.DecodeString(parts[2])
	c.must(err)
	if !ed25519.Verify(key, []byte(parts[0]+"."+parts[1]), signature) {
		t.Error("the signature does not match the key")
	}
}

func TestAccessTokenLastsAnHourOnItsOwnFake(t *testing.T) {
	c := startSSO(t)
	c.Freeze(c.Now())
	token := c.accessToken("demo")
	demo, lead := strings.Split(token, "."), strings.Split(c.accessToken("lead"), ".")
	c.federatedLogin(demo[0] + "." + lead[1] + "." + demo[2]).want(401)
	c.federatedLogin("").want(401)
	startSSO(t).federatedLogin(token).want(401)
	c.Advance(time.Hour - time.Second)
	c.federatedLogin(token).want(201)
	c.Advance(time.Second)
	c.federatedLogin(token).want(401)
}

func TestResetForgetsFederation(t *testing.T) {
	c := start(t)
	before, _ := c.dump()
	c.control("POST /seed", ssoSeed+"oauth1: true").want(204)
	accessToken := c.accessToken("demo")
	token := c.federatedLogin(accessToken).want(201).token()
	c.do(http.MethodGet, "/v3/OS-OAUTH1/consumers", "", "X-Auth-Token", c.token("admin")).want(200)

	c.control("POST /reset", "").want(204)

	if after, _ := c.dump(); after != before {
		t.Errorf("the world is now:\n%s", after)
	}
	c.do(http.MethodGet, "/v3/OS-OAUTH1/consumers", "", "X-Auth-Token", c.token("admin")).want(501)
	c.control("POST /seed", ssoSeed).want(204)
	c.check(token).want(401)
	c.federatedLogin(accessToken).want(401)
}

func TestDumpKeepsAFederatedUserBesideItsNamesake(t *testing.T) {
	c := startSSO(t)
	user := c.federatedLogin(c.accessToken("demo")).want(201).at("token.user.id")
	_, world := c.dump()
	c.must(c.Seed(&fixtures.World{Users: []fixtures.User{
		{ID: fixtures.ID(user), Roles: []fixtures.Grant{{Role: "service", Project: "shop"}}},
		{Name: "demo", Roles: []fixtures.Grant{{Role: "admin", Project: "shop"}}},
	}}))
	c.do(http.MethodPatch, "/v3/OS-FEDERATION/mappings/m", `{"mapping":{"rules":[{"remote":[{"type":"REMOTE_USER"}],"local":[{"user":{"name":"{0}"}}]}]}}`,
		"X-Auth-Token", c.token("admin")).want(200)
	file, changed := c.dump()
	if len(world.Users) != 3 || !strings.Contains(file, "# Left out (1): group memberships that expire") {
		t.Errorf("the dump is:\n%s", file)
	}

	again := start(t, fakeserver.WithWorld(changed))
	token := again.federatedLogin(again.accessToken("demo")).want(201).has("token.user.id", user).token()
	again.scopeToShop(token).want(201).has("token.roles.0.name", "service").has("token.roles.1", "absent")
	again.login("demo", "demo").want(201)
}

func TestMappedMembershipExpires(t *testing.T) {
	c := startSSO(t)
	c.Freeze(c.Now())
	user := c.federatedLogin(c.accessToken("lead")).want(201).at("token.user.id")
	c.control("POST /seed", `users: [{id: "`+user+`", roles: [{role: service, project: shop}]}]`).want(204)
	ordinary, err := c.Token(user, "shop")
	c.must(err)
	c.Advance(10*time.Minute - time.Second)
	c.check(ordinary).want(200).has("token.roles.2.name", "member")
	c.Advance(time.Second)
	c.check(ordinary).want(200).has("token.roles.0.name", "service").has("token.roles.1", "absent")
}

func TestFailedFederatedLoginCreatesNothing(t *testing.T) {
	c := startSSO(t)
	accessToken := c.accessToken("lead")
	before, _ := c.dump()
	c.must(c.Inject(fakeserver.Fault{User: "lead", Status: 503, Times: 1}))
	c.federatedLogin(accessToken).want(503)
	if after, _ := c.dump(); after != before {
		t.Errorf("the world is now:\n%s", after)
	}
	c.federatedLogin(accessToken).want(201)
	if logins := c.Count("POST /v3/OS-FEDERATION/identity_providers/*/protocols/*/auth", "lead"); logins != 2 {
		t.Errorf("counted %d logins, want 2", logins)
	}
	if record := c.control("GET /requests", "").body; strings.Contains(record, "hunter2") || strings.Contains(record, accessToken) {
		t.Errorf("the record holds a secret: %s", record)
	}
}
