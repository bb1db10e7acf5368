// Package bodylimit holds the limits on a reply's body that keep the cost of validating it bounded. Each is far
// above any real reply.
package bodylimit

import (
	"errors"
	"fmt"
)

// The limits.
const (
	Size       = 8 << 20
	Depth      = 64
	JSONValues = 250_000
	// XMLElements is below 65535, the line at which libxml2 stops counting.
	XMLElements = 65_000
	// XMLAttributes is per element. libxml2's work grows with its square.
	XMLAttributes = 256
)

// ErrExceeded is wrapped by each of the other errors.
var ErrExceeded = errors.New("the body is past a limit")

// One error for each limit.
var (
	ErrSize          = fmt.Errorf("%w: larger than %d MiB", ErrExceeded, Size>>20)
	ErrDepth         = fmt.Errorf("%w: nested more than %d deep", ErrExceeded, Depth)
	ErrJSONValues    = fmt.Errorf("%w: more than %d values", ErrExceeded, JSONValues)
	ErrXMLElements   = fmt.Errorf("%w: more than %d elements", ErrExceeded, XMLElements)
	ErrXMLAttributes = fmt.Errorf("%w: more than %d attributes on one element", ErrExceeded, XMLAttributes)
)
