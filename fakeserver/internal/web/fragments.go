package web

import (
	"hash/maphash"
	"sync"

	"github.com/keystone-conformance/keystone-conformance/fakeserver/internal/identity"
)

// fragmentCache keeps the members of a token's body that many tokens share. Each key has one slot, which it takes
// from whoever had it, so the cache is bounded and a miss allocates nothing.
type fragmentCache [16]struct {
	mu      sync.Mutex
	key     fragmentKey
	encoded []byte
}

type fragmentKey struct {
	view    identity.View
	baseURL string
	quirks  *[]Quirk
}

var fragmentSeed = maphash.MakeSeed()

// Shared writes members that depend only on a token's view, the base URL and the quirks. It calls write only if it
// has no copy of them. They must follow another member, and a dialect must always pass the same write.
func (x *Exchange) Shared(e *Encoder, view identity.View, write func()) {
	key := fragmentKey{view, x.BaseURL(), x.site.quirks.Load()}
	slot := &x.site.fragments[maphash.Comparable(fragmentSeed, key)%uint64(len(fragmentCache{}))]
	slot.mu.Lock()
	defer slot.mu.Unlock()
	if slot.key == key {
		e.buffer = append(e.buffer, slot.encoded...)
		return
	}
	start := len(e.buffer)
	write()
	slot.key, slot.encoded = key, append(slot.encoded[:0], e.buffer[start:]...)
}
