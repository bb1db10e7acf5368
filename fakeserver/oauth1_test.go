package fakeserver_test

import (
	"fmt"
	"net/http"
	"net/url"
	"testing"
	"time"

	"github.com/keystone-conformance/keystone-conformance/fakeserver"
	"github.com/keystone-conformance/keystone-conformance/fixtures"
)

// The differential test covers the rest of OAuth1, but cannot move Keystone's clock.
func TestOAuth1FollowsTheClock(t *testing.T) {
	c := start(t, fakeserver.WithWorld(fixtures.DevStack()))
	c.Freeze(c.Now())
	project := c.check(c.token("admin")).at("token.project.id")
	consumer := c.do(http.MethodPost, "/v3/OS-OAUTH1/consumers", `{"consumer":{}}`, "X-Auth-Token", c.token("admin")).want(201)
	signed := func(path, body string, token url.Values, at time.Time) reply {
		header := fmt.Sprintf(`OAuth oauth_consumer_key=%q, oauth_signature_method="PLAINTEXT", oauth_signature="%s%%26%s", `+
			`oauth_timestamp="%d", oauth_nonce="1", oauth_callback="oob", oauth_token=%q, oauth_verifier=%q`,
			consumer.at("consumer.id"), consumer.at("consumer.secret"), token.Get("oauth_token_secret"),
			at.Unix(), token.Get("oauth_token"), token.Get("oauth_verifier"))
		return c.do(http.MethodPost, path, body, "Authorization", header, "Requested-Project-Id", project)
	}
	obtain := func(path string, token url.Values) url.Values {
		form, err := url.ParseQuery(signed("/v3/OS-OAUTH1/"+path, "", token, c.Now()).want(201).body)
		c.must(err)
		return form
	}
	authorize := func(request url.Values) reply {
		return c.do(http.MethodPut, "/v3/OS-OAUTH1/authorize/"+request.Get("oauth_token"), `{"roles":[{"name":"reader"}]}`,
			"X-Auth-Token", c.token("admin"))
	}
	const login = `{"auth":{"identity":{"methods":["oauth1"],"oauth1":{}}}}`

	request, stale := obtain("request_token", nil), obtain("request_token", nil)
	c.Advance(8*time.Hour - time.Second)
	request.Set("oauth_verifier", authorize(request).want(200).at("token.oauth_verifier"))
	access := obtain("access_token", request)
	c.Advance(time.Second)
	authorize(stale).want(401)

	c.Advance(24*time.Hour - 2*time.Second)
	signed(tokensPath, login, access, c.Now()).want(201).has("token.roles.0.name", "reader").has("token.roles.1", "absent")
	signed(tokensPath, login, access, c.Now().Add(-11*time.Minute)).want(400)
	c.Advance(time.Second)
	signed(tokensPath, login, access, c.Now()).want(401)
}
