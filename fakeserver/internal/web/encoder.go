package web

import (
	"encoding/json"
	"strconv"
	"time"
)

// Encoder writes JSON straight into a reused buffer. It is for token bodies, which make up nearly all of a fake's
// traffic; Exchange.JSON is simpler for the rest. Keys are written as they are, so they must be constants. Inside
// an array, pass the empty key.
type Encoder struct {
	buffer []byte
	// filled says that the innermost object or array has a member already.
	filled bool
	// zoneless leaves the Z off times.
	zoneless bool
}

// Encoder returns an empty encoder, which is valid until the reply is sent.
func (x *Exchange) Encoder() *Encoder {
	e := &x.borrow().encoder
	*e = Encoder{buffer: e.buffer[:0], zoneless: x.Quirk(ZonelessTimes)}
	return e
}

// Bytes returns what was written.
func (e *Encoder) Bytes() []byte { return e.buffer }

// Object writes an object, whose members are what fill writes.
func (e *Encoder) Object(key string, fill func()) { e.nest(key, '{', '}', fill) }

// Array writes an array, whose elements are what fill writes.
func (e *Encoder) Array(key string, fill func()) { e.nest(key, '[', ']', fill) }

// Bool writes true or false.
func (e *Encoder) Bool(key string, value bool) { e.buffer = strconv.AppendBool(e.member(key), value) }

// Null writes null.
func (e *Encoder) Null(key string) { e.buffer = append(e.member(key), "null"...) }

// String writes a string.
func (e *Encoder) String(key, value string) {
	for i := range len(value) {
		if !verbatim[value[i]] {
			e.Value(key, value)
			return
		}
	}
	e.buffer = append(append(append(e.member(key), '"'), value...), '"')
}

// Time writes a time in UTC with one to nine fractional digits. Only RFC 3339 has a fast path in package time.
func (e *Encoder) Time(key string, t time.Time, digits int) {
	buffer := t.UTC().AppendFormat(append(e.member(key), '"'), time.RFC3339)
	point := len(buffer) - len("Z")
	buffer = strconv.AppendInt(buffer[:point], 1e9+int64(t.Nanosecond()), 10) // the leading 1 keeps the zeros
	buffer[point] = '.'
	buffer = buffer[:point+1+digits]
	if !e.zoneless {
		buffer = append(buffer, 'Z')
	}
	buffer = append(buffer, '"')
	e.buffer = buffer
}

// Value writes a string, or anything that came out of a JSON decoder.
func (e *Encoder) Value(key string, value any) {
	encoded, _ := json.Marshal(value) // such values always encode
	e.buffer = append(e.member(key), encoded...)
}

func (e *Encoder) nest(key string, opening, closing byte, fill func()) {
	e.buffer, e.filled = append(e.member(key), opening), false
	fill()
	e.buffer, e.filled = append(e.buffer, closing), true
}

// member returns the buffer, ready for a value.
func (e *Encoder) member(key string) []byte {
	buffer := e.buffer
	if e.filled {
		buffer = append(buffer, ',')
	}
	e.filled = true
	if key == "" {
		return buffer
	}
	return append(append(append(buffer, '"'), key...), '"', ':')
}

// verbatim marks the bytes that encoding/json would not escape.
var verbatim = func() (table [256]bool) {
	for c := ' '; c <= '~'; c++ {
		table[c] = c != '"' && c != '\\' && c != '<' && c != '>' && c != '&'
	}
	return table
}()
