package wire

import (
	"context"
	"fmt"
	"net/http"
	"strings"
	"testing"

	"github.com/gophercloud/gophercloud/v2"
	"github.com/gophercloud/gophercloud/v2/openstack"

	"github.com/keystone-conformance/keystone-conformance/fakeserver"
	"github.com/keystone-conformance/keystone-conformance/fixtures"
)

const annByID = `"user": {"id": "u1", "password": "ann-pass"}`

func xmlV3Auth(method, credential, scope string) string {
	return fmt.Sprintf(`<auth xmlns=%q><identity><methods>%s</methods>%s</identity>%s</auth>`, v3Namespace, method, credential, scope)
}

func (c client) onSubject(caller, method, subject string) reply {
	c.t.Helper()
	return c.as(caller, method, v3Tokens+"/", "X-Subject-Token", subject)
}

func TestHPV3Credentials(t *testing.T) {
	inBothFormats(t, fakeserver.HP, func(t *testing.T, c client) {
		lease, scoped := c.login("ann", "").ID, c.login("ann", "p1").ID
		const pair = `<accessKey accessKey="LIVE" secretKey="key-pass"/>`
		rescope := v3Body("token", fmt.Sprintf(`"id": %q`, scoped), "")
		for body, methods := range map[string]string{
			v3Body("password", annByID, ""):                                                                          "password",
			v3Body("password", `"user": {"name": "ann", "password": "ann-pass"}`, ""):                                "password",
			v3Body("password", `"user": {"name": "ann", "password": "ann-pass", "domain": {"name": "Default"}}`, ""): "password",
			v3Body("accessKey", `"accessKey": "LIVE", "secretKey": "key-pass"`, ""):                                  "accessKey",
			rescope: "password token",
			strings.Replace(rescope, `["token"]`, `["tokens"]`, 1):                                   "password token",
			xmlV3Auth("password", `<password><user name="ann" password="ann-pass"/></password>`, ""): "password",
			xmlV3Auth("password", "<password>"+pair+"</password>", ""):                               "accessKey",
			xmlV3Auth("accessKey", pair, ""):                                                         "accessKey",
		} {
			reply := c.post(v3Tokens, body).is(200)
			equal(t, body, reply.header.Get("X-Auth-Token"), lease)
			equal(t, body, reply.v3Token().Methods, strings.Fields(methods))
			equal(t, "roles", names(reply.v3Token().Roles), []string{"resident"})
			equal(t, "services", len(reply.v3Token().Catalog), 1)
			reply.holds(`"domain":{},"project":{}`, !reply.isXML()).holds("<domain></domain><project></project>", reply.isXML())
		}
	})
}

func TestHPV3Scopes(t *testing.T) {
	inBothFormats(t, fakeserver.HP, func(t *testing.T, c client) {
		for _, body := range []string{
			v3Body("password", annByID, `{"project": {"id": "p1"}}`),
			v3Body("password", annByID, `{"project": {"name": "apples", "domain": {"id": "default"}}}`),
			xmlV3Auth("password", `<password><user id="u1" password="ann-pass"/></password>`,
				`<scope><project name="apples"><domain name="Default"/></project></scope>`),
		} {
			token := c.post(v3Tokens, body).is(200).v3Token()
			equal(t, "scope", []named{token.Project, token.Domain}, []named{{"p1", "apples"}, {}})
			equal(t, "roles", names(token.Roles), []string{"member", "keeper", "operator", "resident"})
			equal(t, "Swift's URL", token.Catalog[1].Endpoints[0].URL, "https://east.test/hash1")
		}
		reply := c.post(v3Tokens, v3Body("password", annByID, `{"domain": {"name": "Default"}}`)).is(200)
		token := reply.v3Token()
		equal(t, "scope", []named{token.Project, token.Domain}, []named{{}, {"default", "Default"}})
		equal(t, "roles", names(token.Roles), []string{"keeper", "resident"})
		equal(t, "roles in v2.0", c.validate(reply.header.Get("X-Auth-Token"), "").access().roles(), []string{"resident"})
	})
}

