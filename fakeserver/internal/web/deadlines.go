package web

import (
	"errors"
	"net"
	"sync"
	"time"
)

// deadlineCheckPeriod is shorter than every timeout, so that a client who keeps up never has a deadline come near.
const deadlineCheckPeriod = ReadTimeout / 2

// WithLazyDeadlines makes timeouts cheap. net/http sets and clears three distant deadlines for each request, and each
// would start and stop a timer. These connections only note a deadline, and pass it on once it is near.
func WithLazyDeadlines(listener net.Listener) net.Listener { return lazyListener{listener} }

type lazyListener struct{ net.Listener }

func (l lazyListener) Accept() (net.Conn, error) {
	conn, err := l.Listener.Accept()
	if err != nil {
		return nil, err
	}
	c := &lazyConn{Conn: conn, read: deadline{pass: conn.SetReadDeadline}, write: deadline{pass: conn.SetWriteDeadline}}
	c.mu.Lock()
	defer c.mu.Unlock()
	c.scheduleCheck()
	return c, nil
}

type lazyConn struct {
	net.Conn

	mu          sync.Mutex
	read, write deadline
	nextCheck   time.Time
	timer       *time.Timer // nil once the connection is closed
}

type deadline struct {
	at     time.Time
	pass   func(time.Time) error
	passed bool
}

func (d *deadline) set(at, nextCheck time.Time) error {
	wasPassed := d.passed
	d.at, d.passed = at, !at.IsZero() && at.Before(nextCheck)
	switch {
	case d.passed:
		return d.pass(at)
	case wasPassed:
		return d.pass(time.Time{})
	}
	return nil
}

func (c *lazyConn) scheduleCheck() {
	c.nextCheck, c.timer = time.Now().Add(deadlineCheckPeriod), time.AfterFunc(deadlineCheckPeriod, c.check)
}

func (c *lazyConn) check() {
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.timer != nil {
		c.scheduleCheck()
		// These fail only on a closed connection.
		_, _ = c.read.set(c.read.at, c.nextCheck), c.write.set(c.write.at, c.nextCheck)
	}
}

func (c *lazyConn) SetReadDeadline(at time.Time) error {
	c.mu.Lock()
	defer c.mu.Unlock()
	return c.read.set(at, c.nextCheck)
}

func (c *lazyConn) SetWriteDeadline(at time.Time) error {
	c.mu.Lock()
	defer c.mu.Unlock()
	return c.write.set(at, c.nextCheck)
}

func (c *lazyConn) SetDeadline(at time.Time) error {
	return errors.Join(c.SetReadDeadline(at), c.SetWriteDeadline(at))
}

// CloseWrite is how net/http gets a 413 or a 431 to a client that is still sending.
func (c *lazyConn) CloseWrite() error {
	if tcp, ok := c.Conn.(*net.TCPConn); ok {
		return tcp.CloseWrite()
	}
	return nil
}

func (c *lazyConn) Close() error {
	c.mu.Lock()
	if c.timer != nil {
		c.timer.Stop()
		c.timer = nil
	}
	c.mu.Unlock()
	return c.Conn.Close()
}
