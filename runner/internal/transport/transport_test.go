package transport

import (
	"context"
	"errors"
	"io"
	"net/http"
	"net/http/httptest"
	"slices"
	"strings"
	"sync/atomic"
	"testing"
	"time"
)

func serve(t *testing.T, handler http.HandlerFunc) string {
	t.Helper()
	server := httptest.NewServer(handler)
	t.Cleanup(server.Close)
	return server.URL
}

func post(ctx context.Context, transport *Transport, url string) (int, error) {
	request, err := http.NewRequestWithContext(ctx, http.MethodPost, url, strings.NewReader("payload"))
	if err != nil {
		return 0, err
	}
	response, err := transport.RoundTrip(request)
	if err != nil {
		return 0, err
	}
	defer response.Body.Close()
	_, err = io.ReadAll(response.Body)
	return response.StatusCode, err
}

func TestRetryAfter(t *testing.T) {
	const date = "Mon, 02 Jan 2006 15:04:05 GMT"
	for value, want := range map[string]time.Duration{
		"0":                             0,
		"7":                             7 * time.Second,
		"Mon, 02 Jan 2006 15:04:08 GMT": 3 * time.Second, // by the server's clock, not ours
		"Mon, 02 Jan 2006 15:00:00 GMT": 0,
		"":                              2 * firstBackoff,
		"-1":                            2 * firstBackoff,
		"soon":                          2 * firstBackoff,
	} {
		if got := retryAfter(http.Header{"Retry-After": {value}, "Date": {date}}, 2); got != want {
			t.Errorf("Retry-After %q: waits %s, want %s", value, got, want)
		}
	}
}

func TestRepeatsTheWholeRequestAfterTheWait(t *testing.T) {
	var (
		bodies []string
		times  []time.Time
	)
	url := serve(t, func(w http.ResponseWriter, r *http.Request) {
		body, _ := io.ReadAll(r.Body)
		if bodies, times = append(bodies, string(body)), append(times, time.Now()); len(bodies) == 1 {
			w.Header().Set("Retry-After", "1")
			w.WriteHeader(http.StatusTooManyRequests)
		}
	})
	status, err := post(t.Context(), New(Options{Timeout: time.Minute}), url)
	if err != nil || status != http.StatusOK || !slices.Equal(bodies, []string{"payload", "payload"}) {
		t.Fatalf("status %d, error %v, bodies %q", status, err, bodies)
	}
	if gap := times[1].Sub(times[0]); gap < time.Second {
		t.Errorf("repeated after %s, before the second that was asked for", gap)
	}
}

func TestHandsOverA429ThatItCannotWaitOut(t *testing.T) {
	for wait, want := range map[string]int32{"0": maxAttempts, "86400": 1} {
		var requests atomic.Int32
		url := serve(t, func(w http.ResponseWriter, _ *http.Request) {
			requests.Add(1)
			w.Header().Set("Retry-After", wait)
			w.WriteHeader(http.StatusTooManyRequests)
		})
		status, err := post(t.Context(), New(Options{Timeout: time.Minute}), url)
		if err != nil || status != http.StatusTooManyRequests || requests.Load() != want {
			t.Errorf("Retry-After %s: status %d, error %v, %d requests, want %d", wait, status, err, requests.Load(), want)
		}
	}
}

func TestSlowsDownForARateLimit(t *testing.T) {
	for _, refusal := range []int{http.StatusTooManyRequests, http.StatusServiceUnavailable} {
		var requests atomic.Int32
		url := serve(t, func(w http.ResponseWriter, _ *http.Request) {
			if requests.Add(1) == 1 {
				w.WriteHeader(refusal)
			}
		})
		transport := New(Options{Timeout: time.Minute})
		var started time.Time
		for i := range 6 {
			if status, err := post(t.Context(), transport, url); err != nil || status != http.StatusOK {
				t.Fatalf("after %d: status %d, error %v", refusal, status, err)
			}
			if i == 0 {
				started = time.Now()
			}
		}
		if took := time.Since(started); took < 3*firstGap {
			t.Errorf("after %d, 5 requests took only %s", refusal, took)
		}
		if note := transport.RateLimitNote(); !strings.Contains(note, http.StatusText(refusal)+", and slowed down to 50 a second") {
			t.Errorf("after %d, the note is %q", refusal, note)
		}
	}
}

func TestWaitsOnlyOnceForARouteThatIsDown(t *testing.T) {
	var refusals atomic.Int32
	url := serve(t, func(w http.ResponseWriter, r *http.Request) {
		if r.URL.Path == "/down" {
			refusals.Add(1)
			w.Header().Set("Retry-After", "0")
			w.WriteHeader(http.StatusServiceUnavailable)
		}
	})
	transport := New(Options{Timeout: time.Minute})
	for _, path := range []string{"/down", "/up", "/down"} {
		if _, err := post(t.Context(), transport, url+path); err != nil {
			t.Fatal(err)
		}
	}
	if got, note := refusals.Load(), transport.RateLimitNote(); got != maxAttempts+1 || note != "" {
		t.Errorf("%d refusals, want %d; note %q", got, maxAttempts+1, note)
	}
}

func TestRateLimitSpacesRequestsOut(t *testing.T) {
	url := serve(t, func(http.ResponseWriter, *http.Request) {})
	transport := New(Options{Timeout: time.Minute, RequestsPerSecond: 20})
	started := time.Now()
	for range 6 {
		if _, err := post(t.Context(), transport, url); err != nil {
			t.Fatal(err)
		}
	}
	if took := time.Since(started); took < 240*time.Millisecond {
		t.Errorf("6 requests at 20 a second took only %s", took)
	}
}

func TestTimeOutCoversTheBody(t *testing.T) {
	url := serve(t, func(w http.ResponseWriter, r *http.Request) {
		_, _ = io.Copy(io.Discard, r.Body)
		w.(http.Flusher).Flush()
		<-r.Context().Done()
	})
	transport := New(Options{Timeout: 200 * time.Millisecond})
	_, err := post(t.Context(), transport, url)
	if !errors.Is(err, context.DeadlineExceeded) || !strings.Contains(err.Error(), "within 200ms") {
		t.Errorf("got %v", err)
	}
}
