package fakeserver_test

import (
	"bytes"
	"io"
	"net/http"
	"net/http/httptest"
	"testing"

	"github.com/keystone-conformance/keystone-conformance/fakeserver"
)

// These time the handler alone, for profiling. The published ratios come from the bench program.

func BenchmarkValidate(b *testing.B) {
	fake := fakeserver.Start(b)
	caller, _ := fake.Token("admin", "")
	subject, _ := fake.Token("demo", "")
	request := httptest.NewRequest(http.MethodGet, "/v3/auth/tokens", nil)
	request.Header.Set("X-Auth-Token", caller)
	request.Header.Set("X-Subject-Token", subject)
	benchmarkRequest(b, fake, request, nil)
}

func BenchmarkLogin(b *testing.B) {
	body := []byte(`{"auth":{"identity":{"methods":["password"],"password":{"user":{"name":"demo",` +
		`"domain":{"name":"Default"},"password":"demo"}}},"scope":{"project":{"name":"demo","domain":{"name":"Default"}}}}}`)
	benchmarkRequest(b, fakeserver.Start(b), httptest.NewRequest(http.MethodPost, "/v3/auth/tokens", bytes.NewReader(body)), body)
}

func BenchmarkNew(b *testing.B) {
	b.ReportAllocs()
	for b.Loop() {
		if _, err := fakeserver.New(); err != nil {
			b.Fatal(err)
		}
	}
}

func benchmarkRequest(b *testing.B, handler http.Handler, request *http.Request, body []byte) {
	reader, reply := bytes.NewReader(nil), &discardedReply{header: http.Header{}}
	request.Body = io.NopCloser(reader)
	b.ReportAllocs()
	for b.Loop() {
		reader.Reset(body)
		clear(reply.header)
		if handler.ServeHTTP(reply, request); reply.status > http.StatusCreated {
			b.Fatalf("status %d", reply.status)
		}
	}
}

type discardedReply struct {
	header http.Header
	status int
}

func (r *discardedReply) Header() http.Header            { return r.header }
func (r *discardedReply) WriteHeader(status int)         { r.status = status }
func (r *discardedReply) Write(body []byte) (int, error) { return len(body), nil }
