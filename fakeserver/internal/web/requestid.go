package web

import (
	"encoding/binary"
	"encoding/hex"
	"math/rand/v2"
)

// newRequestID returns "req-" and a random UUID. It guards nothing, so the fast generator will do.
func newRequestID() string {
	var uuid [16]byte
	binary.BigEndian.PutUint64(uuid[:8], rand.Uint64())
	binary.BigEndian.PutUint64(uuid[8:], rand.Uint64())
	uuid[6], uuid[8] = uuid[6]&0x0f|0x40, uuid[8]&0x3f|0x80 // version 4, variant 1
	id := append(make([]byte, 0, 40), "req"...)
	for _, group := range [...][]byte{uuid[:4], uuid[4:6], uuid[6:8], uuid[8:10], uuid[10:]} {
		id = hex.AppendEncode(append(id, '-'), group)
	}
	return string(id)
}
