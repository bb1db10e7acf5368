package identity

import (
	"errors"
	"slices"
	"sync"
	"testing"
	"time"
)

func TestLoginRefusals(t *testing.T) {
	for _, c := range []struct {
		rules  Rules
		scope  ScopeRequest
		proofs []Proof
		want   error
	}{
		{OpenStack, unscoped, nil, NoProof},
		{OpenStack, unscoped, []Proof{password("nobody")}, UnknownUser},
		{OpenStack, unscoped, []Proof{password("cy")}, UnknownUser},
		{HP, unscoped, []Proof{password("cy")}, nil},
		{OpenStack, unscoped, []Proof{password("bob")}, nil},
		{HP, unscoped, []Proof{password("bob")}, AmbiguousName},
		{OpenStack, unscoped, []Proof{Password{DomainRef{ID: "ann"}, "wrong"}}, WrongPassword},
		{OpenStack, unscoped, []Proof{Password{DomainRef{ID: "dee"}, ""}}, WrongPassword},
		{OpenStack, unscoped, []Proof{ann, password("bob")}, ConflictingProofs},
		{OpenStack, project("nowhere"), []Proof{ann}, UnknownProject},
		{OpenStack, project("p3"), []Proof{ann}, NoRole},
		{HP, project("p3"), []Proof{ann}, NoRole},
		{HP, unscoped, []Proof{KeyPair{"LIVE", "key"}}, nil},
		{HP, unscoped, []Proof{KeyPair{"NONE", "key"}}, UnknownKey},
		{HP, unscoped, []Proof{KeyPair{"IDLE", "wrong"}}, WrongSecret},
		{HP, unscoped, []Proof{KeyPair{"IDLE", "key"}}, KeyInactive},
		{HP, unscoped, []Proof{KeyPair{"OLD", "key"}}, KeyExpired},
		{OpenStack, home, []Proof{Signature{"LIVE", func(Secret) bool { return false }}}, WrongSignature},
		{OpenStack, home, []Proof{ApplicationSecret{ID: "narrow", Secret: "wrong"}}, WrongSecret},
		{OpenStack, project("p1"), []Proof{ApplicationSecret{ID: "narrow", Secret: "app"}}, FixedScope},
		{OpenStack, unscoped, []Proof{ExistingToken{"garbage"}}, UnknownToken},
	} {
		if _, err := newStore(t, c.rules).Login(c.scope, c.proofs...); !errors.Is(err, c.want) {
			t.Errorf("%s login with %v gave %v, want %v", c.rules.TokenPrefix, c.proofs, err, c.want)
		}
	}
}

func TestDefaultScope(t *testing.T) {
	s := newStore(t, OpenStack)
	for proof, want := range map[Proof]Scope{
		ann:             {ProjectScope, "p2"},
		password("bob"): {},
		ApplicationSecret{Name: "narrow", User: DomainRef{ID: "ann"}, Secret: "app"}: {ProjectScope, "p1"},
	} {
		if got := mustLogIn(t, s, home, proof).Scope; got != want {
			t.Errorf("%v got the scope %v, want %v", proof, got, want)
		}
	}
}

func TestApplicationCredentialLimitsItsToken(t *testing.T) {
	s, proof := newStore(t, OpenStack), ApplicationSecret{ID: "narrow", Secret: "app"}
	token := mustLogIn(t, s, home, proof)
	if got := roleNames(token.Roles); !slices.Equal(got, []string{"member"}) || token.ExpiresAt != start.Add(30*time.Minute) {
		t.Errorf("got the roles %v until %v", got, token.ExpiresAt)
	}
	if _, err := s.Login(unscoped, ExistingToken{token.ID}); !errors.Is(err, DelegatedToken) {
		t.Errorf("exchanging gave %v", err)
	}
	s.Clock.Advance(30 * time.Minute)
	if _, err := s.Login(home, proof); !errors.Is(err, ApplicationCredentialExpired) {
		t.Errorf("a late login gave %v", err)
	}
}

