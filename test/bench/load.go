package main

import (
	"bufio"
	"bytes"
	"fmt"
	"math/rand/v2"
	"net"
	"strconv"
	"sync/atomic"
	"time"

	"golang.org/x/sync/errgroup"
)

const connections = 8

// load sends ready-made requests over raw connections, as wrk does. An http.Client costs as much as the server,
// and would flatter every ratio.
type load struct {
	address  string
	requests [][]byte
}

// rate returns a measurement of the replies per second. Any reply but a 2xx is an error.
func (l load) rate(duration time.Duration) func() (float64, error) {
	return func() (float64, error) {
		var replies atomic.Int64
		var group errgroup.Group
		start := time.Now()
		for range connections {
			group.Go(func() error { return l.send(start.Add(duration), &replies) })
		}
		err := group.Wait()
		return float64(replies.Load()) / time.Since(start).Seconds(), err
	}
}

func (l load) send(until time.Time, replies *atomic.Int64) error {
	conn, err := net.Dial("tcp", l.address)
	if err != nil {
		return err
	}
	defer conn.Close()
	if err := conn.SetDeadline(until.Add(time.Minute)); err != nil {
		return err
	}
	reader := bufio.NewReader(conn)
	for time.Now().Before(until) {
		if _, err := conn.Write(l.requests[rand.IntN(len(l.requests))]); err != nil {
			return err
		}
		if err := skipReply(reader); err != nil {
			return err
		}
		replies.Add(1)
	}
	return nil
}

func skipReply(reader *bufio.Reader) error {
	line, err := reader.ReadSlice('\n')
	if err != nil {
		return err
	}
	if !bytes.HasPrefix(line, []byte("HTTP/1.1 2")) {
		return fmt.Errorf("the server answered %q", bytes.TrimSpace(line))
	}
	length := 0
	for len(line) > len("\r\n") {
		if line, err = reader.ReadSlice('\n'); err != nil {
			return err
		}
		if value, ok := bytes.CutPrefix(line, []byte("Content-Length: ")); ok {
			if length, err = strconv.Atoi(string(bytes.TrimSpace(value))); err != nil {
				return err
			}
		}
	}
	_, err = reader.Discard(length)
	return err
}

func validateRequest(caller, subject string) []byte {
	return fmt.Appendf(nil, "GET /v3/auth/tokens HTTP/1.1\r\nHost: 127.0.0.1:5000\r\n"+
		"X-Auth-Token: %s\r\nX-Subject-Token: %s\r\n\r\n", caller, subject)
}

// loginBody is for a user whose password and project are named after it, as in every world here.
func loginBody(user string) string {
	return fmt.Sprintf(`{"auth":{"identity":{"methods":["password"],"password":{"user":`+
		`{"name":%[1]q,"domain":{"name":"Default"},"password":%[1]q}}},`+
		`"scope":{"project":{"name":%[1]q,"domain":{"name":"Default"}}}}}`, user)
}

func loginRequest(user string) []byte {
	body := loginBody(user)
	return fmt.Appendf(nil, "POST /v3/auth/tokens HTTP/1.1\r\nHost: 127.0.0.1:5000\r\n"+
		"Content-Type: application/json\r\nContent-Length: %d\r\n\r\n%s", len(body), body)
}
