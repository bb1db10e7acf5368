package transport

import (
	"net/http"
	"sync"
	"time"
)

// outageMemory is how long a 503 that outlasted every repeat is taken at its word.
const outageMemory = 30 * time.Second

// outages remembers where waiting for a 503 to pass did not help, so that a server or a route that is down does not
// cost every check the whole wait.
type outages struct {
	mu sync.Mutex
	// server is cleared by any other answer, and a route by another answer on that route.
	server time.Time
	routes map[string]time.Time
}

func routeOf(request *http.Request) string { return request.Method + " " + request.URL.Path }

func (o *outages) begin(request *http.Request) {
	o.mu.Lock()
	defer o.mu.Unlock()
	o.server = time.Now()
	o.routes[routeOf(request)] = o.server
}

func (o *outages) end(request *http.Request) {
	o.mu.Lock()
	defer o.mu.Unlock()
	o.server = time.Time{}
	delete(o.routes, routeOf(request))
}

func (o *outages) covers(request *http.Request) bool {
	o.mu.Lock()
	defer o.mu.Unlock()
	return time.Since(o.server) < outageMemory || time.Since(o.routes[routeOf(request)]) < outageMemory
}
