package identity

import (
	"errors"
	"strings"
	"testing"
	"time"
)

func TestTokenAges(t *testing.T) {
	s := newStore(t, OpenStack)
	token := mustLogIn(t, s, unscoped, ann)
	s.Clock.Advance(time.Hour - time.Microsecond)
	wantState(t, s, token, nil)
	s.Clock.Advance(time.Microsecond)
	wantState(t, s, token, TokenExpired)
	if _, err := s.ValidateExpired(token.ID); err != nil {
		t.Errorf("within the retention: %v", err)
	}
	s.Clock.Advance(OpenStack.Retention)
	if _, err := s.ValidateExpired(token.ID); !errors.Is(err, UnknownToken) {
		t.Errorf("after the retention: %v", err)
	}
}

func TestChangesReachLiveTokens(t *testing.T) {
	user := func(d *Directory, off bool) error { return edit(&d.Users, "ann", func(u *User) { u.Disabled = off }) }
	for name, c := range map[string]struct {
		rules         Rules
		change        func(d *Directory, on bool) error
		during, after error
	}{
		"OpenStack user": {OpenStack, user, UnknownToken, UnknownToken},
		"HP user":        {HP, user, UserDisabled, nil},
		"project": {OpenStack, func(d *Directory, off bool) error {
			return edit(&d.Projects, "p1", func(p *Project) { p.Disabled = off })
		}, ProjectDisabled, nil},
		"domain": {OpenStack, func(d *Directory, off bool) error {
			return edit(&d.Domains, "default", func(d *Domain) { d.Disabled = off })
		}, UserDomainDisabled, nil},
		"password": {OpenStack, func(d *Directory, _ bool) error {
			return edit(&d.Users, "ann", func(u *User) { u.Password += "x" })
		}, UnknownToken, UnknownToken},
	} {
		t.Run(name, func(t *testing.T) {
			s := newStore(t, c.rules)
			token := mustLogIn(t, s, project("p1"), ann)
			mustUpdate(t, s, func(d *Directory) error { return c.change(d, true) })
			wantState(t, s, token, c.during)
			mustUpdate(t, s, func(d *Directory) error { return c.change(d, false) })
			wantState(t, s, token, c.after)
		})
	}
}

func TestOnlyTheExactIDIsAToken(t *testing.T) {
	s := newStore(t, OpenStack)
	s.PadTokens(true)
	token := mustLogIn(t, s, unscoped, ann)
	if len(token.ID) != PaddedTokenLength {
		t.Fatalf("got %d bytes", len(token.ID))
	}
	wantState(t, s, token, nil)
	short := strings.TrimRight(token.ID, "A")
	for _, id := range []string{"", token.ID[:255], token.ID[:PaddedTokenLength-1] + "B", short + "0", short[1:], "g" + strings.ToUpper(short[1:])} {
		wantState(t, s, &Token{ID: id}, UnknownToken)
	}
}

func TestSweepReclaimsOnlyWhatNoRuleNeeds(t *testing.T) {
	s := newStore(t, OpenStack)
	mustLogIn(t, s, unscoped, ann)
	s.Clock.Advance(48 * time.Hour)
	expired := mustLogIn(t, s, unscoped, ann)
	s.Clock.Advance(time.Hour)
	for range sweepStep {
		mustLogIn(t, s, unscoped, ann)
	}
	if got := len(s.tokens.records); got != sweepStep+1 {
		t.Errorf("%d tokens are left, want %d", got, sweepStep+1)
	}
	wantState(t, s, expired, TokenExpired)
}

func TestSweepKeepsTheLatestExpiredTokens(t *testing.T) {
	s := newStore(t, OpenStack)
	const excess = 10
	for i := range MaxExpiredTokens + excess {
		s.tokens.records[tokenKey{byte(i), byte(i >> 8), byte(i >> 16)}] = &record{expires: start.UnixMicro() - int64(i)}
	}
	s.tokens.firstExpiry = 0
	live := mustLogIn(t, s, unscoped, ann)
	if got := len(s.tokens.records); got != MaxExpiredTokens+1 || s.tokens.records[tokenKey{1}] == nil {
		t.Errorf("%d tokens are left, want the latest %d and a live one", got, MaxExpiredTokens)
	}
	wantState(t, s, live, nil)
}

func TestClockRunsOnFromWhereItStood(t *testing.T) {
	var c Clock
	c.Freeze(true)
	c.Set(start)
	c.Advance(time.Hour)
	if got := c.Now(); got != start.Add(time.Hour) {
		t.Errorf("frozen at %v", got)
	}
	c.Freeze(false)
	time.Sleep(time.Millisecond)
	if ran := c.Now().Sub(start.Add(time.Hour)); ran <= 0 || ran > time.Hour {
		t.Errorf("ran for %v", ran)
	}
}
