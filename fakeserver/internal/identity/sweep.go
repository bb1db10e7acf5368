package identity

import (
	"maps"
	"slices"
	"time"
)

// MaxExpiredTokens is how many expired tokens survive a sweep. Without it, a fake under load would grow for the
// whole of Rules.Retention.
const MaxExpiredTokens = 100_000

// sweepStep is the least growth between two sweeps.
const sweepStep = 1024

// sweep drops the tokens that no rule needs. It runs each time the table has grown by a quarter, which costs a
// constant amount per login and needs no goroutine.
func (t *tokenTable) sweep(now time.Time) {
	if now.UnixMicro() >= t.firstExpiry {
		cutoff := t.sweepCutoff(now)
		maps.DeleteFunc(t.records, func(_ tokenKey, rec *record) bool { return rec.expires <= cutoff })
	}
	maps.DeleteFunc(t.leases, func(_ authority, key tokenKey) bool { return t.records[key] == nil })
	t.sweepAt = len(t.records) + max(sweepStep, len(t.records)/4)
}

// sweepCutoff returns the latest expiry to drop.
func (t *tokenTable) sweepCutoff(now time.Time) int64 {
	var expiries []int64
	present := now.UnixMicro()
	for _, rec := range t.records {
		if rec.expires <= present {
			expiries = append(expiries, rec.expires)
		}
	}
	cutoff := now.Add(-t.rules.Retention).UnixMicro()
	if excess := len(expiries) - MaxExpiredTokens; excess > 0 {
		slices.Sort(expiries)
		cutoff = max(cutoff, expiries[excess-1])
	}
	return cutoff
}
