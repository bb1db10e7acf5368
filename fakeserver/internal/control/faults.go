package control

import (
	"errors"
	"fmt"
	"net/http"
	"slices"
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
	From        int
	LoseReply   bool
	Body        string
	Header      *http.Header
}

func (f Fault) check() error {
	ownReply := f.Body != "" || f.Header != nil
	switch {
	case f.Times < 0 || f.From < 0 || f.Delay < 0 || f.RetryAfter < 0:
		return errors.New("a fault's times, from, delay and retry-after cannot be negative")
	case f.Status == 0 && ownReply:
		return errors.New("a fault's body and headers need a status")
	case f.Status == 0 && f.Delay == 0 && !f.Drop && !f.LoseReply:
		return errors.New("a fault needs a status, a delay, a drop or a lost reply")
	case f.Status != 0 && f.Drop:
		return errors.New("a fault cannot both drop the connection and send a status")
	case f.Status != 0 && (f.Status < 200 || f.Status > 599 || f.Status < 400 && !ownReply):
		return fmt.Errorf("a fault's status must be from 400 to 599, or from 200 with a body or headers, not %d", f.Status)
	case f.Body != "" && (f.Status == http.StatusNoContent || f.Status == http.StatusNotModified):
		return fmt.Errorf("a reply with the status %d cannot have a body", f.Status)
	case f.Status == 0 && f.RetryAfter != 0:
		return errors.New("a fault's retry-after needs a status")
	}
	return nil
}

var (
	errReplyLost = fmt.Errorf("%w after the request was carried out", web.ErrDrop)
	errAbandoned = fmt.Errorf("%w, as the client left during the delay", web.ErrDrop)
	errReset     = fmt.Errorf("%w by a reset during the delay", web.ErrDrop)
)

func (f armedFault) apply(x *web.Exchange) error {
	if f.LoseReply {
		x.LoseReply(func() error { return f.fail(x) })
		return nil
	}
	return f.fail(x)
}

func (f armedFault) fail(x *web.Exchange) error {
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
	switch {
	case f.Status != 0:
		x.Header().Del("Location")
		return f.reply
	case f.LoseReply:
		return errReplyLost
	case f.Drop:
		return web.ErrDrop
	}
	return nil
}

// Inject adds a fault. A request meets the oldest one that matches it.
func (c *Controller) Inject(fault Fault) error {
	if err := fault.check(); err != nil {
		return err
	}
	reply, err := fault.reply()
	if err != nil {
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
	c.faults.armed = append(c.faults.armed, armedFault{fault, s, reply, c.faults.reset})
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
	reply    *web.Fault
	reset    <-chan struct{}
}

// take returns the fault for a request, and counts it as used once. The request also counts towards the From of every
// other fault that it matches, so that each starts at the call that it names.
func (l *faultList) take(request call) (armedFault, bool) {
	l.mu.Lock()
	defer l.mu.Unlock()
	at := -1
	for i := range l.armed {
		switch f := &l.armed[i]; {
		case !f.selector.matches(request):
		case f.From > 1:
			f.From--
		case at < 0:
			at = i
		}
	}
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
