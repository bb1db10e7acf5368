package identity

import (
	"crypto/subtle"
	"time"
)

// Proof is one way of showing who is logging in. Each checks the secret before the state of the account, so that a
// dialect which tells "disabled" from "wrong" tells only the account's holder.
type Proof interface {
	// claimant returns whom the proof is about, right or wrong, or nil.
	claimant(s *Store) *User
	verify(s *Store, now time.Time) (proven, error)
}

// proven is what a proof establishes.
type proven struct {
	user    ID
	methods Methods
	// source is the token that was exchanged.
	source *Token
	// bound is the scope and delegation that the credential itself carries.
	bound authority
	// federation is the federated login that the proof goes back to.
	federation *Federation
	// exempt says that multi-factor rules do not apply.
	exempt bool
}

// Password proves a user by password.
type Password struct {
	User     DomainRef
	Password Secret
}

func (p Password) claimant(s *Store) *User {
	user, _ := s.dir.FindUser(p.User)
	return user
}

func (p Password) verify(s *Store, _ time.Time) (proven, error) {
	user, err := s.dir.FindUser(p.User)
	if err != nil {
		return proven{}, err
	}
	if !SameSecret(user.Password, p.Password) {
		return proven{}, WrongPassword
	}
	return proven{user: user.ID, methods: ByPassword}, nil
}

// Vouched stands for a user on the word of the test that runs the fake. Its token looks like a password login's.
type Vouched struct{ User ID }

var _ Proof = Vouched{}

func (p Vouched) claimant(s *Store) *User { return s.dir.Users.Get(p.User) }

func (p Vouched) verify(*Store, time.Time) (proven, error) {
	return proven{user: p.User, methods: ByPassword, exempt: true}, nil
}

// ExistingToken proves a user by a live token, which is left as it is.
type ExistingToken struct{ ID string }

func (p ExistingToken) claimant(s *Store) *User {
	rec, _ := s.tokens.get(p.ID, s.Clock.Now(), s.rules.Retention)
	return s.dir.Users.Get(rec.user)
}

func (p ExistingToken) verify(s *Store, now time.Time) (proven, error) {
	source, err := s.lookUp(p.ID, now, 0)
	if err != nil {
		return proven{}, SourceTokenError{err}
	}
	// With leases, a token is not tied to the method that first made it.
	if !s.rules.Leases && (source.Trust != nil || source.Methods.Has(ByApplicationCredential|BySignature|ByOAuth1)) {
		return proven{}, DelegatedToken
	}
	if source.Federation.IsEphemeral() {
		if err := s.dir.checkExchange(source.Federation); err != nil {
			return proven{}, err
		}
	}
	return proven{user: source.User.ID, methods: source.Methods | ByToken, source: source, federation: source.Federation}, nil
}

// SourceTokenError wraps the Reason why the token of an ExistingToken proof is not valid.
type SourceTokenError struct{ Reason error }

func (e SourceTokenError) Error() string { return e.Reason.Error() }
func (e SourceTokenError) Unwrap() error { return e.Reason }

// KeyPair proves a user by an access key and its secret.
type KeyPair struct {
	Access string
	Secret Secret
}

func (p KeyPair) claimant(s *Store) *User { return s.dir.keyHolder(p.Access) }

func (p KeyPair) verify(s *Store, now time.Time) (proven, error) {
	matches := func(secret Secret) bool { return SameSecret(secret, p.Secret) }
	credential, err := s.dir.usableKey(p.Access, matches, WrongSecret, now)
	if err != nil {
		return proven{}, err
	}
	return proven{user: credential.User, methods: ByAccessKey}, nil
}

// Signature proves a user by something signed with an access key. With DefaultScope, the token gets the key's own
// project.
type Signature struct {
	Access string
	// Matches reports whether the signature was made with this secret.
	Matches func(Secret) bool
}

func (p Signature) claimant(s *Store) *User { return s.dir.keyHolder(p.Access) }

func (p Signature) verify(s *Store, now time.Time) (proven, error) {
	credential, err := s.dir.usableKey(p.Access, p.Matches, WrongSignature, now)
	if err != nil {
		return proven{}, err
	}
	bound := authority{scope: Scope{ProjectScope, credential.Project}}
	return proven{user: credential.User, methods: BySignature, bound: bound, exempt: true}, nil
}

func (d *Directory) keyHolder(access string) *User {
	if credential := d.Credentials.Named("", access); credential != nil {
		return d.Users.Get(credential.User)
	}
	return nil
}

func (d *Directory) usableKey(access string, matches func(Secret) bool, wrong Reason, now time.Time) (*Credential, error) {
	credential := d.Credentials.Named("", access)
	switch {
	case credential == nil:
		return nil, UnknownKey
	case !matches(credential.Key.Secret):
		return nil, wrong
	case credential.Key.Inactive:
		return nil, KeyInactive
	case passed(credential.Key.Expires, now):
		return nil, KeyExpired
	}
	return credential, nil
}

// ApplicationSecret proves a user by an application credential, named by id or by name and user. It needs
// DefaultScope.
type ApplicationSecret struct {
	ID     ID
	Name   string
	User   DomainRef
	Secret Secret
}

func (p ApplicationSecret) find(d *Directory) *ApplicationCredential {
	if p.ID != "" {
		return d.ApplicationCredentials.Get(p.ID)
	}
	if user, err := d.FindUser(p.User); err == nil {
		return named(d, &d.ApplicationCredentials, user.ID, p.Name)
	}
	return nil
}

func (p ApplicationSecret) claimant(s *Store) *User {
	if credential := p.find(s.dir); credential != nil {
		return s.dir.Users.Get(credential.User)
	}
	return nil
}

func (p ApplicationSecret) verify(s *Store, now time.Time) (proven, error) {
	credential := p.find(s.dir)
	switch {
	case credential == nil:
		return proven{}, UnknownApplicationCredential
	case !SameSecret(credential.Secret, p.Secret):
		return proven{}, WrongSecret
	case passed(credential.Expires, now):
		return proven{}, ApplicationCredentialExpired
	}
	return proven{user: credential.User, methods: ByApplicationCredential, bound: credential.authority()}, nil
}

func (a *ApplicationCredential) authority() authority {
	return authority{scope: Scope{ProjectScope, a.Project}, delegation: delegation{byApplicationCredential, a.ID}}
}

// SameSecret compares in constant time. Nothing matches an empty stored secret.
func SameSecret(stored, given Secret) bool {
	return stored != "" && subtle.ConstantTimeCompare([]byte(stored), []byte(given)) == 1
}
