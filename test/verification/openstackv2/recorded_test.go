//go:build documents

package openstackv2

import (
	"io"
	"maps"
	"net/http"
	"net/http/httptest"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/keystone-conformance/keystone-conformance/fakeserver"
	"github.com/keystone-conformance/keystone-conformance/reports"
	"github.com/keystone-conformance/keystone-conformance/test/verification/mutation"
	"github.com/keystone-conformance/keystone-conformance/test/verification/recording"
	"github.com/keystone-conformance/keystone-conformance/test/verification/tree"
)

// neverAsked matches the recorded exchanges that are like no request of the specs.
var neverAsked = regexp.MustCompile(`^(discovery: (root|.*XML)|login: (no Content-Type|text/plain|stale X-Auth-Token|trailing slash|unknown key in auth|next on that .*)|` +
	`refused: (GET|disabled user, wrong password)|(tenants|validate): XML|validate: (user .*|a v3 token))$`)

// TestReleasesAnswerAsRecorded sends the recorded v2.0 requests to each rebuilt release, and compares the status and
// the keys of each reply.
func TestReleasesAnswerAsRecorded(t *testing.T) {
	for _, r := range releases {
		t.Run(r.name, func(t *testing.T) {
			fake, transport := mutation.Serve(t, reports.OpenStackV2, r.differs)
			replay := &replayer{t: t, fake: fake, transport: transport, tokens: map[string]string{}}
			for _, exchange := range recording.Read(t, r.name) {
				if exchange.IsV3() || neverAsked.MatchString(exchange.Name) {
					continue
				}
				status, body := replay.send(exchange)
				ours, recorded := keysOf(body), keysOf(tree.Parse(exchange.Response.Body))
				if status != exchange.Response.Status {
					t.Errorf("%s: the status is %d, but %d was recorded", exchange.Name, status, exchange.Response.Status)
				} else if extra, missing := notIn(recorded, ours), notIn(ours, recorded); len(extra)+len(missing) > 0 {
					t.Errorf("%s: the reply adds %q to the recorded one, and lacks %q", exchange.Name, extra, missing)
				}
			}
		})
	}
}

// unjudged matches the keys that are left to a server, so that the fake need not imitate them.
var unjudged = regexp.MustCompile(`xmlns|details|description|links|^extensions.*\.updated|tenant\.(domain_id|parent_id)`)

func keysOf(body *tree.Node) map[string]bool {
	keys := map[string]bool{}
	body.Walk(func(path string, _ *tree.Node) {
		if !unjudged.MatchString(path) {
			keys[path] = true
		}
	})
	return keys
}

func notIn(set, keys map[string]bool) []string {
	return slices.DeleteFunc(slices.Sorted(maps.Keys(keys)), func(key string) bool { return set[key] })
}

// replayer sends recorded requests, with the fake's tokens in place of the recorded ones.
type replayer struct {
	t         *testing.T
	fake      *fakeserver.Fake
	transport http.RoundTripper
	tokens    map[string]string
}

var recordedToken = regexp.MustCompile(`[0-9a-f]{8}-?[0-9a-f-]{24,27}`)

func (r *replayer) send(exchange recording.Exchange) (status int, body *tree.Node) {
	ours := func(text string) string {
		return recordedToken.ReplaceAllStringFunc(text, func(recorded string) string { return r.tokenFor(recorded, exchange.Name) })
	}
	root := mutation.Root
	if strings.HasSuffix(exchange.Request.Headers["Host"], "1") {
		root += adminPrefix
	}
	sent := strings.Replace(ours(exchange.Request.Body), "<200000 times x>", strings.Repeat("x", 200000), 1)
	request := httptest.NewRequest(exchange.Request.Method, root+ours(exchange.Request.Path), strings.NewReader(sent))
	for name, value := range exchange.Request.Headers {
		request.Header.Set(name, ours(value))
	}
	status, body = r.roundTrip(request)
	if issued := tree.Parse(exchange.Response.Body).Get(tokenID); issued != "" && request.Method == http.MethodPost {
		r.tokens[issued] = body.Get(tokenID)
	}
	return status, body
}

// tokenFor makes the tokens whose logins were not recorded, by the name of the exchange that first has one.
func (r *replayer) tokenFor(recorded, exchange string) string {
	if strings.Contains(exchange, "unknown") && r.tokens[recorded] == "" {
		return recorded
	}
	if r.tokens[recorded] == "" {
		user, project := "conformance-stranger", "conformance-foreign"
		switch {
		case strings.HasSuffix(exchange, "by a service"):
			user, project = "conformance-service", "conformance-admin"
		case !strings.HasSuffix(exchange, "by another user"):
			user, project = "conformance-switched", "conformance-alpha"
		}
		r.tokens[recorded] = r.logIn(user, project)
		if strings.Contains(exchange, "expired") {
			if err := r.fake.Expire(r.tokens[recorded]); err != nil {
				r.t.Fatal(err)
			}
			r.fake.Advance(time.Second)
		}
	}
	return r.tokens[recorded]
}

func (r *replayer) logIn(user, project string) string {
	login := &mutation.Call{Message: mutation.Message{Header: http.Header{}}}
	logInAs(login, user)
	login.Set(tenantName, project)
	request := httptest.NewRequest(http.MethodPost, mutation.Root+tokensPath, strings.NewReader(login.Body()))
	request.Header = login.Header
	_, body := r.roundTrip(request)
	return body.Get(tokenID)
}

func (r *replayer) roundTrip(request *http.Request) (status int, body *tree.Node) {
	response, err := r.transport.RoundTrip(request)
	if err != nil {
		r.t.Fatal(err)
	}
	defer response.Body.Close()
	text, err := io.ReadAll(response.Body)
	if err != nil {
		r.t.Fatal(err)
	}
	return response.StatusCode, tree.Parse(string(text))
}
