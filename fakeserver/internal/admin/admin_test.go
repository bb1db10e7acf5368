package admin_test

import (
	"fmt"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/keystone-conformance/keystone-conformance/fakeserver"
	"github.com/keystone-conformance/keystone-conformance/fixtures"
)

// The scripts of interop/differential pin the status of every route, also without a Keystone. These tests cover
// values, and what a real server cannot be asked: the clock, worlds, races and all-or-nothing updates.

func TestNewUserLogsInWithGroupInheritedAndImpliedRoles(t *testing.T) {
	admin := asAdmin(t)
	parent := admin.create("/projects", "project", `"name":"orchard"`)
	child := admin.create("/projects", "project", `"name":"apples","parent_id":"`+parent+`"`)
	user := admin.create("/users", "user", `"name":"ann","password":"pw"`)
	group := admin.create("/groups", "group", `"name":"pickers"`)
	picker := admin.create("/roles", "role", `"name":"picker","domain_id":"default"`)
	admin.expect(201, "PUT /roles/"+picker+"/implies/"+admin.idOf("roles", "member"), "")
	admin.expect(204, "PUT /groups/"+group+"/users/"+user, "")
	admin.expect(204, "PUT /OS-INHERIT/projects/"+parent+"/groups/"+group+"/roles/"+picker+"/inherited_to_projects", "")

	admin.expect(401, "POST /auth/tokens", login(user, "pw", `{"project":{"id":"`+parent+`"}}`))
	admin.expect(201, "POST /auth/tokens", login(user, "pw", `{"project":{"id":"`+child+`"}}`)).
		has(t, "token.roles.name", "member reader")
	effective := admin.expect(200, "GET /role_assignments?effective&include_names&user.id="+user, "")
	effective.has(t, "role_assignments.role.name", "member reader")
	effective.has(t, "role_assignments.scope.project.name", "apples apples")
}

func TestUpdateChangesOnlyWhatItNames(t *testing.T) {
	admin := asAdmin(t)
	id := admin.create("/users", "user", `"name":"ann","email":"a@orchard.test","shoe":12345678901234567890`)
	admin.expect(200, "PATCH /users/"+id, `{"user":{"name":"<a>\"\n名","enabled":false}}`)

	got := admin.expect(200, "GET /users/"+id, "")
	got.has(t, "user.name", "<a>\"\n名")
	got.has(t, "user.enabled", "false")
	got.has(t, "user.email", "a@orchard.test")
	got.has(t, "user.links.self", admin.fake.URL+"/v3/users/"+id)
	if !strings.Contains(got.text, "12345678901234567890") {
		t.Errorf("a large number did not survive: %s", got.text)
	}
}

func TestFilters(t *testing.T) {
	admin := asAdmin(t)
	admin.create("/projects", "project", `"name":"Apples","tags":["red","sweet"]`)
	admin.create("/projects", "project", `"name":"plums","tags":["red"],"enabled":false`)
	for query, want := range map[string]string{
		"name=Apples":           "Apples",
		"name=apples":           "Apples",
		"name__istartswith=a":   "Apples admin",
		"enabled=false":         "plums",
		"tags=red,sweet":        "Apples",
		"tags-any=red,sweet":    "Apples plums",
		"not-tags-any=red":      "admin demo",
		"is_domain=true":        "Default",
		"tags=red&enabled=true": "Apples",
	} {
		if got := admin.expect(200, "GET /projects?"+query, "").at("projects.name"); got != want {
			t.Errorf("?%s selects %q, want %q", query, got, want)
		}
	}
}

func TestRefusalLeavesNothingHalfApplied(t *testing.T) {
	admin := asAdmin(t)
	demo := admin.as("demo", "demo")
	path := "/users/" + admin.idOf("users", "demo")

	admin.expect(409, "PATCH "+path, `{"user":{"name":"admin","password":"new"}}`)
	demo.expect(200, "GET "+path, "")

	admin.expect(400, "POST /endpoints", `{"endpoint":{"service_id":"none","interface":"public","url":"https://a.test","region":"new"}}`)
	admin.expect(404, "GET /regions/new", "")

	domain := admin.create("/domains", "domain", `"name":"orchard"`)
	admin.create("/projects", "project", `"name":"loose","domain_id":"`+domain+`"`)
	admin.create("/projects", "project", `"name":"fixed","domain_id":"`+domain+`","options":{"immutable":true}`)
	admin.expect(200, "PATCH /domains/"+domain, `{"domain":{"enabled":false}}`)
	admin.expect(403, "DELETE /domains/"+domain, "")
	admin.expect(200, "GET /projects?domain_id="+domain, "").has(t, "projects.name", "fixed loose")
}

func TestErrorNamesTheFieldAndNotItsValue(t *testing.T) {
	message := asAdmin(t).expect(400, "POST /users", `{"user":{"name":"ann","password":["hush"]}}`).at("error.message")
	if !strings.Contains(message, `"password"`) || strings.Contains(message, "hush") {
		t.Errorf("the message is %q", message)
	}
}

