package web

import (
	"sync"

	"github.com/valyala/fastjson"
)

// scratch is the memory that one request after another reads and writes its JSON in.
type scratch struct {
	parser  fastjson.Parser
	encoder Encoder
}

var scratches = sync.Pool{New: func() any { return new(scratch) }}

func (x *Exchange) borrow() *scratch {
	if x.scratch == nil {
		x.scratch = scratches.Get().(*scratch)
	}
	return x.scratch
}

func (x *Exchange) release() {
	if x.scratch != nil {
		scratches.Put(x.scratch)
	}
}
