package wire

import (
	"fmt"
	"net/http"
	"strings"
	"testing"
	"time"

	"github.com/keystone-conformance/keystone-conformance/fakeserver"
)

const hpLifetime = 12 * time.Hour

func (c client) validate(token, query string) reply {
	c.t.Helper()
	return c.as("", http.MethodGet, v2Tokens+"/"+token+query)
}

func (c client) refresh(caller, token string) reply {
	c.t.Helper()
	return c.as(caller, http.MethodPost, extension+"/tokens/"+token)
}

func (c client) revoke(caller, token string) reply {
	c.t.Helper()
	return c.as(caller, http.MethodDelete, extension+"/tokens/"+token)
}

func TestHPLogin(t *testing.T) {
	inBothFormats(t, fakeserver.HP, func(t *testing.T, c client) {
		reply := c.post(v2Tokens, byPassword("ann", "p1"))
		got := reply.access()
		equal(t, "expiry", got.Token.Expires, epoch.Add(hpLifetime))
		equal(t, "roles", got.User.Roles, []v2Role{
			{"member", "id", "p1"}, {"keeper", "swift", "p1"}, {"operator", "nova", "p1"}, {"resident", "id", ""},
		})
		global := v2Service{"Identity", []v2Endpoint{{Region: "east", PublicURL: c.url + "/v2.0"}}}
		equal(t, "catalog", got.ServiceCatalog, []v2Service{
			global,
			{"Object Storage", []v2Endpoint{
				{"east", "p1", "https://east.test/hash1", "https://inner.test/hash1", "https://admin.test/hash1"},
				{"west", "p1", "https://west.test/hash1", "", ""},
			}},
			{"Tape", []v2Endpoint{{"east", "p1", "https://tape.test/p1", "", ""}}},
			{"Compute", []v2Endpoint{{"east", "p1", "https://nova.test/p1", "", ""}}},
		})
		reply.holds(`"id":"1.0","info":"https://east.test/info","list":"https://east.test/"`, !reply.isXML())
		reply.holds(`"versionId":"1.0","versionInfo":"https://east.test/info","versionList":"https://east.test/"`, !reply.isXML())
		reply.holds(`<version id="1.0" info="https://east.test/info" list="https://east.test/"`, reply.isXML())
		equal(t, "caching", reply.header.Get("Cache-Control")+reply.header.Get("Pragma")+reply.header.Get("Expires"), "no-cacheno-cache-1")

		unscoped := c.post(v2Tokens, byPassword("ben", "")).access()
		equal(t, "a default project is not used", unscoped.tenant(), "")
		equal(t, "unscoped catalog", unscoped.ServiceCatalog, []v2Service{global})
		c.post(v2Tokens, byPassword("ann", "p2")).holds("https://east.test/p2", true)
		c.post(v2Tokens, byPassword("eve", "p1")).is(200)
		c.post(v2Tokens, byPassword("twin", "")).isFault(401)
		c.post(v2Tokens, byPassword("cat", "")).isFault(403)
		c.post(v2Tokens, byPassword("dan", "")).isFault(403)
	})
}

func TestHPAccessKeys(t *testing.T) {
	inBothFormats(t, fakeserver.HP, func(t *testing.T, c client) {
		lease := c.login("ann", "p1")
		equal(t, "one lease per user and scope", c.post(v2Tokens, byKey("LIVE", "p1")).access().Token, lease)
		for _, namespace := range []string{v2Namespace, hpNamespace} {
			body := fmt.Sprintf(`<auth xmlns=%q tenantId="p1"><apiAccessKeyCredentials accessKey="LIVE" secretKey="key-pass"/></auth>`, namespace)
			equal(t, namespace, c.post(v2Tokens, body).access().Token, lease)
		}
		for key, status := range map[string]int{"NONE": 401, "IDLE": 401, "OLD": 401, "CAT": 403} {
			c.post(v2Tokens, byKey(key, "")).isFault(status)
		}
		c.post(v2Tokens, strings.Replace(byKey("LIVE", ""), "key-pass", "x", 1)).isFault(401)
		c.post(v2Tokens, v2Body("apiAccessKeyCredentials", `"accessKey": "LIVE"`, "")).isFault(400)
	})
}

func TestHPRescope(t *testing.T) {
	c := start(t, fakeserver.HP)
	source := c.login("ann", "p1")
	c.Advance(time.Hour)
	rescoped := c.post(v2Tokens, byToken(source.ID, "p2"), "X-Auth-Token", source.ID).access().Token
	equal(t, "a new token's expiry", rescoped.Expires, source.Expires)
	equal(t, "to its own scope", c.post(v2Tokens, byToken(source.ID, "p1")).access().Token, source)
	equal(t, "back again", c.post(v2Tokens, byToken(rescoped.ID, "p1")).access().Token, source)
	c.post(v2Tokens, byToken(source.ID, "p2"), "X-Auth-Token", rescoped.ID).isFault(401)
}

