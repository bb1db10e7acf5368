// Package rawhead shows what a server sends after the headers of its reply to HEAD, which net/http never reads.
package rawhead

import (
	"bufio"
	"bytes"
	"cmp"
	"context"
	"crypto/tls"
	"errors"
	"io"
	"net"
	"net/http"
	"time"
)

// Transport is an http.RoundTripper that can also do what RoundTrip does.
type Transport interface {
	RoundTripRawHead(*http.Request) (*http.Response, error)
}

// ErrIndirect says that the bytes of the server itself cannot be seen.
var ErrIndirect = errors.New("needs a direct connection to the server, with no proxy between")

const (
	maxReply = 1 << 20
	// linger is how long a body is waited for on a connection that the server keeps open.
	linger = 500 * time.Millisecond
)

var defaultPorts = map[string]string{"http": "80", "https": "443"}

// RoundTrip sends a HEAD request on a connection of its own, with the transport's settings. The body of the response
// is whatever followed its headers.
func RoundTrip(transport http.RoundTripper, request *http.Request) (*http.Response, error) {
	switch transport := transport.(type) {
	case Transport:
		return transport.RoundTripRawHead(request)
	case *http.Transport:
		connection, err := dial(transport, request)
		if err != nil {
			return nil, err
		}
		defer connection.Close()
		defer context.AfterFunc(request.Context(), func() { _ = connection.Close() })()
		response, err := exchange(connection, request)
		if cause := context.Cause(request.Context()); cause != nil {
			return nil, cause
		}
		return response, err
	}
	return nil, ErrIndirect
}

func dial(transport *http.Transport, request *http.Request) (net.Conn, error) {
	if transport.Proxy != nil {
		if proxy, err := transport.Proxy(request); err != nil || proxy != nil {
			return nil, ErrIndirect
		}
	}
	dialContext := transport.DialContext
	if dialContext == nil {
		dialContext = new(net.Dialer).DialContext
	}
	url := request.URL
	connection, err := dialContext(request.Context(), "tcp", net.JoinHostPort(url.Hostname(), cmp.Or(url.Port(), defaultPorts[url.Scheme])))
	if err != nil || url.Scheme != "https" {
		return connection, err
	}
	config := cmp.Or(transport.TLSClientConfig, new(tls.Config)).Clone()
	config.ServerName, config.NextProtos = cmp.Or(config.ServerName, url.Hostname()), nil // HTTP/1.1 only
	return tls.Client(connection, config), nil
}

func exchange(connection net.Conn, request *http.Request) (*http.Response, error) {
	last := *request
	last.Close = true
	if err := last.Write(connection); err != nil {
		return nil, err
	}
	reader := bufio.NewReader(io.LimitReader(connection, maxReply))
	response, err := http.ReadResponse(reader, request)
	if err != nil {
		return nil, err
	}
	_ = connection.SetReadDeadline(time.Now().Add(linger)) // on a closed connection the read fails at once
	rest, _ := io.ReadAll(reader)                          // however it ends, these bytes came
	response.Body = io.NopCloser(bytes.NewReader(rest))
	return response, nil
}
