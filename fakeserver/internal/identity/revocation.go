package identity

import (
	"slices"
	"sync"
	"time"
)

// RevocationKind says what the ID of a RevocationEvent is.
type RevocationKind uint8

// The kinds of revocation.
const (
	// TokenRevoked has the audit id of one token.
	TokenRevoked RevocationKind = iota
	UserRevoked
	ProjectRevoked
	TrustRevoked
)

// RevocationEvent records that the tokens of something ended. It is only a record: the tokens are gone already.
type RevocationEvent struct {
	Kind RevocationKind
	ID   ID
	At   time.Time
}

const (
	// eventMargin is how long Keystone keeps an event after the last token that it could match has expired.
	eventMargin = 30 * time.Minute
	// maxEvents bounds the memory of a fake under load.
	maxEvents = 100_000
)

// RevokeTokensOf ends a user's tokens for good, and those issued on the user's trusts, once the update succeeds.
// Deleting a user, changing the password and (by Rules.DisablingRevokes) disabling do so already.
func (d *Directory) RevokeTokensOf(user ID) {
	d.journal.revoke(UserRevoked, user)
	for trust := range d.Trusts.All() {
		if trust.Trustor == user {
			d.journal.endedTrusts = append(d.journal.endedTrusts, trust.ID)
		}
	}
}

// RevokeTrust records that a trust was withdrawn. Deleting the trust is what ends its tokens.
func (d *Directory) RevokeTrust(id ID) { d.journal.revoke(TrustRevoked, id) }

func (d *Directory) userChanged(before, after *User) {
	if after == nil {
		d.forgetMemberships(before.ID)
	}
	if after == nil || after.Password != before.Password || after.Disabled && !before.Disabled && d.rules.DisablingRevokes {
		d.RevokeTokensOf(before.ID)
	}
}

func (d *Directory) projectChanged(before, after *Project) {
	if after == nil {
		d.journal.revoke(ProjectRevoked, before.ID)
	}
}

func (j *journal) revoke(kind RevocationKind, id ID) {
	if event := (RevocationEvent{Kind: kind, ID: id}); len(j.events) == 0 || j.events[len(j.events)-1] != event {
		j.events = append(j.events, event)
	}
}

// applyRevocations ends the tokens that a successful update has revoked.
func (s *Store) applyRevocations(j *journal) {
	var users, projects []ID
	for _, event := range j.events {
		s.events.add(event, s.Clock.Now(), &s.rules)
		switch event.Kind {
		case UserRevoked:
			users = append(users, event.ID)
		case ProjectRevoked:
			projects = append(projects, event.ID)
		}
	}
	s.tokens.removeOwned(users, j.endedTrusts, projects)
}

// RevocationEvents returns the events after a time, oldest first. It may be called inside View.
func (s *Store) RevocationEvents(since time.Time) []RevocationEvent {
	s.events.mu.Lock()
	defer s.events.mu.Unlock()
	return slices.DeleteFunc(slices.Clone(s.events.list), func(e RevocationEvent) bool { return !e.At.After(since) })
}

type eventLog struct {
	mu   sync.Mutex
	list []RevocationEvent
}

func (l *eventLog) add(event RevocationEvent, now time.Time, rules *Rules) {
	event.At = now.Truncate(rules.Precision)
	oldest := now.Add(-rules.Lifetime - eventMargin)
	l.mu.Lock()
	defer l.mu.Unlock()
	for len(l.list) >= maxEvents || len(l.list) > 0 && l.list[0].At.Before(oldest) {
		l.list = l.list[1:]
	}
	l.list = append(l.list, event)
}

func (l *eventLog) clear() {
	l.mu.Lock()
	defer l.mu.Unlock()
	l.list = nil
}
