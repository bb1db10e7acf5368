package fakeserver_test

import (
	"encoding/json"
	"errors"
	"fmt"
	"log"
	"net/http"
	"net/http/httptest"
	"strings"
	"time"

	"github.com/keystone-conformance/keystone-conformance/fakeserver"
	"github.com/keystone-conformance/keystone-conformance/fixtures"
)

// An example has no testing.T. In a test, use fakeserver.Start(t), which also closes the fake.
func listen(options ...fakeserver.Option) *fakeserver.Server {
	keystone, err := fakeserver.Listen("127.0.0.1:0", options...)
	check(err)
	return keystone
}

// session is what a client keeps from its login.
type session struct {
	token string
	// urls holds an endpoint for each type of service.
	urls map[string]string
}

// logIn stands for the client under test.
func logIn(url, user, password string) (session, error) {
	request := fmt.Sprintf(`{"auth": {
		"identity": {"methods": ["password"], "password": {"user": {"name": %q, "password": %q, "domain": {"id": "default"}}}},
		"scope": {"project": {"name": "demo", "domain": {"id": "default"}}}}}`, user, password)
	reply, err := http.Post(url+"/v3/auth/tokens", "application/json", strings.NewReader(request))
	check(err)
	defer reply.Body.Close()
	if reply.StatusCode != http.StatusCreated {
		return session{}, errors.New(reply.Status)
	}
	var body struct {
		Token struct {
			Catalog []struct {
				Type      string
				Endpoints []struct{ URL string }
			}
		}
	}
	check(json.NewDecoder(reply.Body).Decode(&body))
	urls := map[string]string{}
	for _, service := range body.Token.Catalog {
		for _, endpoint := range service.Endpoints {
			urls[service.Type] = endpoint.URL
		}
	}
	return session{token: reply.Header.Get("X-Subject-Token"), urls: urls}, nil
}

// statusOf shows whether a token still works.
func statusOf(keystone *fakeserver.Server, token string) int {
	request, reply := httptest.NewRequest(http.MethodGet, "/v3/auth/projects", nil), httptest.NewRecorder()
	request.Header.Set("X-Auth-Token", token)
	keystone.ServeHTTP(reply, request)
	return reply.Code
}

func check(err error) {
	if err != nil {
		log.Fatal(err)
	}
}

func ExampleListen() {
	keystone, err := fakeserver.Listen("127.0.0.1:0")
	check(err)
	defer keystone.Close()

	_, err = logIn(keystone.URL, "demo", "demo")
	fmt.Println(err)
	// Output: <nil>
}

func ExampleNew() {
	fake, err := fakeserver.New(fakeserver.WithPrefix("/identity"))
	check(err)
	mux := http.NewServeMux()
	mux.Handle("/identity/", fake)
	cloud := httptest.NewServer(mux)
	defer cloud.Close()

	_, err = logIn(cloud.URL+"/identity", "demo", "demo")
	fmt.Println(err)
	// Output: <nil>
}

func ExampleFake_Seed() {
	keystone := listen()
	defer keystone.Close()

	check(keystone.Seed(&fixtures.World{
		Roles: []fixtures.Role{{Name: "auditor"}},
		Users: []fixtures.User{{
			Name: "eve", Password: "secret",
			Roles:      []fixtures.Grant{{Role: "auditor", Project: "demo"}},
			AccessKeys: []fixtures.AccessKey{{Access: "EVEKEY", Secret: "signing-secret", Project: "demo"}},
		}},
	}))
	_, err := logIn(keystone.URL, "eve", "secret")
	fmt.Println(err)
	// Output: <nil>
}

func ExampleFake_SetEndpoint() {
	keystone := listen()
	defer keystone.Close()
	nova := httptest.NewServer(http.NotFoundHandler())
	defer nova.Close()

	check(keystone.SetEndpoint("compute", nova.URL+"/v2.1/"))
	client, err := logIn(keystone.URL, "demo", "demo")
	fmt.Println(client.urls["compute"] == nova.URL+"/v2.1/", err)
	// Output: true <nil>
}

func ExampleFake_Token() {
	keystone := listen()
	defer keystone.Close()

	token, err := keystone.Token("demo", "demo")
	fmt.Println(statusOf(keystone, token), err)
	// Output: 200 <nil>
}

func ExampleServer_Env() {
	keystone := listen(fakeserver.WithPublicURL("http://keystone.test"))
	defer keystone.Close()

	env, err := keystone.Env("demo", "")
	fmt.Println(env["OS_AUTH_URL"], env["OS_USERNAME"], env["OS_PROJECT_NAME"], err)
	// Output: http://keystone.test/v3 demo demo <nil>
}