func TestHPValidation(t *testing.T) {
	inBothFormats(t, fakeserver.HP, func(t *testing.T, c client) {
		scoped, unscoped, other := c.login("ann", "p1"), c.login("ann", ""), c.login("ben", "p2")
		equal(t, "token", c.validate(scoped.ID, "").access().Token, scoped)
		equal(t, "unscoped tenant", c.validate(unscoped.ID, "").access().Token.Tenant, &named{})
		for method, ok := range map[string]int{http.MethodGet: 200, http.MethodHead: 204} {
			ask := func(caller, path string) reply { return c.as(caller, method, v2Tokens+"/"+path) }
			header := ask(other.ID, scoped.ID+"?belongsTo=p1").is(ok).header
			equal(t, "headers",
				[]string{header.Get("HTTP_X_USER_ID"), header.Get("HTTP_X_TENANT_NAME"), header.Get("X-HP-IDM-swift-account-hash")},
				[]string{"u1", "apples", "hash1"})
			equal(t, "no hash", ask("", other.ID).is(ok).header.Values("X-HP-IDM-swift-account-hash"), nil)
			ask("", scoped.ID+"?belongsTo=p2").is(400)
			ask("", unscoped.ID+"?belongsTo=p1").is(400)
			ask("unknown", scoped.ID).is(403)
			ask("", "unknown").is(404)
		}
		c.Advance(hpLifetime)
		c.validate(scoped.ID, "").isFault(401)
		c.as("", http.MethodHead, v2Tokens+"/"+scoped.ID).is(401)
	})
}

func TestHPRoleFilters(t *testing.T) {
	c := start(t, fakeserver.HP)
	scoped, unscoped := c.login("ann", "p1"), c.login("ann", "")
	parameters := strings.NewReplacer("S=", "HP-IDM-serviceId=", "T=", "HP-IDM-endpointTemplateId=")
	for filter, want := range map[string]string{
		"S=&T=,":                "member keeper operator resident",
		"S=nova":                "operator",
		"S=id":                  "member",
		"S=global":              "resident",
		"T=global":              "resident",
		"S=global%2Cswift,":     "keeper resident",
		"S=swift&S=nova":        "keeper operator",
		"T=nova-east":           "operator",
		"T=nova-east,nova-west": "operator",
		"S=swift&T=nova-east":   "keeper operator",
		"S=swift&T=nova-west":   "keeper",
		"S=nova&T=unknown":      "operator",
		"S=nova&T=nova-west":    "",
		"T=nova-west":           "",
		"T=nova":                "",
		"S=tape":                "",
	} {
		query := "?" + parameters.Replace(filter)
		for _, reply := range []reply{c.validate(scoped.ID, query), c.post(hpEC2+query, signed("ec2Credentials", "p1:LIVE"))} {
			if want == "" {
				reply.isFault(401)
			} else {
				equal(t, reply.asked, reply.access().roles(), strings.Fields(want))
			}
		}
		equal(t, "unscoped, "+filter, c.validate(unscoped.ID, query).access().roles(), []string{"resident"})
	}
}

func TestHPRefresh(t *testing.T) {
	inBothFormats(t, fakeserver.HP, func(t *testing.T, c client) {
		old := c.login("ann", "p1")
		c.Advance(time.Hour)
		fresh := c.refresh(old.ID, old.ID).access().Token
		equal(t, "same id", fresh.ID == old.ID, false)
		equal(t, "new token", fresh, v2Token{fresh.ID, c.Now().Add(hpLifetime), old.Tenant})
		equal(t, "old token", c.validate(old.ID, "").access().Token, old)
		c.refresh("", old.ID).isFault(401)
		c.refresh(fresh.ID, old.ID).isFault(401)
		c.refresh("unknown", "unknown").isFault(404)
		c.Advance(hpLifetime)
		c.refresh(old.ID, old.ID).isFault(403)
	})
}

func TestHPRevocation(t *testing.T) {
	inBothFormats(t, fakeserver.HP, func(t *testing.T, c client) {
		target, own, admin := c.login("ann", "p1").ID, c.login("ann", "").ID, c.login("boss", "").ID
		c.revoke("", target).isFault(401)
		c.revoke("unknown", target).isFault(401)
		c.revoke(c.login("ben", "").ID, target).isFault(403)
		c.revoke(c.login("chief", "p1").ID, target).isFault(403) // an admin of the project only
		c.revoke(own, "unknown").isFault(404)
		c.validate(target, "").is(200)

		must(t, c.SetUserEnabled("ann", false))
		c.revoke(own, target).isFault(403)
		c.revoke(admin, target).is(204)
		must(t, c.SetUserEnabled("ann", true))
		c.validate(target, "").isFault(404)
		c.revoke(own, own).is(204)
		c.revoke(own, own).isFault(404)
	})
}
