package wire

import (
	"net/http"
	"strings"
	"testing"
	"time"

	"github.com/keystone-conformance/keystone-conformance/fakeserver"
)

const commonNamespace = "http://docs.openstack.org/common/api/v1.0"

func TestOpenStackV2Login(t *testing.T) {
	inBothFormats(t, fakeserver.OpenStack, func(t *testing.T, c client) {
		got := c.post(v2Tokens, byPassword("ann", "p1")).access()
		equal(t, "expiry", got.Token.Expires, epoch.Add(time.Hour))
		equal(t, "roles", got.User.Roles, []v2Role{{"member", "", "p1"}, {"keeper", "", "p1"}, {"operator", "", "p1"}})
		equal(t, "Swift's endpoint", got.ServiceCatalog[1].Endpoints[0],
			v2Endpoint{"east", "p1", "https://east.test/p1", "https://inner.test/p1", "https://admin.test/p1"})

		unscoped := c.post(v2Tokens, byPassword("ann", "")).access()
		equal(t, "roles and services, unscoped", len(unscoped.User.Roles)+len(unscoped.ServiceCatalog), 0)
		home := c.login("ben", "")
		equal(t, "default project", home.Tenant, &named{"p2", "pears"})
		equal(t, "a token login has no default", c.post(v2Tokens, byToken(home.ID, "")).access().tenant(), "")

		c.post(v2Tokens, byPassword("cat", "")).isNamedFault(403, "userDisabled")
		c.post(v2Tokens, byPassword("eve", "")).isFault(401) // not in the default domain
		c.post(v2Tokens, byKey("LIVE", "")).isFault(400)
	})
}

func TestOpenStackV2Subjects(t *testing.T) {
	inBothFormats(t, fakeserver.OpenStack, func(t *testing.T, c client) {
		issued := c.post(v2Tokens, byPassword("ann", "p1"))
		own, admin, service := issued.access().Token.ID, c.login("boss", "p3").ID, c.login("robot", "p3").ID
		path := v2Tokens + "/" + own
		equal(t, "validated body", c.as(service, http.MethodGet, path).is(200).body, issued.body)
		for _, method := range []string{http.MethodGet, http.MethodHead} {
			c.as(admin, method, path+"?belongsTo=p1").is(200)
			c.as(admin, method, path+"?belongsTo=p2").is(401)
			c.as(admin, method, path+"0").is(404)
			c.as(own, method, path).is(403)
			c.as("", method, path).is(401)
		}
		endpoints := decodeList[named](c.as(admin, http.MethodGet, path+"/endpoints"), "endpoints", v2Namespace, "endpoints")
		equal(t, "endpoints", names(endpoints), []string{"Identity", "Object Storage", "Object Storage", "Tape", "Compute"})
		c.as(own, http.MethodGet, path+"/endpoints").isFault(403)
		c.as(service, http.MethodDelete, path).isFault(403)
		c.as(admin, http.MethodDelete, path).is(204)
		c.as(admin, http.MethodDelete, path).isFault(404)
	})
}

func TestV2DoesNotLiftAccessRules(t *testing.T) {
	c := start(t, fakeserver.OpenStack)
	login := c.post(v3Tokens, v3Body("application_credential", `"id": "ruled", "secret": "app-pass"`, "")).is(201)
	token := login.header.Get("X-Subject-Token")
	c.as(c.login("boss", "p3").ID, http.MethodGet, v2Tokens+"/"+token).isFault(404)
	c.as(token, http.MethodGet, "/v2.0/tenants").isFault(401)
	c.post(v2Tokens, byToken(token, "p1")).isFault(403)
}

func TestOpenStackV2Tenants(t *testing.T) {
	inBothFormats(t, fakeserver.OpenStack, func(t *testing.T, c client) {
		token := c.login("ann", "").ID
		for query, want := range map[string]string{"": "apples pears quinces", "?limit=1": "apples", "?marker=p2": "quinces"} {
			tenants := decodeList[named](c.as(token, http.MethodGet, "/v2.0/tenants"+query), "tenants", v2Namespace, "tenants")
			equal(t, query, names(tenants), strings.Fields(want))
		}
		c.as(token, http.MethodGet, "/v2.0/tenants?marker=p9").isFault(400)
		c.as("", http.MethodGet, "/v2.0/tenants").isFault(401)
	})
}

func TestV2Discovery(t *testing.T) {
	inEachV2(t, func(t *testing.T, c client) {
		reply := c.as("", http.MethodGet, "/v2.0/").is(200).holds(c.url+"/v2.0/", true)
		equal(t, "version", decode[named](reply, commonNamespace, "version").ID, "v2.0")
	})
	inBothFormats(t, fakeserver.OpenStack, func(_ *testing.T, c client) {
		decode[struct{}](c.as("", http.MethodGet, "/v2.0/extensions").is(200).holds("OS-EC2", true), commonNamespace, "extensions")
		c.as("", http.MethodGet, "/v2.0/extensions/OS-EC2").is(200)
		c.as("", http.MethodGet, "/v2.0/extensions/OS-NONE").isFault(404)
	})
}
