package web

import (
	"errors"
	"io"
	"net"
	"os"
	"testing"
	"testing/synctest"
	"time"
)

// pipeListener lets a server run on the bubble's clock, which real sockets would not.
type pipeListener chan net.Conn

func (l pipeListener) Accept() (net.Conn, error) {
	if conn, open := <-l; open {
		return conn, nil
	}
	return nil, net.ErrClosed
}

func (l pipeListener) Close() error   { close(l); return nil }
func (l pipeListener) Addr() net.Addr { return &net.TCPAddr{} }

func TestSlowClientsAreCutOff(t *testing.T) {
	for name, request := range map[string]string{
		"silent":           "",
		"stalls in header": "GET / HTTP/1.1\r\nHost",
		"stalls in body":   "POST /json HTTP/1.1\r\nHost: h\r\nContent-Length: 9\r\n\r\n{",
		"never reads":      "GET / HTTP/1.1\r\nHost: h\r\n\r\n",
	} {
		synctest.Test(t, func(t *testing.T) {
			server, listener := NewServer(newSite(t)), make(pipeListener)
			defer server.Close()
			go func() { _ = server.Serve(WithLazyDeadlines(listener)) }()
			conn, serverSide := net.Pipe()
			defer conn.Close()
			listener <- serverSide
			_, _ = io.WriteString(conn, request)
			time.Sleep(ReadTimeout + WriteTimeout + time.Second)
			_ = conn.SetDeadline(time.Now().Add(time.Second))
			if _, err := conn.Read(make([]byte, 1)); !errors.Is(err, io.EOF) {
				t.Errorf("%s: the connection is still open: %v", name, err)
			}
		})
	}
}

func TestALazyDeadlineIsKeptExactly(t *testing.T) {
	const near, far = time.Second, 3*deadlineCheckPeriod + time.Second
	for _, c := range []struct{ first, last time.Duration }{{near, near}, {far, far}, {near, far}, {far, near}, {far, -near}} {
		synctest.Test(t, func(t *testing.T) {
			listener := make(pipeListener, 1)
			_, serverSide := net.Pipe()
			listener <- serverSide
			conn, _ := WithLazyDeadlines(listener).Accept()
			defer conn.Close()
			start := time.Now()
			_, _ = conn.SetDeadline(start.Add(c.first)), conn.SetDeadline(start.Add(c.last))
			_, err := conn.Read(make([]byte, 1))
			if took := time.Since(start); !errors.Is(err, os.ErrDeadlineExceeded) || took != max(c.last, 0) {
				t.Errorf("%v: got %v after %v", c, err, took)
			}
		})
	}
}