func TestRescopingKeepsExpiryAndChain(t *testing.T) {
	s := newStore(t, OpenStack)
	root := mustLogIn(t, s, unscoped, ann)
	s.Clock.Advance(time.Minute)
	child := mustLogIn(t, s, project("p1"), ExistingToken{root.ID})
	grandchild := mustLogIn(t, s, ScopeRequest{Kind: SystemScope}, ExistingToken{child.ID})
	if grandchild.ExpiresAt != root.ExpiresAt || grandchild.AuditChain != root.AuditID || grandchild.Methods != ByPassword|ByToken {
		t.Errorf("%+v does not follow from %+v", grandchild, root)
	}
	if _, err := s.Login(project("p1"), ExistingToken{grandchild.ID}); !errors.Is(err, SystemToken) {
		t.Errorf("leaving the system scope gave %v", err)
	}
	s.Revoke(root.ID)
	wantState(t, s, root, UnknownToken)
	wantState(t, s, child, nil)
}

func TestLeaseLastsOneLifetimeFromCreation(t *testing.T) {
	s := newStore(t, HP)
	first := mustLogIn(t, s, project("p1"), ann)
	s.Clock.Advance(11 * time.Hour)
	if renewed := mustLogIn(t, s, project("p1"), ann); renewed.ID != first.ID || renewed.ExpiresAt != start.Add(23*time.Hour) {
		t.Errorf("a login within the lease gave %+v", renewed)
	}
	s.Clock.Advance(time.Hour)
	second := mustLogIn(t, s, project("p1"), ann)
	if second.ID == first.ID {
		t.Error("a login after the lease gave the same token")
	}
	wantState(t, s, first, nil)

	s.Clock.Advance(time.Hour)
	other := mustLogIn(t, s, project("p2"), ann)
	for source, want := range map[*Token]*Token{other: second, second: second} {
		if got := mustLogIn(t, s, project("p1"), ExistingToken{source.ID}); got.ID != want.ID || got.ExpiresAt != want.ExpiresAt {
			t.Errorf("re-scoping gave %+v, want %+v", got, want)
		}
	}
	refreshed, err := s.Refresh(second.ID)
	if err != nil || refreshed.ID == second.ID || refreshed.ExpiresAt != start.Add(25*time.Hour) {
		t.Errorf("refreshing gave %+v, %v", refreshed, err)
	}
}

func TestRacingLoginsShareOneLease(t *testing.T) {
	s := newStore(t, HP)
	var logins sync.WaitGroup
	for range 20 {
		logins.Go(func() {
			if _, err := s.Login(project("p1"), ann); err != nil {
				t.Error(err)
			}
		})
	}
	logins.Wait()
	if len(s.tokens.records) != 1 {
		t.Errorf("got %d tokens", len(s.tokens.records))
	}
}

func TestTrust(t *testing.T) {
	s := newStore(t, OpenStack)
	mustUpdate(t, s, func(d *Directory) error {
		return d.Trusts.Put(&Trust{
			ID: "t", Trustor: "ann", Trustee: "bob", Project: "p1", Roles: []ID{"member"}, Impersonation: true, RemainingUses: new(2),
		})
	})
	scope := ScopeRequest{Kind: TrustScope, Target: DomainRef{ID: "t"}}
	if _, err := s.Login(scope, ann); !errors.Is(err, NotTrustee) {
		t.Errorf("the trustor's login gave %v", err)
	}
	token := mustLogIn(t, s, scope, password("bob"))
	if token.User.ID != "ann" || !slices.Equal(roleNames(token.Roles), []string{"member"}) {
		t.Errorf("got %+v", token)
	}
	wantState(t, s, token, nil)
	grant := Grant{Actor: Actor{ID: "ann"}, Role: "lead", Target: Scope{ProjectScope, "p1"}}
	s.dir.RemoveGrant(grant)
	wantState(t, s, token, TrustorLostRole)
	s.dir.AddGrant(grant)
	mustLogIn(t, s, scope, password("bob"))
	if _, err := s.Login(scope, password("bob")); !errors.Is(err, UnknownTrust) {
		t.Errorf("a third use gave %v", err)
	}
}
