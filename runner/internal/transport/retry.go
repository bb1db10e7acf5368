package transport

import (
	"net/http"
	"strconv"
	"time"
)

// A request is repeated within these bounds. Past them, the caller sees the refusal.
const (
	maxAttempts = 6
	// maxAttemptsUnderLimit outlasts a quota per minute, on a server that is known to limit requests.
	maxAttemptsUnderLimit = 9
	maxRetryWait          = 2 * time.Minute
)

const firstBackoff = 250 * time.Millisecond

// IsBusy reports whether a status is one that rate limits answer with. nginx's is 503 unless it is told otherwise.
func IsBusy(status int) bool {
	return status == http.StatusTooManyRequests || status == http.StatusServiceUnavailable
}

// retryAfter reads how long a busy server asks us to wait. Where it does not say, the wait doubles with each attempt.
func retryAfter(header http.Header, attempt int) time.Duration {
	value := header.Get("Retry-After")
	if seconds, err := strconv.ParseUint(value, 10, 32); err == nil {
		return time.Duration(seconds) * time.Second
	}
	until, err := http.ParseTime(value)
	if err != nil {
		return firstBackoff << (attempt - 1)
	}
	now, err := http.ParseTime(header.Get("Date"))
	if err != nil {
		now = time.Now()
	}
	return min(max(until.Sub(now), 0), maxRetryWait+time.Second)
}

// rewind returns a copy of the request whose body can be read again.
func rewind(request *http.Request) (*http.Request, bool) {
	if request.Body == nil || request.Body == http.NoBody {
		return request, true
	}
	if request.GetBody == nil {
		return nil, false
	}
	body, err := request.GetBody()
	if err != nil {
		return nil, false
	}
	again := request.Clone(request.Context())
	again.Body = body
	return again, true
}
