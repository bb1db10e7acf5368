package rawhead

import (
	"errors"
	"io"
	"net/http"
	"net/http/httptest"
	"net/url"
	"testing"
)

func head(t *testing.T, address string) *http.Request {
	t.Helper()
	request, err := http.NewRequestWithContext(t.Context(), http.MethodHead, address, nil)
	if err != nil {
		t.Fatal(err)
	}
	return request
}

func TestWhatFollowsTheHeadersIsTheBody(t *testing.T) {
	handler := http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		connection, _, _ := http.NewResponseController(w).Hijack()
		defer connection.Close()
		_, _ = io.WriteString(connection, "HTTP/1.1 200 OK\r\nContent-Length: 4\r\n\r\n"+r.URL.RawQuery)
	})
	for _, server := range []*httptest.Server{httptest.NewServer(handler), httptest.NewTLSServer(handler)} {
		defer server.Close()
		for _, want := range []string{"", "body"} {
			response, err := RoundTrip(server.Client().Transport, head(t, server.URL+"/?"+want))
			if err != nil {
				t.Fatal(err)
			}
			got, _ := io.ReadAll(response.Body)
			_ = response.Body.Close()
			if string(got) != want {
				t.Errorf("%s: got %q, want %q", server.URL, got, want)
			}
		}
	}
}

func TestAProxyIsNotPassedBy(t *testing.T) {
	server := httptest.NewServer(http.HandlerFunc(func(http.ResponseWriter, *http.Request) { t.Error("a request was sent") }))
	defer server.Close()
	proxied := &http.Transport{Proxy: func(*http.Request) (*url.URL, error) { return url.Parse(server.URL) }}
	response, err := RoundTrip(proxied, head(t, server.URL))
	if err == nil {
		_ = response.Body.Close()
	}
	if !errors.Is(err, ErrIndirect) {
		t.Errorf("got %v", err)
	}
}
