package identity

import (
	"crypto/rand"
	"encoding/hex"
	"math"
	"strings"
	"sync"
	"sync/atomic"
	"time"
)

// PaddedTokenLength is the length of a token id under Store.PadTokens.
const PaddedTokenLength = 4700

var padding = strings.Repeat("A", PaddedTokenLength)

// tokenKey is the random part of a token's id.
type tokenKey [16]byte

// record is what is kept of a token: 112 bytes, as its ids share their text with the directory.
type record struct {
	user, scopeID       ID
	delegationID        ID
	federation          *Federation
	issued, expires     int64 // microseconds of Unix time
	auditID, auditChain AuditID
	scopeKind           ScopeKind
	methods             Methods
	delegationKind      delegationKind
}

func (r *record) authority() authority {
	return authority{r.user, Scope{r.scopeKind, r.scopeID}, delegation{r.delegationKind, r.delegationID}, r.federation}
}

func (r *record) describe(token *Token, id string) {
	token.ID, token.Methods = id, r.methods
	token.IssuedAt, token.ExpiresAt = time.UnixMicro(r.issued).UTC(), time.UnixMicro(r.expires).UTC()
	token.AuditID, token.AuditChain = r.auditID, r.auditChain
}

// leasePolicy says what to do when the user already has a live token for the scope.
type leasePolicy int

const (
	alwaysNew leasePolicy = iota
	// renewLease returns that token with a later expiry, for one lifetime from its creation.
	renewLease
	// shareLease returns that token as it is.
	shareLease
)

type tokenTable struct {
	rules  *Rules
	padded atomic.Bool

	mu      sync.RWMutex
	records map[tokenKey]*record
	leases  map[authority]tokenKey
	// sweepAt is the number of records at which to look for expired ones again.
	sweepAt int
	// firstExpiry is no later than any token's expiry, so a sweep before it need not read them.
	firstExpiry int64
}

func (t *tokenTable) format(key tokenKey) string {
	var digits [2 * len(key)]byte
	hex.Encode(digits[:], key[:])
	id := t.rules.TokenPrefix + string(digits[:])
	if t.padded.Load() {
		return id + padding[len(id):]
	}
	return id
}

// parse returns the key of a well-formed id, and otherwise the zero key, which no token has.
func (t *tokenTable) parse(id string) (key tokenKey) {
	length := len(t.rules.TokenPrefix) + 2*len(key)
	if len(id) == PaddedTokenLength {
		id = strings.TrimSuffix(id, padding[length:])
	}
	digits, ok := strings.CutPrefix(id, t.rules.TokenPrefix)
	if !ok || len(id) != length || strings.ToLower(digits) != digits {
		return tokenKey{}
	}
	if _, err := hex.Decode(key[:], []byte(digits)); err != nil {
		return tokenKey{}
	}
	return key
}

func (t *tokenTable) get(id string, now time.Time, grace time.Duration) (record, error) {
	key := t.parse(id)
	t.mu.RLock()
	defer t.mu.RUnlock()
	rec := t.records[key]
	switch {
	case rec == nil || now.Add(-t.rules.Retention).UnixMicro() >= rec.expires:
		return record{}, UnknownToken
	case now.Add(-grace).UnixMicro() >= rec.expires:
		return record{}, TokenExpired
	}
	return *rec, nil
}

// issue stores a token, or finds the lease that stands for it, and returns it with its id.
func (t *tokenTable) issue(rec record, now time.Time, policy leasePolicy) (record, string) {
	var random [len(tokenKey{}) + len(AuditID{})]byte
	rand.Read(random[:])
	key := tokenKey(random[:len(tokenKey{})])
	rec.auditID = AuditID(random[len(key):])

	t.mu.Lock()
	defer t.mu.Unlock()
	if t.rules.Leases {
		heldKey := t.leases[rec.authority()]
		if held := t.records[heldKey]; held != nil && t.reuse(held, &rec, now, policy) {
			return *held, t.format(heldKey)
		}
		t.leases[rec.authority()] = key
	}
	t.records[key] = &rec
	t.firstExpiry = min(t.firstExpiry, rec.expires)
	if len(t.records) >= t.sweepAt {
		t.sweep(now)
	}
	return rec, t.format(key)
}

// reuse reports whether the held token can stand for the wanted one, and renews it if the policy says so.
func (t *tokenTable) reuse(held, wanted *record, now time.Time, policy leasePolicy) bool {
	if now.UnixMicro() >= held.expires {
		return false
	}
	if policy == renewLease && now.Add(-t.rules.Lifetime).UnixMicro() < held.issued {
		held.expires, held.methods = wanted.expires, wanted.methods
		return true
	}
	return policy == shareLease
}

func (t *tokenTable) remove(id string) *record {
	key := t.parse(id)
	t.mu.Lock()
	defer t.mu.Unlock()
	rec := t.records[key]
	delete(t.records, key)
	return rec
}

// removeOwned removes the tokens of these users, those issued on these trusts, and those scoped to these projects.
// It reads every token: that is rare, and an index would cost each of them memory.
func (t *tokenTable) removeOwned(users, trusts, projects []ID) {
	if len(users)+len(trusts)+len(projects) == 0 {
		return
	}
	user, trust, project := setOf(users), setOf(trusts), setOf(projects)
	t.mu.Lock()
	defer t.mu.Unlock()
	for key, rec := range t.records {
		if user[rec.user] || trust[rec.delegationID] || rec.scopeKind == ProjectScope && project[rec.scopeID] {
			delete(t.records, key)
		}
	}
}

func (t *tokenTable) expire(id string, now time.Time) bool {
	key := t.parse(id)
	t.mu.Lock()
	defer t.mu.Unlock()
	rec := t.records[key]
	if rec != nil {
		t.cutShort(rec, now)
	}
	return rec != nil
}

func (t *tokenTable) expireAll(now time.Time) {
	t.mu.Lock()
	defer t.mu.Unlock()
	for _, rec := range t.records {
		t.cutShort(rec, now)
	}
}

func (t *tokenTable) cutShort(rec *record, now time.Time) {
	rec.expires = min(rec.expires, now.Truncate(t.rules.Precision).UnixMicro())
	t.firstExpiry = min(t.firstExpiry, rec.expires)
}

func (t *tokenTable) clear() {
	t.mu.Lock()
	defer t.mu.Unlock()
	t.records, t.leases = map[tokenKey]*record{}, map[authority]tokenKey{}
	t.sweepAt, t.firstExpiry = sweepStep, math.MaxInt64
}

func setOf(ids []ID) map[ID]bool {
	if len(ids) == 0 {
		return nil
	}
	set := make(map[ID]bool, len(ids))
	for _, id := range ids {
		set[id] = true
	}
	return set
}
