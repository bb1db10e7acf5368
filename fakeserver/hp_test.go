package fakeserver_test

import (
	"fmt"
	"net/http"
	"testing"
	"time"

	"github.com/keystone-conformance/keystone-conformance/fakeserver"
	"github.com/keystone-conformance/keystone-conformance/fixtures"
)

func startHP(t *testing.T) client {
	t.Helper()
	return start(t, fakeserver.WithDialect(fakeserver.HP), fakeserver.WithWorld(fixtures.Conformance()))
}

func TestHPListsTheCallersTenants(t *testing.T) {
	c := startHP(t)
	list := func(user, query string) reply {
		token, err := c.Token(user, "")
		c.must(err)
		return c.do(http.MethodGet, "/v2.0/tenants"+query, "", "X-Auth-Token", token)
	}
	const member, many = "conformance-member", "conformance-hp-many-projects"
	list(member, "").want(http.StatusOK).has("tenants.0.name", "conformance-alpha").has("tenants.2.enabled", "false").has("tenants.4", "absent")
	list(member, "?limit=1&marker=8001").has("tenants.0.id", "8002").has("tenants.1", "absent")
	list(member, "?name=conformance-beta").has("tenants.0.id", "8002").has("tenants.1", "absent")
	list(member, "?name=conformance-foreign").has("tenants", "[]")
	list(member, "?name=conformance-beta&limit=1").want(http.StatusBadRequest)
	list(many, "").has("tenants.99.id", "8200").has("tenants.100", "absent")
	c.do(http.MethodGet, "/v2.0/tenants", "").want(http.StatusUnauthorized).has("unauthorized.code", "401")
}

func TestHPRescopingDoesNotProlongALogin(t *testing.T) {
	c := startHP(t)
	rescope := func(token, tenant string) reply {
		return c.do(http.MethodPost, "/v2.0/tokens", fmt.Sprintf(`{"auth":{"token":{"id":%q},"tenantId":%q}}`, token, tenant))
	}
	first, err := c.Token("conformance-member", "")
	c.must(err)
	c.Advance(11 * time.Hour)
	second := rescope(first, "8001").want(http.StatusOK).at("access.token.id")
	c.Advance(2 * time.Hour)
	rescope(second, "8002").want(http.StatusUnauthorized)
}
