package admin_test

import (
	"encoding/json"
	"fmt"
	"net/http"
	"net/http/httptest"
	"slices"
	"strings"
	"testing"

	"github.com/keystone-conformance/keystone-conformance/fakeserver"
)

// client talks to a fake that holds the starter world.
type client struct {
	t     *testing.T
	fake  *fakeserver.Server
	token string
}

func asAdmin(t *testing.T, options ...fakeserver.Option) client {
	t.Helper()
	return client{t: t, fake: fakeserver.Start(t, options...)}.as("admin", "admin")
}

func (c client) as(user, project string) client {
	c.t.Helper()
	var err error
	if c.token, err = c.fake.Token(user, project); err != nil {
		c.t.Fatal(err)
	}
	return c
}

type reply struct {
	status int
	token  string
	text   string
}

// send makes a request such as "GET /users", below /v3.
func (c client) send(request, body string) reply {
	method, path, _ := strings.Cut(request, " ")
	r := httptest.NewRequest(method, c.fake.URL+"/v3"+path, strings.NewReader(body))
	r.Header.Set("X-Auth-Token", c.token)
	w := httptest.NewRecorder()
	c.fake.ServeHTTP(w, r)
	return reply{w.Code, w.Header().Get("X-Subject-Token"), w.Body.String()}
}

func (c client) expect(status int, request, body string) reply {
	c.t.Helper()
	got := c.send(request, body)
	if got.status != status {
		c.t.Fatalf("%s %s: got %d %s, want %d", request, body, got.status, got.text, status)
	}
	return got
}

// create makes an entity from the fields inside its object, and returns its id.
func (c client) create(path, kind, fields string) string {
	c.t.Helper()
	return c.expect(http.StatusCreated, "POST "+path, fmt.Sprintf(`{%q:{%s}}`, kind, fields)).at(kind + ".id")
}

func (c client) idOf(kind, name string) string {
	c.t.Helper()
	return c.expect(http.StatusOK, "GET /"+kind+"?name="+name, "").at(kind + ".id")
}

// at returns the values at a path such as token.roles.name, sorted and joined by spaces.
func (r reply) at(path string) string {
	var body any
	if err := json.Unmarshal([]byte(r.text), &body); err != nil {
		return err.Error()
	}
	values := collect(body, strings.Split(path, "."))
	slices.Sort(values)
	return strings.Join(values, " ")
}

func collect(value any, path []string) []string {
	if list, ok := value.([]any); ok {
		var values []string
		for _, item := range list {
			values = append(values, collect(item, path)...)
		}
		return values
	}
	if len(path) == 0 {
		return []string{fmt.Sprint(value)}
	}
	object, _ := value.(map[string]any)
	if member, ok := object[path[0]]; ok {
		return collect(member, path[1:])
	}
	return nil
}

func (r reply) has(t *testing.T, path, want string) {
	t.Helper()
	if got := r.at(path); got != want {
		t.Errorf("%s is %q, want %q, in %s", path, got, want, r.text)
	}
}

func login(user, password, scope string) string {
	const format = `{"auth":{"identity":{"methods":["password"],"password":{"user":{"id":%q,"password":%q}}},"scope":%s}}`
	return fmt.Sprintf(format, user, password, scope)
}
