// Package web is the HTTP toolkit that the fake's APIs share: routing, bodies, faults, quirks, and the hooks through
// which requests are recorded and faults injected.
package web

import (
	"errors"
	"maps"
	"net/http"
	"strconv"
	"strings"
	"sync/atomic"

	"github.com/keystone-conformance/keystone-conformance/fakeserver/internal/identity"
)

// Site is one fake: a router over a store.
type Site struct {
	Router *Router
	Store  *identity.Store
	// Prefix is the escaped path that the fake is mounted under, without a trailing slash.
	Prefix string
	// PublicURL replaces the address that links are otherwise derived from.
	PublicURL string
	Observer  Observer

	quirks    atomic.Pointer[[]Quirk]
	fragments fragmentCache
	date      atomic.Pointer[date]
}

// Observer watches and interferes with every request.
type Observer interface {
	// Intercept may delay a request or return a fault for it. It runs once: as soon as the user is known, or
	// else after the handler, which without a user has changed nothing.
	Intercept(*Exchange) error
	// Finished runs before the reply leaves, so a client that has the reply finds the request recorded.
	Finished(*Exchange)
}

func (s *Site) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	x := &Exchange{Request: r, Store: s.Store, site: s, writer: w}
	defer x.release()
	err := x.dispatch()
	if x.insteadOfReply != nil {
		clear(x.Header())
		err = x.insteadOfReply()
	}
	if err != nil {
		x.refuse(err)
	}
	x.Finished = s.Store.Clock.Now()
	s.Observer.Finished(x)
	if x.Status == 0 {
		panic(http.ErrAbortHandler)
	}
	x.flush()
}

func (x *Exchange) refuse(err error) {
	switch x.Status, x.Refusal = 0, asFault(err); {
	case errors.Is(err, ErrDrop):
	case x.Refusal.Body != nil:
		x.Header().Del("Content-Type")
		x.Status, x.body = x.Refusal.Status, x.Refusal.Body
	default:
		x.site.Router.faultWriter(x.Path)(x, x.Refusal)
	}
}

func (x *Exchange) dispatch() error {
	path, mounted := x.site.localPath(x.Request)
	x.Path = path
	var route *node
	if mounted {
		route = x.site.Router.root.match(path)
	}
	if route == nil {
		return Errorf(http.StatusNotFound, "The resource could not be found.")
	}
	x.Pattern = route.pattern
	err := x.handle(route)
	if x.User == nil {
		if injected := x.site.Observer.Intercept(x); injected != nil {
			return injected
		}
	}
	return err
}

func (x *Exchange) handle(route *node) error {
	if x.Request.ContentLength > MaxBodyBytes {
		return errBodyTooLarge
	}
	if handler := route.handler(x.Request.Method); handler != nil {
		return handler(x)
	}
	x.Header().Set("Allow", route.allowed())
	if x.Request.Method == http.MethodOptions {
		return x.Empty(http.StatusOK)
	}
	return Errorf(http.StatusMethodNotAllowed, "The method is not allowed for the requested URL.")
}

// Serves reports whether a request is for a path, or one below it.
func (s *Site) Serves(r *http.Request, path string) bool {
	if !strings.Contains(r.URL.Path, path) {
		return false
	}
	local, mounted := s.localPath(r)
	return mounted && strings.HasPrefix(local+"/", path+"/")
}

// localPath returns a request's escaped path below the prefix, without trailing slashes.
func (s *Site) localPath(r *http.Request) (path string, mounted bool) {
	path = strings.TrimRight(r.URL.EscapedPath(), "/")
	if path != "" && path[0] != '/' {
		path = "/" + path
	}
	if local, ok := strings.CutPrefix(path, s.Prefix); ok && (local == "" || local[0] == '/') {
		return local, true
	}
	return path, strings.HasSuffix(strippedPrefix(r), s.Prefix)
}

// strippedPrefix returns what http.StripPrefix took off the path on the way here.
func strippedPrefix(r *http.Request) string {
	original, _, _ := strings.Cut(r.RequestURI, "?")
	prefix, ok := strings.CutSuffix(original, r.URL.EscapedPath())
	if !ok || !strings.HasPrefix(prefix, "/") {
		return ""
	}
	return strings.TrimRight(prefix, "/")
}

// BaseURL returns the fake's address as the client of this request reaches it, without a trailing slash.
func (s *Site) BaseURL(r *http.Request) string {
	if s.PublicURL != "" {
		return s.PublicURL
	}
	scheme := "http://"
	if r.TLS != nil {
		scheme = "https://"
	}
	prefix := strippedPrefix(r)
	if !strings.HasSuffix(prefix, s.Prefix) {
		prefix += s.Prefix
	}
	return scheme + r.Host + prefix
}

func (x *Exchange) flush() {
	header := x.Header()
	x.SetHeader("Date", x.site.dateOf(x.Finished))
	if x.Status != http.StatusNoContent {
		x.SetHeader("Content-Length", strconv.Itoa(len(x.body)))
	}
	if vary := x.site.Router.Vary; vary != nil && !x.OmitVary {
		header["Vary"] = vary
	}
	if x.site.Router.RequestIDs {
		x.SetHeader("X-Openstack-Request-Id", newRequestID())
	}
	if x.Refusal != nil {
		maps.Copy(header, x.Refusal.Header.Clone())
	}
	x.applyHeaderQuirks()
	x.writer.WriteHeader(x.Status)
	if x.Request.Method != http.MethodHead && len(x.body) > 0 {
		_, _ = x.writer.Write(x.body) // a client that has gone needs no reply
	}
}
