package main

import (
	"io"
	"net/http"
	"net/http/httptest"
	"time"

	"github.com/keystone-conformance/keystone-conformance/fakeserver"
)

// startUp times what a test pays for a server, with and without the first request.
func startUp(s settings) ([]row, error) {
	handler := bareHandler()
	var rows []row
	for _, c := range []struct {
		figure string
		use    func(url string) error
	}{
		{"Starting and stopping", func(string) error { return nil }},
		{"Starting, one request and stopping", getVersion},
	} {
		result, err := compare(s.rounds, microsecondsEach(func() error {
			server, err := fakeserver.Listen("127.0.0.1:0")
			if err != nil {
				return err
			}
			defer server.Close()
			return c.use(server.URL)
		}), microsecondsEach(func() error {
			server := httptest.NewServer(handler)
			defer server.Close()
			return c.use(server.URL)
		}))
		if err != nil {
			return nil, err
		}
		rows = append(rows, result.row(c.figure+", against httptest.NewServer", "%.0f µs", "within 5, aim 2"))
	}
	return rows, nil
}

func getVersion(url string) error {
	response, err := http.Get(url + "/v3")
	if err != nil {
		return err
	}
	defer response.Body.Close()
	_, err = io.Copy(io.Discard, response.Body)
	return err
}

func microsecondsEach(action func() error) func() (float64, error) {
	const times = 200
	return func() (float64, error) {
		start := time.Now()
		for range times {
			if err := action(); err != nil {
				return 0, err
			}
		}
		return float64(time.Since(start).Microseconds()) / times, nil
	}
}
