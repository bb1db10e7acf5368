package wire

import (
	"fmt"
	"net/http"
	"strings"
	"testing"

	"github.com/keystone-conformance/keystone-conformance/fakeserver"
)

// inEachV2 runs a test of what the two v2.0 dialects share.
func inEachV2(t *testing.T, test func(*testing.T, client)) {
	for _, dialect := range dialects {
		inBothFormats(t, dialect, test)
	}
}

const annInXML = `<passwordCredentials username="ann" password="ann-pass"/>`

func xmlAuth(attributes, content string) string {
	return fmt.Sprintf(`<auth xmlns=%q %s>%s</auth>`, v2Namespace, attributes, content)
}

func TestLoginForms(t *testing.T) {
	inEachV2(t, func(t *testing.T, c client) {
		const ann = `"passwordCredentials": {"username": "ann", "password": "ann-pass"}`
		for body, tenant := range map[string]string{
			`{"auth": {` + ann + `}}`: "",
			`{"auth": {` + ann + `, "tenantId": null, "tenantName": "", "token": null}}`:                    "",
			`{"auth": {` + ann + `, "tenantId": "", "tenantName": "pears", "unknown": 1}}`:                  "p2",
			`{"auth": {"passwordCredentials": {"userId": "u1", "password": "ann-pass"}, "tenantId": "p1"}}`: "p1",
			xmlAuth(`tenantName="apples"`, annInXML):                                                        "p1",
			xmlAuth(`tenantId="p2"`, `<token id="`+c.login("ann", "").ID+`"/>`):                             "p2",
		} {
			reply := c.post(v2Tokens+"/", body)
			equal(t, body, reply.header.Get("Content-Type"), c.accept)
			equal(t, body, reply.access().User.named, named{"u1", "ann"})
			equal(t, body, reply.access().tenant(), tenant)
			// OpenStack's XSD gives every token a tenant, if only an empty one.
			alwaysThere := strings.Contains(t.Name(), "openstack_xml")
			equal(t, body+": tenant absent", reply.access().Token.Tenant == nil, tenant == "" && !alwaysThere)
		}
	})
}

func TestMalformedLogins(t *testing.T) {
	inEachV2(t, func(_ *testing.T, c client) {
		good := byPassword("ann", "p1")
		for _, body := range []string{
			"", "{", "[]", "null", `{}`, `{"auth": {}}`, `{"auth": []}`, byToken("", "p1"),
			strings.Replace(good, "auth", "Auth", 1),
			strings.Replace(good, "username", "userName", 1),
			strings.Replace(good, `"password"`, `"Password"`, 1),
			strings.Replace(good, `"p1"`, "1", 1),
			strings.Replace(good, `"p1"`, `"p1", "tenantName": "apples"`, 1),
			strings.Replace(good, `"p1"`, `"p1", "token": {"id": "x"}`, 1),
			strings.Replace(good, `"p1"`, `"p1", "deep": `+strings.Repeat("[", 100)+strings.Repeat("]", 100), 1),
			v2Body("RAX-KSKEY:apiKeyCredentials", `"username": "ann", "apiKey": "ann-pass"`, ""),
			"<auth>" + annInXML + "</auth>",
			"<!DOCTYPE auth>" + xmlAuth("", annInXML),
			`<!DOCTYPE auth [<!ENTITY e "ann">]>` + xmlAuth("", strings.Replace(annInXML, "ann", "&e;", 1)),
			xmlAuth(`tenantId="p1" tenantName="apples"`, annInXML),
			xmlAuth("", annInXML+strings.Repeat("<a>", 100)+strings.Repeat("</a>", 100)),
			xmlAuth("", annInXML)[:90],
		} {
			c.post(v2Tokens, body).isFault(400)
		}
		c.post(v2Tokens, good, "Content-Type", "text/plain").isFault(400)
		c.post(v2Tokens, good, "Content-Type", "application/xml").isFault(400)
		c.post(v2Tokens, good+strings.Repeat(" ", 120_000)).isFault(413)
		c.send(http.MethodPut, v2Tokens, good).isFault(405)
		c.post("/v2.0/v2.0/tokens", good).isFault(404)
	})
}

func TestRefusedLoginsLookAlike(t *testing.T) {
	inEachV2(t, func(t *testing.T, c client) {
		wrongPassword := c.post(v2Tokens, strings.Replace(byPassword("ann", ""), "-pass", "", 1)).isFault(401)
		for _, body := range []string{
			byPassword("nobody", ""), byPassword("ann", "p9"), byPassword("ann", "p3"), byPassword("ann", "p4"),
			byToken("unknown", "p1"), strings.Replace(byPassword("cat", ""), "-pass", "", 1),
		} {
			equal(t, body, c.post(v2Tokens, body).isFault(401).body, wrongPassword.body)
		}
	})
}

func TestNegotiation(t *testing.T) {
	c := start(t, fakeserver.HP)
	for accept, wantXML := range map[string]bool{
		"": false, "*/*": false, "text/plain": false, "application/xml;q=0": false,
		"application/xml, application/json": false, "application/xml;q=0.5, */*": false,
		"text/html, image/gif, *; q=.2, */*; q=.2": false,
		"text/xml": true, "Application/XML; charset=UTF-8": true, "application/xml, */*": true,
		"application/json;q=0.5, application/xml": true, "application/vnd.openstack.identity-v2.0+xml": true,
	} {
		reply := c.post(v2Tokens, xmlAuth("", annInXML), "Accept", accept)
		equal(t, accept, reply.isXML(), wantXML)
		equal(t, accept, reply.access().User.ID, "u1")
	}
}

func TestOddNamesStayText(t *testing.T) {
	const user, project = "\"o'<d>&\nüser", "<a href=\"x\">'&\r\nX-Injected: 1\t名"
	credentials := `<passwordCredentials username="&quot;o'&lt;d>&amp;&#10;üser" password='&lt;pä"ss>&amp;'/>`
	latin1 := strings.NewReplacer("ü", "\xfc", "ä", "\xe4").Replace(xmlAuth(`tenantId="p5"`, credentials))
	inEachV2(t, func(t *testing.T, c client) {
		control := map[string]string{"application/json": "\x01", "application/xml": "\uFFFD"}[c.accept]
		for _, reply := range []reply{
			c.post(v2Tokens, xmlAuth(`tenantId="p5"`, credentials)),
			c.post(v2Tokens, `<?xml version="1.0" encoding="ISO-8859-1"?>`+latin1),
			c.post(v2Tokens, latin1, "Content-Type", "text/xml; charset=ISO-8859-1"),
			c.post(v2Tokens, v2Body("passwordCredentials", fmt.Sprintf(`"username": %+q, "password": "<pä\"ss>&"`, user), "p5")),
		} {
			equal(t, "user", reply.access().User.Name, user)
			equal(t, "project", reply.access().Token.Tenant.Name, project+control)
		}
	})
	c := start(t, fakeserver.HP)
	token := c.post(v2Tokens, xmlAuth(`tenantId="p5"`, credentials)).access().Token
	header := c.validate(token.ID, "").is(200).header
	equal(t, "header", header.Get("HTTP_X_TENANT_NAME"), `<a href="x">'&  X-Injected: 1 名`)
	equal(t, "injected header", header.Get("X-Injected"), "")
}
