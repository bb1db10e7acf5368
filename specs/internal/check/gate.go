package check

import (
	"net/http"
	"sync"
)

// gate is a transport whose requests wait while it is closed, as it is at first.
type gate struct {
	next     http.RoundTripper
	changed  *sync.Cond
	open     bool
	inFlight int
}

func newGate(next http.RoundTripper) *gate {
	return &gate{next: next, changed: sync.NewCond(new(sync.Mutex))}
}

func (g *gate) RoundTrip(request *http.Request) (*http.Response, error) {
	g.when(func() bool { return g.open }, func() { g.inFlight++ })
	defer g.when(always, func() { g.inFlight-- })
	return g.next.RoundTrip(request)
}

func (g *gate) setOpen(open bool) { g.when(always, func() { g.open = open }) }

func (g *gate) awaitQuiet() { g.when(func() bool { return g.inFlight == 0 }, func() {}) }

func (g *gate) isOpen() (open bool) {
	g.when(always, func() { open = g.open })
	return open
}

// when waits for a condition, and then takes a step before anything else can change it.
func (g *gate) when(holds func() bool, step func()) {
	g.changed.L.Lock()
	defer g.changed.L.Unlock()
	for !holds() {
		g.changed.Wait()
	}
	step()
	g.changed.Broadcast()
}

func always() bool { return true }