func ExampleServer_CloudsYAML() {
	keystone := listen(fakeserver.WithPublicURL("http://keystone.test"))
	defer keystone.Close()

	file, err := keystone.CloudsYAML("demo", "")
	check(err)
	fmt.Printf("%s", file)
	// Output:
	// clouds:
	//     fake:
	//         auth:
	//             auth_url: http://keystone.test/v3
	//             password: demo
	//             project_domain_name: Default
	//             project_name: demo
	//             user_domain_name: Default
	//             username: demo
	//         identity_api_version: "3"
	//         region_name: RegionOne
}

func ExampleFake_Advance() {
	keystone := listen()
	defer keystone.Close()
	keystone.Freeze(time.Date(2030, 1, 1, 0, 0, 0, 0, time.UTC))
	token, _ := keystone.Token("demo", "")

	for range 2 {
		keystone.Advance(30 * time.Minute)
		fmt.Println(keystone.Now().Format(time.TimeOnly), statusOf(keystone, token))
	}
	// Output:
	// 00:30:00 200
	// 01:00:00 401
}

func ExampleFake_Expire() {
	keystone := listen()
	defer keystone.Close()
	first, _ := keystone.Token("demo", "")
	second, _ := keystone.Token("demo", "")

	check(keystone.Expire(first))
	fmt.Println(statusOf(keystone, first), statusOf(keystone, second))
	keystone.RevokeAll()
	fmt.Println(statusOf(keystone, second))
	// Output:
	// 401 200
	// 401
}

func ExampleFake_SetUserEnabled() {
	keystone := listen()
	defer keystone.Close()
	token, _ := keystone.Token("demo", "")

	check(keystone.SetUserEnabled("demo", false))
	fmt.Println(statusOf(keystone, token))
	// Output: 401
}

func ExampleFake_Inject() {
	keystone := listen()
	defer keystone.Close()

	check(keystone.Inject(fakeserver.Fault{Route: "POST /v3/auth/tokens", User: "demo", Times: 1, Status: 503}))
	_, first := logIn(keystone.URL, "demo", "demo")
	_, second := logIn(keystone.URL, "demo", "demo")
	fmt.Println(first, second, keystone.Count("POST /v3/auth/tokens", "demo"))
	// Output: 503 Service Unavailable <nil> 2
}

func ExampleFake_Inject_loseReply() {
	keystone := listen()
	defer keystone.Close()

	check(keystone.Inject(fakeserver.Fault{Route: "POST /v3/auth/tokens", From: 2, Times: 1, LoseReply: true, Status: 504}))
	for range 3 {
		_, _ = logIn(keystone.URL, "demo", "demo")
	}
	for _, r := range keystone.Requests() {
		fmt.Printf("%d %q\n", r.Status, r.Reason)
	}
	// Output:
	// 201 ""
	// 504 "injected fault after the request was carried out"
	// 201 ""
}

func ExampleFake_FullRequests() {
	keystone := listen()
	defer keystone.Close()
	token, _ := keystone.Token("demo", "")

	statusOf(keystone, token)
	sent := keystone.FullRequests()[0]
	fmt.Println(sent.Method, sent.Header.Get("X-Auth-Token"))
	// Output: GET {token}
}

func ExampleFake_Dump() {
	keystone := listen()
	defer keystone.Close()
	check(keystone.SetUserEnabled("demo", false))

	file, err := keystone.Dump()
	check(err)
	world, err := fixtures.Parse("the dump", file)
	check(err)
	second := listen(fakeserver.WithWorld(world))
	defer second.Close()
	_, err = logIn(second.URL, "demo", "demo")
	fmt.Println(err)
	// Output: 401 Unauthorized
}

func ExampleFake_Requests() {
	keystone := listen()
	defer keystone.Close()

	_, _ = logIn(keystone.URL, "demo", "guess")
	for _, r := range keystone.Requests() {
		fmt.Println(r.Method, r.Path, r.User, r.Status, r.Reason)
	}
	// Output: POST /v3/auth/tokens demo 401 wrong password
}

func ExampleFake_Reset() {
	keystone := listen()
	defer keystone.Close()
	check(keystone.SetUserEnabled("demo", false))

	keystone.Reset()
	_, err := logIn(keystone.URL, "demo", "demo")
	fmt.Println(err)
	// Output: <nil>
}

func ExampleWithQuirks() {
	keystone := listen(fakeserver.WithQuirks(fakeserver.LongTokens))
	defer keystone.Close()

	client, err := logIn(keystone.URL, "demo", "demo")
	check(err)
	fmt.Println(len(client.token))
	// Output: 4700
}