func TestHPV3Refusals(t *testing.T) {
	inBothFormats(t, fakeserver.HP, func(_ *testing.T, c client) {
		for body, status := range map[string]int{
			`{"auth": {"identity": {"methods": []}}}`:                                             400,
			`{"auth": {"identity": {"methods": ["password"]}}}`:                                   400,
			v3Body("totp", "", ""):                                                                400,
			v3Body("password", `"user": {"id": "u1"}`, ""):                                        400,
			v3Body("password", annByID, "{}"):                                                     400,
			v3Body("password", annByID, `{"project": {"name": "apples"}}`):                        400,
			v3Body("password", annByID, `{"project": {"id": "p1"}, "domain": {"id": "default"}}`): 400,
			v3Body("password", annByID, `{"project": {"id": "p3"}}`):                              401,
			v3Body("password", annByID, `{"domain": {"id": "annex"}}`):                            401,
			v3Body("password", `"user": {"id": "u1", "password": "x"}`, ""):                       401,
			v3Body("password", `"user": {"name": "twin", "password": "twin-pass"}`, ""):           401,
			v3Body("accessKey", `"accessKey": "OLD", "secretKey": "key-pass"`, ""):                401,
			v3Body("password", `"user": {"id": "u3", "password": "cat-pass"}`, ""):                403,
		} {
			c.post(v3Tokens, body).isFault(status)
		}
	})
}

func TestHPV3ValidationAndRevocation(t *testing.T) {
	inBothFormats(t, fakeserver.HP, func(t *testing.T, c client) {
		target, stranger := c.login("ann", "p1").ID, c.login("ben", "").ID
		c.onSubject("", http.MethodDelete, target).isFault(403)
		c.onSubject(stranger, http.MethodDelete, target).isFault(401)
		c.onSubject(target, http.MethodDelete, "").isFault(400)
		c.onSubject("", http.MethodGet, target).isFault(401)
		c.onSubject(target, http.MethodGet, "").isFault(400)
		equal(t, "user", c.onSubject(stranger, http.MethodGet, target).is(200).v3Token().User, named{"u1", "ann"})
		equal(t, "echo", c.onSubject(target, http.MethodHead, target).is(200).header.Get("X-Subject-Token"), target)
		c.onSubject(target, http.MethodDelete, target).is(200)
		c.onSubject(target, http.MethodDelete, target).isFault(404)
		c.onSubject(target, http.MethodGet, target).isFault(404)
	})
}

func TestHPProjects(t *testing.T) {
	inBothFormats(t, fakeserver.HP, func(t *testing.T, c client) {
		token := c.login("ann", "").ID
		get := func(rest string) reply { return c.as(token, http.MethodGet, "/v3/projects"+rest) }
		for query, want := range map[string]string{
			"/": "apples pears quinces", "?limit=2": "apples pears", "?limit=1&marker=p1": "pears", "?marker=p4": "",
			"?name=pears": "pears", "?name=plums": "", "?enabled=true": "apples pears", "?enabled=false&limit=1": "quinces",
		} {
			equal(t, query, strings.Join(names(decodeList[named](get(query), "ArrayList", v3Namespace, "projects")), " "), want)
		}
		equal(t, "one project", decode[named](get("/p2").is(200), v3Namespace, "project"), named{"p2", "pears"})
		for rest, status := range map[string]int{
			"?name=pears&limit=1": 400, "?name=pears&marker=p1": 400, "?limit=-1": 400, "?limit=x": 400, "?marker=p3": 400,
			"?enabled=maybe": 400, "/p3": 401, "/p9": 404,
		} {
			get(rest).isFault(status)
		}
		c.as("", http.MethodGet, "/v3/projects").isFault(401)
		must(t, c.SetUserEnabled("ann", false))
		get("").isFault(403)
	})
}

func TestHPProjectsStopAtOneHundred(t *testing.T) {
	c := start(t, fakeserver.HP)
	world := &fixtures.World{Users: []fixtures.User{{Name: "max", Password: "max-pass"}}}
	for i := range 101 {
		id := fixtures.ID(fmt.Sprint("many-", i))
		world.Projects = append(world.Projects, fixtures.Project{ID: id, Name: string(id)})
		world.Users[0].Roles = append(world.Users[0].Roles, fixtures.Grant{Role: "member", Project: id})
	}
	must(t, c.Seed(world))
	reply := c.as(c.login("max", "").ID, http.MethodGet, "/v3/projects")
	equal(t, "projects", len(decodeList[named](reply, "ArrayList", "", "")), 100)
}

func TestHPDiscoveryLeadsToALogin(t *testing.T) {
	c := start(t, fakeserver.HP)
	c.as("", http.MethodGet, "/").is(200).holds(c.url+"/v3/", true)
	provider, err := openstack.AuthenticatedClient(context.Background(), gophercloud.AuthOptions{
		IdentityEndpoint: c.url, Username: "ann", Password: "ann-pass", TenantID: "p1",
	})
	must(t, err)
	equal(t, "token", provider.Token(), c.login("ann", "p1").ID)
}
