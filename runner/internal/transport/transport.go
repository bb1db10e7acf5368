// Package transport carries every request of a run to the target. It applies the TLS settings, the time-out and the
// rate limit, and waits and slows down when the server says 429 or 503.
package transport

import (
	"context"
	"crypto/tls"
	"fmt"
	"io"
	"net/http"
	"time"

	"github.com/keystone-conformance/keystone-conformance/internal/rawhead"
)

const (
	maxHeaderBytes = 1 << 20
	idleConns      = 32
)

// Options are the settings of a Transport.
type Options struct {
	TLS *tls.Config
	// Timeout bounds one attempt, from dialling to the last byte of the body. Waiting for a turn does not count.
	Timeout time.Duration
	// RequestsPerSecond is zero for no limit.
	RequestsPerSecond float64
}

// Transport is an http.RoundTripper that is polite to the target.
type Transport struct {
	base    *http.Transport
	timeout time.Duration
	pacer   *pacer
	outages outages
}

// New returns a Transport. It honours the proxy variables, which never apply to loopback.
func New(options Options) *Transport {
	return &Transport{
		base: &http.Transport{
			Proxy:                  http.ProxyFromEnvironment,
			TLSClientConfig:        options.TLS,
			DisableCompression:     true, // so that a report shows the headers as they travelled
			MaxIdleConnsPerHost:    idleConns,
			IdleConnTimeout:        time.Second, // shorter than any server's, so that no POST meets a closing connection
			MaxResponseHeaderBytes: maxHeaderBytes,
			ExpectContinueTimeout:  time.Second,
		},
		timeout: options.Timeout,
		pacer:   newPacer(options.RequestsPerSecond),
		outages: outages{routes: map[string]time.Time{}},
	}
}

// RoundTrip sends the request, and repeats it for as long as the server asks for a bearable wait.
func (t *Transport) RoundTrip(request *http.Request) (*http.Response, error) {
	return t.repeat(t.base.RoundTrip, request)
}

// RoundTripRawHead is RoundTrip as a rawhead.Transport.
func (t *Transport) RoundTripRawHead(request *http.Request) (*http.Response, error) {
	return t.repeat(func(request *http.Request) (*http.Response, error) { return rawhead.RoundTrip(t.base, request) }, request)
}

type sender func(*http.Request) (*http.Response, error)

func (t *Transport) repeat(send sender, request *http.Request) (*http.Response, error) {
	var (
		started = time.Now()
		waited  time.Duration
		refusal int
	)
	for attempt := 1; ; attempt++ {
		response, err := t.attempt(send, request)
		if err != nil {
			return nil, err
		}
		if !IsBusy(response.StatusCode) {
			if t.outages.end(request); attempt == 1 {
				t.pacer.passed()
			} else {
				t.pacer.passedAfter(refusal, started, waited)
			}
			return response, nil
		}
		refusal = response.StatusCode
		mayBeDown := refusal == http.StatusServiceUnavailable
		wait := retryAfter(response.Header, attempt)
		again, repeatable := rewind(request)
		if !repeatable || mayBeDown && t.outages.covers(request) {
			return response, nil
		}
		if waited += wait; attempt >= t.attemptsAllowed() || waited > maxRetryWait {
			if mayBeDown {
				t.outages.begin(request)
			}
			return response, nil
		}
		response.Body.Close()
		if err := Sleep(request.Context(), wait); err != nil {
			return nil, err
		}
		request = again
	}
}

func (t *Transport) attemptsAllowed() int {
	if t.pacer.metRateLimit() {
		return maxAttemptsUnderLimit
	}
	return maxAttempts
}

func (t *Transport) attempt(send sender, request *http.Request) (*http.Response, error) {
	if err := t.pacer.wait(request.Context()); err != nil {
		return nil, err
	}
	ctx, cancel := context.WithTimeoutCause(request.Context(), t.timeout, &TimeoutError{After: t.timeout})
	response, err := send(request.WithContext(ctx))
	if err != nil {
		cancel()
		return nil, err
	}
	response.Body = &timedBody{ReadCloser: response.Body, cancel: cancel}
	return response, nil
}

// TimeoutError says that a reply did not arrive in full within the time-out.
type TimeoutError struct{ After time.Duration }

func (e *TimeoutError) Error() string { return fmt.Sprintf("no complete reply within %s", e.After) }

// Unwrap lets callers that know only the standard library recognise a time-out.
func (*TimeoutError) Unwrap() error { return context.DeadlineExceeded }

// timedBody keeps the time-out running until the body is closed.
type timedBody struct {
	io.ReadCloser
	cancel context.CancelFunc
}

func (b *timedBody) Close() error {
	defer b.cancel()
	return b.ReadCloser.Close()
}

// Sleep waits for the duration, or until the context ends.
func Sleep(ctx context.Context, d time.Duration) error {
	select {
	case <-time.After(d):
		return nil
	case <-ctx.Done():
		return context.Cause(ctx)
	}
}
