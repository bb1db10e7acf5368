package main

import (
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"runtime"
	"strings"
	"time"

	"github.com/keystone-conformance/keystone-conformance/fakeserver"
	"github.com/keystone-conformance/keystone-conformance/fixtures"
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

// loading compares the time per user of a large fixtures file with that of one a tenth the size.
func loading(settings) ([]row, error) {
	result, err := compare(3, loadPerUser(manyUsers), loadPerUser(manyUsers/10))
	return []row{result.row("Loading a file of 100,000 users, per user, against 10,000", "%.1f µs", "about 1")}, err
}

func loadPerUser(users int) func() (float64, error) {
	var projects, accounts strings.Builder
	for i := range users {
		fmt.Fprintf(&projects, "  - {name: %s}\n", userName(i))
		fmt.Fprintf(&accounts, "  - {name: %[1]s, password: %[1]s, roles: [{role: member, project: %[1]s}]}\n", userName(i))
	}
	file := []byte("roles: [{name: member}]\nprojects:\n" + projects.String() + "users:\n" + accounts.String())
	return func() (float64, error) {
		runtime.GC()
		start := time.Now()
		world, err := fixtures.Parse("world.yaml", file)
		if err == nil {
			_, err = fakeserver.New(fakeserver.WithWorld(world))
		}
		return float64(time.Since(start).Microseconds()) / float64(users), err
	}
}
