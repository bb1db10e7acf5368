package web

import (
	"maps"
	"net/http"
	"net/url"
	"slices"
	"strings"
)

// Handler answers a request through its Exchange, or returns why not.
type Handler func(*Exchange) error

// Router finds the handler for a request. Unlike http.ServeMux it never redirects or cleans a path, and it ignores
// trailing slashes. It holds no state of a fake, so one serves every fake of a dialect.
type Router struct {
	// Vary is the header of that name on every reply.
	Vary []string
	// RequestIDs gives every reply an X-Openstack-Request-Id.
	RequestIDs bool

	root node
}

type node struct {
	pattern  string
	handlers map[string]Handler
	faults   FaultWriter

	literals  map[string]*node
	parameter *node // {name}
	rest      *node // {name...}
}

// AnyMethod registers a handler for every method that has none of its own.
const AnyMethod = "*"

// Handle adds a route such as "GET /v3/users/{id}". A last segment {name...} takes the rest of the path, a literal
// segment beats a parameter, and GET also serves HEAD.
func (r *Router) Handle(route string, handler Handler) {
	method, pattern, _ := strings.Cut(route, " ")
	n := r.nodeFor(pattern)
	if n.handlers[method] != nil {
		panic("route registered twice: " + route)
	}
	if n.handlers == nil {
		n.handlers = map[string]Handler{}
	}
	n.pattern, n.handlers[method] = pattern, handler
}

// Faults sets the format of the faults at and below a literal path, unknown routes included. "/" needs one.
func (r *Router) Faults(path string, write FaultWriter) { r.nodeFor(path).faults = write }

// Pattern returns the route that serves a path, and whether it serves the method. The empty method stands for any.
func (r *Router) Pattern(method, path string) (pattern string, ok bool) {
	if !strings.HasPrefix(path, "/") {
		return "", false
	}
	n := r.root.match(strings.TrimRight(path, "/"))
	if n == nil {
		return "", false
	}
	return n.pattern, method == "" || n.handler(method) != nil
}

func (r *Router) nodeFor(pattern string) *node {
	n := &r.root
	for segment := range strings.FieldsFuncSeq(pattern, func(c rune) bool { return c == '/' }) {
		n = n.child(segment)
	}
	return n
}

func (n *node) child(segment string) *node {
	if !strings.HasPrefix(segment, "{") {
		if n.literals == nil {
			n.literals = map[string]*node{}
		}
		if n.literals[segment] == nil {
			n.literals[segment] = &node{}
		}
		return n.literals[segment]
	}
	slot := &n.parameter
	if strings.HasSuffix(segment, "...}") {
		slot = &n.rest
	}
	if *slot == nil {
		*slot = &node{}
	}
	return *slot
}

// match returns the node for an escaped path, which is empty or starts with a slash.
func (n *node) match(path string) *node {
	if path == "" {
		if n.handlers == nil {
			return n.rest
		}
		return n
	}
	segment, remainder := nextSegment(path)
	if child := n.literals[segment]; child != nil {
		if found := child.match(remainder); found != nil {
			return found
		}
	}
	if n.parameter != nil && segment != "" {
		if found := n.parameter.match(remainder); found != nil {
			return found
		}
	}
	return n.rest
}

func (r *Router) faultWriter(path string) FaultWriter {
	write := r.root.faults
	for n := &r.root; path != ""; {
		var segment string
		segment, path = nextSegment(path)
		if n = n.literals[segment]; n == nil {
			break
		}
		if n.faults != nil {
			write = n.faults
		}
	}
	return write
}

func (n *node) handler(method string) Handler {
	if handler := n.handlers[method]; handler != nil {
		return handler
	}
	if handler := n.handlers[http.MethodGet]; handler != nil && method == http.MethodHead {
		return handler
	}
	return n.handlers[AnyMethod]
}

func (n *node) allowed() string {
	methods := append(slices.Collect(maps.Keys(n.handlers)), http.MethodOptions)
	if n.handlers[http.MethodGet] != nil {
		methods = append(methods, http.MethodHead)
	}
	slices.Sort(methods)
	return strings.Join(slices.Compact(methods), ", ")
}

// nextSegment splits "/a/b" into "a", unescaped, and "/b".
func nextSegment(path string) (segment, remainder string) {
	segment = path[1:]
	if end := strings.IndexByte(segment, '/'); end >= 0 {
		segment, remainder = segment[:end], segment[end:]
	}
	return unescape(segment), remainder
}

func unescape(text string) string {
	if strings.IndexByte(text, '%') < 0 {
		return text
	}
	if plain, err := url.PathUnescape(text); err == nil {
		return plain
	}
	return text
}
