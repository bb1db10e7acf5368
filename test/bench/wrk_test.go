package main

import (
	"bufio"
	"bytes"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"

	"github.com/keystone-conformance/keystone-conformance/fakeserver"
)

func TestTheBaselineSendsTheFakesReply(t *testing.T) {
	login := wrkRequest{http.MethodPost, nil, loginBody("demo")}
	want, err := login.reply(strings.TrimPrefix(fakeserver.Start(t).URL, "http://"))
	if err != nil || !bytes.HasPrefix(want, []byte("HTTP/1.1 201")) {
		t.Fatalf("got %s, %v", want, err)
	}
	handler, err := replayHandler(bufio.NewReader(bytes.NewReader(want)))
	if err != nil {
		t.Fatal(err)
	}
	bare := httptest.NewServer(handler)
	defer bare.Close()
	if got, err := login.reply(bare.Listener.Addr().String()); err != nil || !bytes.Equal(got, want) {
		t.Errorf("got %s, %v, want %s", got, err, want)
	}
}

func TestOnlyACleanRunOfWrkCounts(t *testing.T) {
	const rate = "Requests/sec:  41234.50\n"
	for output, want := range map[string]float64{
		rate: 41234.5,
		"  Non-2xx or 3xx responses: 12\n" + rate:                         0,
		"  Socket errors: connect 0, read 3, write 0, timeout 0\n" + rate: 0,
		"unable to connect\n":                                             0,
	} {
		if got, err := readRate([]byte(output)); got != want || (err == nil) != (want > 0) {
			t.Errorf("%q: got %v, %v", output, got, err)
		}
	}
}
