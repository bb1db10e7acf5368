package mutation

import (
	"runtime/debug"
	"sync"
	"testing"
	"testing/synctest"
	"time"
)

// The tests allocate much and keep little, and would spend a third of their time collecting.
var relaxCollector = sync.OnceFunc(func() { debug.SetGCPercent(800) })

// inBubble runs a test on simulated time, which passes only by sleeping. Results then do not depend on the load of
// the machine, and a slow server or a real wait costs nothing.
func inBubble(t *testing.T, test func(*testing.T)) {
	t.Helper()
	relaxCollector()
	synctest.Test(t, func(t *testing.T) {
		// Later than the expired key in the world, and off the whole second, as real time is.
		time.Sleep(time.Until(time.Date(2030, time.March, 4, 5, 6, 7, 123456789, time.UTC)))
		test(t)
	})
}
