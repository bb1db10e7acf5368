package main

import (
	"fmt"
	"runtime"
	"strings"
	"time"

	"github.com/keystone-conformance/keystone-conformance/fakeserver"
)

const megabyte = 1 << 20

func liveHeap() float64 {
	runtime.GC()
	var stats runtime.MemStats
	runtime.ReadMemStats(&stats)
	return float64(stats.HeapAlloc)
}

func tokenMemory(settings) ([]row, error) {
	fake, err := fakeserver.New(fakeserver.WithWorld(worldOf(manyUsers)))
	if err != nil {
		return nil, err
	}
	before := liveHeap()
	if _, err := issueTokens(fake, manyUsers, manyTokens); err != nil {
		return nil, err
	}
	each := (liveHeap() - before) / manyTokens
	runtime.KeepAlive(fake)
	return []row{{"Memory per live token, of 1,000,000", fmt.Sprintf("%.0f bytes", each), "", "", "400, aim 200"}}, nil
}

// soak logs in over loopback without pause, while the fake's clock runs a token's lifetime every 20,000 logins. It
// compares the peak of the heap in the last third of the run with that in the middle third.
func soak(settings) ([]row, error) {
	const logins, perLifetime, step = 900_000, 20_000, 250 * time.Millisecond
	server, err := fakeserver.Listen("127.0.0.1:0")
	if err != nil {
		return nil, err
	}
	defer server.Close()
	traffic := load{strings.TrimPrefix(server.URL, "http://"), [][]byte{loginRequest("demo")}}.rate(step)
	var peaks [3]float64
	for done := 0; done < logins; {
		if _, err := traffic(); err != nil {
			return nil, err
		}
		third := done * len(peaks) / logins
		peaks[third] = max(peaks[third], liveHeap()/megabyte)
		total := server.Count("", "")
		server.Advance(time.Hour / perLifetime * time.Duration(total-done))
		done = total
	}
	result := comparison{peaks[2], peaks[1], peaks[2] / peaks[1]}
	return []row{result.row("Peak heap in the last third of 900,000 logins, against the middle third", "%.1f MB", "about 1")}, nil
}
