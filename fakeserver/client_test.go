package fakeserver_test

import (
	"encoding/json"
	"fmt"
	"io"
	"net/http"
	"strconv"
	"strings"
	"testing"

	"github.com/keystone-conformance/keystone-conformance/fakeserver"
	"github.com/keystone-conformance/keystone-conformance/fixtures"
)

const (
	tokensPath = "/v3/auth/tokens"
	loginRoute = "POST " + tokensPath
)

// client drives a fake over HTTP.
type client struct {
	*fakeserver.Server
	t *testing.T
}

func start(t *testing.T, options ...fakeserver.Option) client {
	t.Helper()
	return client{fakeserver.Start(t, options...), t}
}

func startConformance(t *testing.T) client {
	t.Helper()
	return start(t, fakeserver.WithWorld(fixtures.Conformance()))
}

type reply struct {
	t      *testing.T
	status int
	header http.Header
	body   string
}

// do sends a request. The headers are names and values in turn.
func (c client) do(method, path, body string, headers ...string) reply {
	c.t.Helper()
	request, err := http.NewRequest(method, c.URL+path, strings.NewReader(body))
	c.must(err)
	for i := 0; i < len(headers); i += 2 {
		request.Header.Set(headers[i], headers[i+1])
	}
	request.Host = request.Header.Get("Host")
	response, err := http.DefaultClient.Do(request)
	c.must(err)
	defer response.Body.Close()
	text, err := io.ReadAll(response.Body)
	c.must(err)
	return reply{c.t, response.StatusCode, response.Header, string(text)}
}

func (c client) must(err error) {
	c.t.Helper()
	if err != nil {
		c.t.Fatal(err)
	}
}

func (c client) token(user string) string {
	c.t.Helper()
	token, err := c.Token(user, "")
	c.must(err)
	return token
}

// login is for a user and a project that have the same name.
func (c client) login(name, password string) reply {
	c.t.Helper()
	return c.do(http.MethodPost, tokensPath, loginBody(name, password))
}

func (c client) onToken(method, query, caller, subject string, headers ...string) reply {
	c.t.Helper()
	return c.do(method, tokensPath+query, "", append(headers, "X-Auth-Token", caller, "X-Subject-Token", subject)...)
}

// check validates a token with itself.
func (c client) check(token string) reply {
	c.t.Helper()
	return c.onToken(http.MethodGet, "", token, token)
}

func loginBody(name, password string) string {
	quoted, _ := json.Marshal(name)
	named := fmt.Sprintf(`"name":%s,"domain":{"id":"default"}`, quoted)
	return fmt.Sprintf(`{"auth":{"identity":{"methods":["password"],"password":{"user":{%s,"password":%q}}},`+
		`"scope":{"project":{%[1]s}}}}`, named, password)
}

func (r reply) want(status int) reply {
	r.t.Helper()
	if r.status != status {
		r.t.Fatalf("got %d, want %d: %s", r.status, status, r.body)
	}
	return r
}

func (r reply) token() string { return r.header.Get("X-Subject-Token") }

// at returns the value at a path such as "token.roles.0.name" as text, or "absent".
func (r reply) at(path string) string {
	r.t.Helper()
	var value any
	if err := json.Unmarshal([]byte(r.body), &value); err != nil {
		r.t.Fatalf("%v: %s", err, r.body)
	}
	for key := range strings.SplitSeq(path, ".") {
		var found bool
		switch parent := value.(type) {
		case map[string]any:
			value, found = parent[key]
		case []any:
			index, _ := strconv.Atoi(key)
			if found = index < len(parent); found {
				value = parent[index]
			}
		}
		if !found {
			return "absent"
		}
	}
	return fmt.Sprint(value)
}

func (r reply) has(path, want string) reply {
	r.t.Helper()
	if got := r.at(path); got != want {
		r.t.Errorf("%s is %q, want %q", path, got, want)
	}
	return r
}
