//go:build interop

package htmlreport

import (
	"io"
	"net/http"
	"net/http/httptest"
	"os"
	"os/exec"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/keystone-conformance/keystone-conformance/internal/testutil/samplereport"
	"github.com/keystone-conformance/keystone-conformance/reports"
)

func TestTheCurlLineSendsTheSameRequest(t *testing.T) {
	received := make(chan reports.Request, 1)
	server := httptest.NewServer(http.HandlerFunc(func(_ http.ResponseWriter, r *http.Request) {
		body, _ := io.ReadAll(r.Body)
		got := reports.Request{Method: r.Method, URL: "http://" + r.Host + r.RequestURI, Message: reports.Message{Body: string(body)}}
		for _, name := range []string{"Accept", "Content-Type", "X-Auth-Token"} {
			for _, value := range r.Header[name] {
				got.Headers = append(got.Headers, reports.Header{Name: name, Value: value})
			}
		}
		received <- got
	}))
	defer server.Close()
	token := func(value string) []reports.Header { return []reports.Header{{Name: "X-Auth-Token", Value: value}} }
	for _, want := range []reports.Request{
		{Method: "HEAD", URL: server.URL + "/a/../b?c=[1-2]&d={e}", Message: reports.Message{Headers: token("")}},
		{Method: "DELETE", URL: server.URL + "/", Message: reports.Message{Headers: token("it's $(touch pwned)")}},
		{Method: "POST", URL: server.URL + "/", Message: reports.Message{Body: "@not-a-file"}},
		{Method: "POST", URL: server.URL + "/", Message: reports.Message{Body: samplereport.Hostile + "\x001"}},
		{Method: "POST", URL: server.URL + "/", Message: reports.Message{Body: strings.ReplaceAll(samplereport.Hostile, "\x00", "")}},
	} {
		check := reports.Case{Status: reports.Failed, Exchanges: []reports.Exchange{{Request: want}}}
		result := reports.NewResult(samplereport.Requirement(failure, reports.Must), []reports.Case{check})
		page := open(t, reports.New(samplereport.Run(), []reports.Result{result}, nil))
		page.unfoldAll()
		shell := exec.Command("bash", "-c", eval[string](page, `document.querySelector(".repeat pre").textContent`))
		shell.Dir, shell.Env = t.TempDir(), []string{"PATH=" + os.Getenv("PATH")}
		if out, err := shell.CombinedOutput(); err != nil {
			t.Fatalf("%s: %v\n%s", shell, err, out)
		}
		if diff := cmp.Diff(want, <-received); diff != "" {
			t.Errorf("%s:\n%s", shell, diff)
		}
		if made, _ := os.ReadDir(shell.Dir); len(made) > 0 {
			t.Errorf("%s ran the request's text", shell)
		}
	}
}
