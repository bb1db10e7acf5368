package fakeserver_test

import (
	"net/http"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"github.com/keystone-conformance/keystone-conformance/fakeserver"
	"github.com/keystone-conformance/keystone-conformance/fixtures"
)

func (c client) dump() (string, *fixtures.World) {
	c.t.Helper()
	file, err := c.Dump()
	c.must(err)
	world, err := fixtures.Parse("dump", file)
	c.must(err)
	return string(file), world
}

func TestDumpGivesBackTheWorld(t *testing.T) {
	for _, name := range []string{"starter", "devstack", "conformance", "../fixtures/testdata/every-key.yaml"} {
		world, err := fixtures.Open(name)
		if err != nil {
			t.Fatal(err)
		}
		file, dumped := start(t, fakeserver.WithWorld(world)).dump()
		anyOrder := cmpopts.SortSlices(func(a, b fixtures.ID) bool { return a < b })
		if diff := cmp.Diff(world, dumped, cmpopts.EquateEmpty(), anyOrder); diff != "" || strings.HasPrefix(file, "#") {
			t.Errorf("%s (-loaded +dumped):\n%s%.200s", name, diff, file)
		}
	}
}

func TestDumpOfAnAdministeredWorldLoads(t *testing.T) {
	c := start(t)
	admin := c.token("admin")
	create := func(kind, fields string) string {
		t.Helper()
		return c.do(http.MethodPost, "/v3/"+kind+"s", `{"`+kind+`":{`+fields+`}}`, "X-Auth-Token", admin).want(201).at(kind + ".id")
	}
	put := func(path string, status int) {
		t.Helper()
		c.do(http.MethodPut, "/v3"+path, "", "X-Auth-Token", admin).want(status)
	}
	const name = `no: # "yes"`
	project := create("project", `"name":"no: # \"yes\"","tags":["t"]`)
	user := create("user", `"name":"no: # \"yes\"","password":"0123","default_project_id":"gone"`)
	local, first, second := create("role", `"name":"member","domain_id":"default"`), create("role", `"name":"first"`), create("role", `"name":"second"`)
	put("/roles/"+local+"/implies/"+first, 201)
	put("/roles/"+first+"/implies/"+second, 201)
	put("/roles/"+second+"/implies/"+first, 201)
	put("/projects/"+project+"/users/"+user+"/roles/"+local, 204)
	create("credential", `"type":"totp","blob":"not base32","user_id":"`+user+`"`)
	service := create("service", `"type":"identity","name":"keystone"`)
	for _, url := range []string{"http://a.test/$(project_id)s", "http://b.test", "http://c.test/$(user_id)s"} {
		create("endpoint", `"service_id":"`+service+`","interface":"public","url":"`+url+`"`)
	}

	file, world := c.dump()
	if served := c.control("GET /dump", "").want(200).body; served != file {
		t.Errorf("/_control/dump is %s", served)
	}
	for _, kind := range []string{"domain-specific roles", "implied roles", "credentials", "names", "endpoints", "tags"} {
		if !strings.Contains(file, "# Left out (1): "+kind) {
			t.Errorf("the dump is silent on %s:\n%s", kind, file)
		}
	}
	start(t, fakeserver.WithWorld(world)).login(name, "0123").want(201).
		has("token.user.id", user).has("token.roles.0.name", "first").has("token.roles.1.name", "second").
		has("token.catalog.1.endpoints.0.url", "http://a.test/"+project).has("token.catalog.1.endpoints.1.url", "http://b.test")
}

func TestSeedAddsToAnExistingUser(t *testing.T) {
	c := start(t)
	login := c.login("demo", "demo")
	c.control("POST /seed", `users: [{name: demo, roles: [{role: service, project: demo}, {role: member, project: demo}]}]`).want(204)
	c.must(c.Seed(&fixtures.World{Users: []fixtures.User{{
		ID:                     fixtures.ID(login.at("token.user.id")),
		AccessKeys:             []fixtures.AccessKey{{Access: "AK", Secret: "s", Project: "demo"}},
		ApplicationCredentials: []fixtures.ApplicationCredential{{Name: "job", Secret: "s", Project: "demo"}},
	}}}))
	c.check(login.token()).want(200).has("token.roles.0.name", "member").has("token.roles.2.name", "service")
	before, world := c.dump()
	if demo := world.Users[1]; demo.Password != "demo" || len(demo.Roles) != 2 || len(demo.AccessKeys) != 1 || len(demo.ApplicationCredentials) != 1 {
		t.Errorf("demo is %+v", demo)
	}

	const grant = `roles: [{role: admin, project: admin}]`
	for seed, want := range map[string]string{
		`users: [{name: demo, ` + grant + `, access_keys: [{access: AK, secret: t}]}]`:                           "AK",
		`users: [{name: demo, ` + grant + `, application_credentials: [{name: job, secret: t, project: demo}]}]`: "job",
		`users: [{name: demo, ` + grant + `, password: other}]`:                                                  "duplicate user",
		`users: [{name: demo, id: other, ` + grant + `}]`:                                                        "duplicate user",
		`users: [{name: demo, ` + grant + `}, {name: admin, roles: [{role: nothing, system: true}]}]`:            "no role",
	} {
		if got := c.control("POST /seed", seed).want(400).at("error.message"); !strings.Contains(got, want) {
			t.Errorf("%s: got %q, want %q", seed, got, want)
		}
		if after, _ := c.dump(); after != before {
			t.Fatalf("%s changed the world:\n%s", seed, cmp.Diff(before, after))
		}
	}
}
