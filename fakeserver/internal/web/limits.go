package web

import (
	"net/http"
	"time"
)

// Limits on a request. The size of the body is Keystone's.
const (
	MaxBodyBytes   = 114_688
	MaxHeaderBytes = 64 << 10
	MaxNesting     = 64
)

// Limits on a slow client.
const (
	ReadTimeout  = 10 * time.Second
	WriteTimeout = 30 * time.Second
	IdleTimeout  = 2 * time.Minute
)

// NewServer returns a server that applies the limits.
func NewServer(handler http.Handler) *http.Server {
	return &http.Server{
		Handler: handler, MaxHeaderBytes: MaxHeaderBytes,
		ReadTimeout: ReadTimeout, WriteTimeout: WriteTimeout, IdleTimeout: IdleTimeout,
	}
}
