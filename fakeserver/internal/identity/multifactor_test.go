package identity

import (
	"errors"
	"testing"
	"time"

	"github.com/keystone-conformance/keystone-conformance/fixtures"
)

// rfcSeed is the key of RFC 6238's test vectors.
const rfcSeed Secret = "GEZDGNBVGY3TQOJQGEZDGNBVGY3TQOJQ"

func TestPasscodeAt(t *testing.T) {
	for _, c := range []struct {
		seed Secret
		at   int64
		want Secret
	}{
		{rfcSeed, 59, "287082"},
		{rfcSeed, 1111111109, "081804"},
		{rfcSeed, 20000000000, "353130"},
		{rfcSeed[:24], 59, ""},
		{"not base32", 59, ""},
	} {
		if got := PasscodeAt(c.seed, time.Unix(c.at, 0)); got != c.want {
			t.Errorf("%s at %d gave %q, want %q", string(c.seed), c.at, string(got), string(c.want))
		}
	}
}

// storeWithRule gives ann a seed and one rule.
func storeWithRule(t *testing.T, rules Rules, rule ...fixtures.AuthMethod) *Store {
	t.Helper()
	s := newStore(t, rules)
	mustUpdate(t, s, func(d *Directory) error {
		return errors.Join(
			d.Credentials.Put(&Credential{ID: "seed", Type: TOTPType, User: "ann", Blob: rfcSeed}),
			edit(&d.Users, "ann", func(u *User) { u.Options = multiFactorOptions([][]fixtures.AuthMethod{rule}) }),
		)
	})
	return s
}

func passcode(at time.Time) Passcode { return Passcode{DomainRef{ID: "ann"}, PasscodeAt(rfcSeed, at)} }

func mustGetReceipt(t *testing.T, s *Store, proof Proof) EarlierFactors {
	t.Helper()
	_, err := s.Login(home, proof)
	receipt, ok := errors.AsType[*Receipt](err)
	if !ok {
		t.Fatalf("got %v, want a receipt", err)
	}
	return EarlierFactors{receipt.ID}
}

func TestPasscodeLastsTwoPeriods(t *testing.T) {
	s := storeWithRule(t, OpenStack, fixtures.TOTPMethod)
	for age, want := range map[time.Duration]error{-time.Second: WrongPasscode, 0: nil, 59 * time.Second: nil, time.Minute: WrongPasscode} {
		s.Clock.Set(start.Add(age))
		if _, err := s.Login(home, passcode(start)); !errors.Is(err, want) {
			t.Errorf("after %s: got %v, want %v", age, err, want)
		}
	}
}

func TestReceiptLastsFiveMinutesOnItsOwnFake(t *testing.T) {
	s := storeWithRule(t, OpenStack, fixtures.PasswordMethod, fixtures.TOTPMethod)
	earlier := mustGetReceipt(t, s, ann)
	for age, want := range map[time.Duration]error{299 * time.Second: nil, 5 * time.Minute: UnknownReceipt} {
		s.Clock.Set(start.Add(age))
		if _, err := s.Login(home, passcode(s.Clock.Now()), earlier); !errors.Is(err, want) {
			t.Errorf("after %s: got %v, want %v", age, err, want)
		}
	}
	other := storeWithRule(t, OpenStack, fixtures.PasswordMethod, fixtures.TOTPMethod)
	if _, err := other.Login(home, passcode(start), earlier); !errors.Is(err, UnknownReceipt) {
		t.Errorf("on another fake: got %v", err)
	}
}

func TestReceiptKeepsTheLimitsOfAnApplicationCredential(t *testing.T) {
	s := storeWithRule(t, OpenStack, fixtures.ApplicationCredentialMethod, fixtures.TOTPMethod)
	earlier := mustGetReceipt(t, s, ApplicationSecret{ID: "narrow", Secret: "app"})
	token, err := s.Login(home, passcode(start), earlier)
	if err != nil || token.ApplicationCredential == nil || token.HasRole("lead") {
		t.Errorf("got %+v, %v", token, err)
	}
	if _, err := s.Login(project("p2"), passcode(start), earlier); !errors.Is(err, FixedScope) {
		t.Errorf("with a scope: got %v", err)
	}
}

func TestWhoIsExemptFromMultiFactorRules(t *testing.T) {
	s := storeWithRule(t, OpenStack, fixtures.TOTPMethod)
	mustLogIn(t, s, home, Vouched{"ann"})
	mustLogIn(t, s, home, Signature{"LIVE", func(Secret) bool { return true }})
	mustLogIn(t, storeWithRule(t, HP, fixtures.TOTPMethod), home, ann)
}
