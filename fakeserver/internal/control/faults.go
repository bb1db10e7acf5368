package control

import (
	"errors"
	"fmt"
	"math"
	"net/http"
	"slices"
	"strconv"
	"sync"
	"time"

	"github.com/keystone-conformance/keystone-conformance/fakeserver/internal/web"
)

// Fault is a failure to inject. fakeserver.Fault describes the fields.
type Fault struct {
	Route, User string
	Times       int
	Status      int
	RetryAfter  time.Duration
	Delay       time.Duration
	Drop        bool
}

func (f Fault) check() error {
	switch {
	case f.Times < 0 || f.Delay < 0 || f.RetryAfter < 0:
		return errors.New("a fault's times, delay and retry-after cannot be negative")
	case f.Status == 0 && f.Delay == 0 && !f.Drop:
		return errors.New("a fault needs a status, a delay or a drop")
	case f.Status != 0 && f.Drop:
		return errors.New("a fault cannot both drop the connection and send a status")
	case f.Status != 0 && (f.Status < 400 || f.Status > 599):
		return fmt.Errorf("a fault's status must be from 400 to 599, not %d", f.Status)
	case f.Status == 0 && f.RetryAfter != 0:
		return errors.New("a fault's retry-after needs a status")
	}
	return nil
}

var (
	errInjected  = errors.New("injected fault")
	errAbandoned = fmt.Errorf("%w, as the client left during the delay", web.ErrDrop)
	errReset     = fmt.Errorf("%w by a reset during the delay", web.ErrDrop)
)

func (f armedFault) apply(x *web.Exchange) error {
	if f.Delay > 0 {
		x.AllowPause(f.Delay)
		select {
		case <-time.After(f.Delay):
		case <-x.Request.Context().Done():
			return errAbandoned
		case <-f.reset:
			return errReset
		}
	}
	if f.Drop {
		return web.ErrDrop
	}
	if f.Status == 0 {
		return nil
	}
	x.Header().Del("Location")
	if f.RetryAfter > 0 || f.Status == http.StatusTooManyRequests {
		x.Header().Set("Retry-After", strconv.Itoa(max(1, int(math.Ceil(f.RetryAfter.Seconds())))))
	}
	return web.Refuse(f.Status, "The server did not carry out the request.", errInjected)
}

// Inject adds a fault. A request meets the oldest one that matches it.
func (c *Controller) Inject(fault Fault) error {
	if err := fault.check(); err != nil {
		return err
	}
	s, err := c.newSelector(fault.Route, fault.User)
	if err != nil {
		return err
	}
	if err := c.checkUser(fault.User); err != nil {
		return err
	}
	c.faults.mu.Lock()
	defer c.faults.mu.Unlock()
	if c.faults.reset == nil {
		c.faults.reset = make(chan struct{})
	}
	c.faults.armed = append(c.faults.armed, armedFault{fault, s, c.faults.reset})
	return nil
}

// ClearFaults removes every fault.
func (c *Controller) ClearFaults() {
	c.faults.mu.Lock()
	defer c.faults.mu.Unlock()
	c.faults.armed = nil
}

type faultList struct {
	mu    sync.Mutex
	armed []armedFault
	// reset is closed to end the delays under way, lest their requests act on the next test's world.
	reset chan struct{}
}

func (l *faultList) clearAndEndDelays() {
	l.mu.Lock()
	defer l.mu.Unlock()
	if l.reset != nil {
		close(l.reset)
	}
	l.armed, l.reset = nil, nil
}

type armedFault struct {
	Fault
	selector selector
	reset    <-chan struct{}
}

// take returns the fault for a request, and counts it as used once.
func (l *faultList) take(request call) (armedFault, bool) {
	l.mu.Lock()
	defer l.mu.Unlock()
	at := slices.IndexFunc(l.armed, func(f armedFault) bool { return f.selector.matches(request) })
	if at < 0 {
		return armedFault{}, false
	}
	fault := l.armed[at]
	switch {
	case fault.Times == 1:
		l.armed = slices.Delete(l.armed, at, at+1)
	case fault.Times > 1:
		l.armed[at].Times--
	}
	return fault, true
}
