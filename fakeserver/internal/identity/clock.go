package identity

import (
	"sync"
	"sync/atomic"
	"time"
)

// Clock is the fake's only source of time. The zero value follows the wall clock.
type Clock struct {
	// moved spares a request the lock for as long as the clock follows the wall clock.
	moved atomic.Bool

	mu     sync.RWMutex
	offset time.Duration
	frozen bool
	stood  time.Time // the time while frozen
}

// Now returns the time in UTC.
func (c *Clock) Now() time.Time {
	if !c.moved.Load() {
		return time.Now().UTC()
	}
	c.mu.RLock()
	defer c.mu.RUnlock()
	return c.now()
}

// Frozen reports whether the clock stands still.
func (c *Clock) Frozen() bool {
	c.mu.RLock()
	defer c.mu.RUnlock()
	return c.frozen
}

// Advance moves the clock, frozen or not.
func (c *Clock) Advance(d time.Duration) {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.set(c.now().Add(d))
}

// Set moves the clock to t, frozen or not.
func (c *Clock) Set(t time.Time) {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.set(t)
}

// Freeze stops the clock, or lets it run on from where it stands.
func (c *Clock) Freeze(frozen bool) {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.set(c.now())
	c.frozen = frozen
}

func (c *Clock) reset() {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.offset, c.frozen = 0, false
	c.moved.Store(false)
}

func (c *Clock) now() time.Time {
	if c.frozen {
		return c.stood
	}
	return time.Now().Add(c.offset).UTC()
}

func (c *Clock) set(t time.Time) {
	c.moved.Store(true)
	c.stood = t.UTC()
	c.offset = time.Until(c.stood)
}
