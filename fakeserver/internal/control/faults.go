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

	"github.com/keystone-conformance/keystone-conformance/fakeserver/internal/identity"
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

var errInjected = errors.New("injected fault")

func (f Fault) apply(x *web.Exchange) error {
	abandoned := f.Delay > 0 && !x.Pause(f.Delay)
	if abandoned || f.Drop {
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
	known := fault.User == ""
	c.Store.View(func(d *identity.Directory) { known = known || len(d.Users.Matching(fault.User)) > 0 })
	if !known {
		return fmt.Errorf("user %q %w", fault.User, ErrNotFound)
	}
	c.faults.mu.Lock()
	defer c.faults.mu.Unlock()
	c.faults.armed = append(c.faults.armed, armedFault{fault, s})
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
}

type armedFault struct {
	Fault
	selector selector
}

// take returns the fault for a request, and counts it as used once.
func (l *faultList) take(request call) (Fault, bool) {
	l.mu.Lock()
	defer l.mu.Unlock()
	at := slices.IndexFunc(l.armed, func(f armedFault) bool { return f.selector.matches(request) })
	if at < 0 {
		return Fault{}, false
	}
	fault := l.armed[at].Fault
	switch {
	case fault.Times == 1:
		l.armed = slices.Delete(l.armed, at, at+1)
	case fault.Times > 1:
		l.armed[at].Times--
	}
	return fault, true
}