func TestSecretsAreNotShownAgain(t *testing.T) {
	admin := asAdmin(t)
	path := "/users/" + admin.idOf("users", "admin")
	admin.expect(201, "POST "+path+"/application_credentials", `{"application_credential":{"name":"robot","secret":"hush"}}`).
		has(t, "application_credential.secret", "hush")
	for _, got := range []reply{
		admin.expect(200, "GET "+path+"/application_credentials", ""),
		admin.expect(201, "POST /users", `{"user":{"name":"ann","password":"hush"}}`),
		admin.expect(200, "PATCH /users/"+admin.idOf("users", "ann"), `{"user":{"password":"hush"}}`),
	} {
		if strings.Contains(got.text, "hush") {
			t.Errorf("the secret shows in %s", got.text)
		}
	}
}

func TestRespelledKeyCannotChangeTheOwner(t *testing.T) {
	admin := asAdmin(t)
	demo, victim := admin.idOf("users", "demo"), admin.idOf("users", "admin")
	body := fmt.Sprintf(`{"credential":{"type":"cert","blob":"x","user_id":%q,"user-id":%q}}`, demo, victim)
	admin.as("demo", "demo").expect(201, "POST /credentials", body).has(t, "credential.user_id", demo)
}

func TestKeyPairShowsItsSecretAsACredential(t *testing.T) {
	admin := asAdmin(t)
	body := fmt.Sprintf(`{"tenant_id":%q}`, admin.idOf("projects", "demo"))
	pair := admin.expect(201, "POST /users/"+admin.idOf("users", "demo")+"/credentials/OS-EC2", body)
	blob := fmt.Sprintf(`{"access": %q, "secret": %q, "trust_id": null}`, pair.at("credential.access"), pair.at("credential.secret"))
	admin.expect(200, "GET /credentials", "").has(t, "credentials.blob", blob)
}

func TestTrustExpiresByTheFakesClock(t *testing.T) {
	admin := asAdmin(t)
	admin.fake.Freeze(time.Date(2090, 1, 1, 0, 0, 0, 0, time.UTC))
	admin = admin.as("admin", "admin")
	demo := admin.idOf("users", "demo")
	fields := fmt.Sprintf(`"trustor_user_id":%q,"trustee_user_id":%q,"project_id":%q,"impersonation":true,"roles":[{"name":"reader"}]`,
		admin.idOf("users", "admin"), demo, admin.idOf("projects", "admin"))
	admin.expect(400, "POST /OS-TRUST/trusts", `{"trust":{`+fields+`,"expires_at":"2089-12-31T23:59:00Z"}}`)
	trust := admin.create("/OS-TRUST/trusts", "trust", fields+`,"expires_at":"2090-01-01T00:10:00Z"`)

	issued := admin.expect(201, "POST /auth/tokens", login(demo, "demo", `{"OS-TRUST:trust":{"id":"`+trust+`"}}`))
	issued.has(t, "token.user.name", "admin")
	issued.has(t, "token.roles.name", "reader")
	trustee := client{t, admin.fake, issued.token}
	trustee.expect(200, "GET /regions", "")

	admin.fake.Advance(11 * time.Minute)
	trustee.expect(401, "GET /regions", "")
	admin.expect(404, "GET /OS-TRUST/trusts/"+trust, "")
}

func TestWorldShowsThroughTheAPI(t *testing.T) {
	world := fixtures.Starter()
	// An id that a project shares with its domain must not make the hierarchy a loop.
	world.Projects = append(world.Projects, fixtures.Project{ID: "default", Name: "twin", Domain: "default"})
	world.Services[0].Endpoints[0].AdminURL = "%base_url%/v1/%tenant_id%"
	admin := asAdmin(t, fakeserver.WithWorld(world))

	admin.expect(200, "GET /projects/default?parents_as_ids&subtree_as_ids", "").has(t, "project.subtree", "<nil>")
	admin.expect(200, "GET /endpoints?interface=admin", "").has(t, "endpoints.url", admin.fake.URL+"/v1/$(project_id)s")
	admin.expect(200, "GET /regions", "").has(t, "regions.id", "RegionOne")
}

func TestOneOfManyRacingCreatesWins(t *testing.T) {
	admin := asAdmin(t)
	statuses := make([]int, 16)
	var racers sync.WaitGroup
	for i := range statuses {
		racers.Go(func() {
			statuses[i] = admin.send("POST /users", `{"user":{"name":"ann"}}`).status
			admin.send("GET /users", "")
		})
	}
	racers.Wait()
	if slices.Sort(statuses); statuses[0] != 201 || statuses[1] != 409 || statuses[len(statuses)-1] != 409 {
		t.Errorf("the statuses are %v, want one 201 and otherwise 409", statuses)
	}
}

func TestWhatIsLeftOutSaysSo(t *testing.T) {
	admin := asAdmin(t)
	for request, feature := range map[string]string{
		"POST /auth/OS-FEDERATION/saml2/ecp":                           "SAML",
		"GET /OS-FEDERATION/identity_providers/a/protocols/saml2/auth": "SAML",
		"POST /OS-OAUTH1/consumers":                                    `OAuth1, unless its world says "oauth1: true" as devstack does`,
		"GET /policies":                                                "policies",
		"PATCH /domains/default/config":                                "per-domain configuration",
	} {
		admin.expect(501, request, "").has(t, "error.message", "fake-keystone does not implement "+feature+".")
	}
}
