package transport

import (
	"context"
	"fmt"
	"net/http"
	"sync"
	"time"

	"golang.org/x/time/rate"
)

const (
	// firstGap is the pause between requests after the first refusal. Each later one makes it half as long again.
	firstGap = 20 * time.Millisecond
	// speedUpAfter is how many requests in a row must get through before the pause shrinks by a tenth.
	speedUpAfter = 50
)

// pacer spaces requests out: as the operator asked, and further if the server turns out to have a rate limit.
type pacer struct {
	limiter *rate.Limiter
	// leastGap is the operator's.
	leastGap time.Duration

	mu        sync.Mutex
	gap       time.Duration
	widestGap time.Duration
	slowedAt  time.Time
	inARow    int
	repeated  int
	status    int
}

func newPacer(requestsPerSecond float64) *pacer {
	var gap time.Duration
	if requestsPerSecond > 0 {
		gap = time.Duration(float64(time.Second) / requestsPerSecond)
	}
	return &pacer{limiter: rate.NewLimiter(rate.Every(gap), 1), leastGap: gap, gap: gap}
}

func (p *pacer) wait(ctx context.Context) error { return p.limiter.Wait(ctx) }

// passed counts a request that got through at once.
func (p *pacer) passed() {
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.inARow++; p.inARow%speedUpAfter == 0 {
		p.setGap(p.gap * 9 / 10)
	}
}

// passedAfter counts a request that got through only after a wait, which is what tells a rate limit from an outage.
func (p *pacer) passedAfter(status int, started time.Time, waited time.Duration) {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.inARow, p.repeated, p.status = 0, p.repeated+1, status
	if started.Before(p.slowedAt) { // It was sent at a pace that has been given up since.
		return
	}
	// No pause need be longer than a wait that proved to be enough.
	p.setGap(max(p.gap, min(max(p.gap*3/2, firstGap), waited)))
	p.slowedAt, p.widestGap = time.Now(), max(p.widestGap, p.gap)
}

func (p *pacer) setGap(gap time.Duration) {
	p.gap = max(gap, p.leastGap)
	p.limiter.SetLimit(rate.Every(p.gap))
}

func (p *pacer) metRateLimit() bool {
	p.mu.Lock()
	defer p.mu.Unlock()
	return p.repeated > 0
}

// RateLimitNote says how the server's rate limit has held the requests up, or nothing if it has not.
func (t *Transport) RateLimitNote() string {
	p := t.pacer
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.repeated == 0 {
		return ""
	}
	note := fmt.Sprintf("The server has a rate limit: the suite waited and repeated %d of its requests after %d %s",
		p.repeated, p.status, http.StatusText(p.status))
	if p.widestGap > p.leastGap {
		note += fmt.Sprintf(", and slowed down to %.3g a second", 1/p.widestGap.Seconds())
	}
	return note + "; --rate-limit sets the pace from the start"
}
