// Package wire tests the v2.0, HP and Swift APIs of the fake from outside, with wire types of its own.
package wire

import (
	"encoding/json"
	"encoding/xml"
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"github.com/keystone-conformance/keystone-conformance/fakeserver"
	"github.com/keystone-conformance/keystone-conformance/fixtures"
)

const (
	v2Namespace = "http://docs.openstack.org/identity/api/v2.0"
	v3Namespace = "http://docs.openstack.org/identity/api/v3.0"
	hpNamespace = "http://www.hp.com/identity/api/ext/HP-IDM/v1.0"

	v2Tokens  = "/v2.0/tokens"
	v3Tokens  = "/v3/auth/tokens"
	extension = "/v2.0/HP-IDM/v1.0"
)

var (
	dialects  = []fakeserver.Dialect{fakeserver.OpenStack, fakeserver.HP}
	epoch     = time.Date(2030, 1, 2, 3, 4, 5, 0, time.UTC)
	loadWorld = sync.OnceValues(func() (*fixtures.World, error) { return fixtures.Load("testdata/world.yaml") })
)

// failer is what testing.T and rapid.T have in common.
type failer interface {
	Helper()
	Fatalf(format string, args ...any)
}

func must(t failer, err error) {
	t.Helper()
	if err != nil {
		t.Fatalf("%v", err)
	}
}

func equal[T any](t failer, what string, got, want T) {
	t.Helper()
	if diff := cmp.Diff(want, got); diff != "" {
		t.Fatalf("%s (-want +got):\n%s", what, diff)
	}
}

// client talks to a fake whose clock stands at epoch.
type client struct {
	*fakeserver.Fake
	t         failer
	url       string
	transport http.RoundTripper
	// accept is sent unless it is empty.
	accept string
}

// inProcess needs no socket, for the tests that make many fakes or requests.
func inProcess(t failer, dialect fakeserver.Dialect) client {
	world, err := loadWorld()
	must(t, err)
	fake, err := fakeserver.New(fakeserver.WithDialect(dialect), fakeserver.WithWorld(world))
	must(t, err)
	fake.Freeze(epoch)
	return client{Fake: fake, t: t, url: "http://fake.test", transport: handlerTransport{fake}}
}

type handlerTransport struct{ http.Handler }

func (h handlerTransport) RoundTrip(r *http.Request) (*http.Response, error) {
	recorder := httptest.NewRecorder()
	h.ServeHTTP(recorder, r)
	return recorder.Result(), nil
}

func start(t *testing.T, dialect fakeserver.Dialect) client {
	c := inProcess(t, dialect)
	server := httptest.NewServer(c.Fake)
	t.Cleanup(server.Close)
	c.url, c.transport = server.URL, server.Client().Transport
	return c
}

// inBothFormats runs a test on a fake that is asked for JSON, and on one that is asked for XML.
func inBothFormats(t *testing.T, dialect fakeserver.Dialect, test func(*testing.T, client)) {
	for _, format := range []string{"json", "xml"} {
		t.Run(string(dialect)+" "+format, func(t *testing.T) {
			c := start(t, dialect)
			c.accept = "application/" + format
			test(t, c)
		})
	}
}

// send takes the headers as names and values in turn. It calls a body XML if it starts like XML.
func (c client) send(method, path, body string, headers ...string) reply {
	c.t.Helper()
	request, err := http.NewRequest(method, c.url+path, strings.NewReader(body))
	must(c.t, err)
	contentType := "application/json"
	if strings.HasPrefix(body, "<") {
		contentType = "application/xml"
	}
	headers = append([]string{"Content-Type", contentType, "Accept", c.accept}, headers...)
	for i := 0; i < len(headers); i += 2 {
		if request.Header.Del(headers[i]); headers[i+1] != "" {
			request.Header.Set(headers[i], headers[i+1])
		}
	}
	response, err := c.transport.RoundTrip(request)
	must(c.t, err)
	defer response.Body.Close()
	text, err := io.ReadAll(response.Body)
	must(c.t, err)
	asked := fmt.Sprintf("%s %s %.200s %q", method, path, body, headers[4:])
	return reply{t: c.t, asked: asked, status: response.StatusCode, header: response.Header, body: string(text)}
}

func (c client) post(path, body string, headers ...string) reply {
	c.t.Helper()
	return c.send(http.MethodPost, path, body, headers...)
}

// as sends a request without a body. An empty caller sends no X-Auth-Token.
func (c client) as(caller, method, path string, headers ...string) reply {
	c.t.Helper()
	return c.send(method, path, "", append(headers, "X-Auth-Token", caller)...)
}

type reply struct {
	t      failer
	asked  string
	status int
	header http.Header
	body   string
}

func (r reply) is(status int) reply {
	r.t.Helper()
	if r.status != status {
		r.t.Fatalf("%s\ngot %d, want %d: %s", r.asked, r.status, status, r.body)
	}
	return r
}

func (r reply) isXML() bool {
	return strings.HasPrefix(r.header.Get("Content-Type"), "application/xml")
}

func (r reply) holds(text string, want bool) reply {
	r.t.Helper()
	if strings.Contains(r.body, text) != want {
		r.t.Fatalf("%s\nthe body should hold %s: %t\n%s", r.asked, text, want, r.body)
	}
	return r
}

// decode reads what is under the root, in either format.
func decode[T any](r reply, namespace, root string) (content T) {
	r.t.Helper()
	if r.isXML() {
		var top struct{ XMLName xml.Name }
		must(r.t, xml.Unmarshal([]byte(r.body), &top))
		equal(r.t, r.asked+": root", top.XMLName, xml.Name{Space: namespace, Local: root})
		must(r.t, xml.Unmarshal([]byte(r.body), &content))
		return content
	}
	var top map[string]json.RawMessage
	must(r.t, json.Unmarshal([]byte(r.holds(`"`+root+`":`, true).body), &top))
	must(r.t, json.Unmarshal(top[root], &content))
	return content
}

// decodeList reads a list, which is an array under a key in JSON, and the children of the root in XML.
func decodeList[T any](r reply, key, namespace, root string) []T {
	r.t.Helper()
	if !r.is(http.StatusOK).isXML() {
		return decode[[]T](r, "", key)
	}
	return decode[struct {
		Items []T `xml:",any"`
	}](r, namespace, root).Items
}

var faultNames = map[int]string{
	400: "badRequest", 401: "unauthorized", 403: "forbidden", 404: "itemNotFound", 405: "badMethod",
	413: "overLimit", 429: "overLimit", 500: "identityFault", 503: "serviceUnavailable",
}

func (r reply) isFault(status int) reply {
	r.t.Helper()
	return r.isNamedFault(status, faultNames[status])
}

func (r reply) isNamedFault(status int, name string) reply {
	r.t.Helper()
	fault := decode[struct {
		Code    int    `xml:"code,attr"`
		Message string `xml:"message"`
	}](r.is(status), v2Namespace, name)
	if fault.Code != status || fault.Message == "" {
		r.t.Fatalf("%s\nthe fault lacks its code or its message: %s", r.asked, r.body)
	}
	return r
}
