package fakeserver_test

import (
	"net/http"
	"regexp"
	"strings"
	"testing"
	"time"

	"github.com/keystone-conformance/keystone-conformance/fakeserver"
)

func (c client) loginV2(password, tenant string, headers ...string) reply {
	c.t.Helper()
	body := `{"auth":{"tenantName":"` + tenant + `","passwordCredentials":{"username":"demo","password":"` + password + `"}}}`
	return c.do(http.MethodPost, "/v2.0/tokens", body, headers...)
}

func TestV2CatalogLeadsToV2(t *testing.T) {
	for _, dialect := range []fakeserver.Dialect{fakeserver.OpenStack, fakeserver.HP} {
		c := start(t, fakeserver.WithDialect(dialect), fakeserver.WithPrefix("/v3/identity"))
		c.must(c.SetEndpoint("volume", "http://volume.test/v3"))
		login := c.loginV2("demo", "demo").want(200).has("access.serviceCatalog.1.endpoints.0.publicURL", "http://volume.test/v3")
		for _, key := range []string{"publicURL", "internalURL", "adminURL"} {
			login.has("access.serviceCatalog.0.endpoints.0."+key, c.URL+"/v2.0")
		}
	}
}

func TestV2TenantAlwaysHasADescription(t *testing.T) {
	c := start(t)
	c.loginV2("demo", "demo").has("access.token.tenant.description", "")
	c.do(http.MethodGet, "/v2.0/tenants", "", "X-Auth-Token", c.token("demo")).has("tenants.0.description", "")
}

func TestV2XMLFitsOpenStacksSchemas(t *testing.T) {
	c := start(t)
	for tenant, want := range map[string]string{
		"demo": `<tenant id="\w+" name="demo"></tenant></token>.*</user><serviceCatalog>`,
		"":     `<tenant></tenant></token>.*</user></access>`,
	} {
		if got := c.loginV2("demo", tenant, "Accept", "application/xml").want(200).body; !regexp.MustCompile(want).MatchString(got) {
			t.Errorf("no %s in %s", want, got)
		}
	}
}

func TestV2ErrorFaults(t *testing.T) {
	c := start(t, fakeserver.WithQuirks(fakeserver.V2ErrorFaults))
	c.loginV2("wrong", "", "Accept", "application/xml").want(401).
		has("error.code", "401").has("error.title", "Unauthorized").has("unauthorized", "absent")
	c.do(http.MethodGet, "/v2.0/nothing", "").want(404).has("error.title", "Not Found")
}

func TestZonelessTimes(t *testing.T) {
	c := start(t, fakeserver.WithQuirks(fakeserver.ZonelessTimes, fakeserver.V2ExpiresOffset))
	c.Freeze(time.Date(2030, 1, 2, 3, 4, 5, 0, time.UTC))
	c.login("demo", "demo").has("token.issued_at", "2030-01-02T03:04:05.000000").has("token.expires_at", "2030-01-02T04:04:05.000000")
	c.loginV2("demo", "").has("access.token.expires", "2030-01-02T04:04:05")
	c.must(c.SetQuirks())
	c.login("demo", "demo").has("token.issued_at", "2030-01-02T03:04:05.000000Z")
}

func TestEveryOpenStackReplyHasItsOwnRequestID(t *testing.T) {
	const name = "X-Openstack-Request-Id"
	c, seen := start(t), map[string]bool{}
	format := regexp.MustCompile(`^req-[0-9a-f]{8}-[0-9a-f]{4}-4[0-9a-f]{3}-[89ab][0-9a-f]{3}-[0-9a-f]{12}$`)
	for path := range strings.FieldsSeq("/ /v3 /v3 /v2.0 /v3/users /nothing /healthcheck") {
		id := c.do(http.MethodGet, path, "").header.Get(name)
		if !format.MatchString(id) || seen[id] {
			t.Errorf("%s has the id %q", path, id)
		}
		seen[id] = true
	}
	if id := start(t, fakeserver.WithDialect(fakeserver.HP)).do(http.MethodGet, "/", "").header.Get(name); id != "" {
		t.Errorf("the hp dialect sends %q", id)
	}
}
