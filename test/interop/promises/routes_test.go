//go:build interop

package promises

import (
	"io"
	"net/http"
	"strings"
	"testing"

	"github.com/keystone-conformance/keystone-conformance/fakeserver"
)

// Each line is a dialect, a method and a path, in which * stands for an id.
func TestRoutes(t *testing.T) {
	for _, line := range linesOf(t, "testdata/routes.txt") {
		words := strings.Fields(line)
		dialect, method, path := fakeserver.Dialect(words[0]), words[1], words[2]
		t.Run(line, func(t *testing.T) {
			fake := fakeserver.Start(t, fakeserver.WithDialect(dialect))
			// A 404 may be about the route or about the id. Inject knows the APIs' routes, and refuses any other.
			if !strings.HasPrefix(path, "/_control/") {
				must(t, fake.Inject(fakeserver.Fault{Route: method + " " + path, Status: http.StatusTeapot}))
				fake.ClearFaults()
			}
			_, noSuchControl := send(t, fake, method, "/_control/no-such-route")
			status, body := send(t, fake, method, path)
			if status == http.StatusMethodNotAllowed || status >= http.StatusInternalServerError ||
				strings.HasPrefix(path, "/_control/") && body == noSuchControl {
				t.Errorf("an admin gets %d %s", status, body)
			}
		})
	}
}

func send(t *testing.T, fake *fakeserver.Server, method, path string) (status int, body string) {
	t.Helper()
	token, err := fake.Token("admin", "")
	must(t, err)
	request, err := http.NewRequestWithContext(t.Context(), method, fake.URL+path, nil)
	must(t, err)
	request.Header.Set("X-Auth-Token", token)
	reply, err := http.DefaultClient.Do(request)
	must(t, err)
	defer reply.Body.Close()
	data, err := io.ReadAll(reply.Body)
	must(t, err)
	return reply.StatusCode, string(data)
}
