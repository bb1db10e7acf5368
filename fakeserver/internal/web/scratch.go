package web

import (
	"bytes"
	"sync"

	"github.com/valyala/fastjson"
)

// scratch is the memory that one request after another reads its body and writes its reply in.
type scratch struct {
	body    bytes.Buffer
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
