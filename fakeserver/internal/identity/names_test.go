package identity

import (
	"errors"
	"testing"
)

func TestNamesMatchExactlyFirstAndThenInAnyCase(t *testing.T) {
	for _, c := range []struct {
		name  string
		rules Rules
		scope ScopeRequest
		proof Proof
		// The second is the result under MatchCase.
		want, wantExact error
	}{
		{"user", OpenStack, home, password("BOB"), nil, UnknownUser},
		{"user's domain", OpenStack, home, Password{DomainRef{Name: "cy", Domain: Ref{Name: "OTHER"}}, "secret"}, nil, UnknownDomain},
		{"user of another domain", OpenStack, home, password("CY"), UnknownUser, UnknownUser},
		{"user of any domain", HP, home, password("CY"), nil, UnknownUser},
		{"project", OpenStack, ScopeRequest{Kind: ProjectScope, Target: DomainRef{Name: "One"}}, ann, nil, UnknownProject},
		{"domain", OpenStack, ScopeRequest{Kind: DomainScope, Target: DomainRef{Name: "default"}}, ann, nil, UnknownDomain},
		{"credential", OpenStack, home, ApplicationSecret{Name: "Narrow", User: DomainRef{ID: "ann"}, Secret: "app"}, nil, UnknownApplicationCredential},
		{"the exact one of two", OpenStack, home, password("Ann"), WrongPassword, WrongPassword},
		{"neither of two", OpenStack, home, password("ANN"), UnknownUser, UnknownUser},
		{"id", OpenStack, home, Password{DomainRef{ID: "BOB"}, "secret"}, UnknownUser, UnknownUser},
		{"access key", HP, home, KeyPair{"live", "key"}, UnknownKey, UnknownKey},
	} {
		s := newStore(t, c.rules)
		mustUpdate(t, s, func(d *Directory) error { return d.Users.Put(&User{ID: "twin", Name: "Ann", Domain: defaultDomain}) })
		for exact, want := range map[bool]error{false: c.want, true: c.wantExact} {
			s.MatchCase(exact)
			if _, err := s.Login(c.scope, c.proof); !errors.Is(err, want) {
				t.Errorf("%s, exact %t: got %v, want %v", c.name, exact, err, want)
			}
		}
	}
}
