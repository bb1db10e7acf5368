package identity

import (
	"encoding/base64"
	"slices"
	"strings"
	"time"
)

// AuditID identifies a token in logs without granting what the token grants.
type AuditID [16]byte

func (a AuditID) String() string { return base64.RawURLEncoding.EncodeToString(a[:]) }

// Token is a token as it stands at the moment of a call.
type Token struct {
	ID                  string
	Methods             Methods
	IssuedAt, ExpiresAt time.Time
	// AuditChain is the AuditID of the first token in a chain of re-scopes, and zero on that token itself.
	AuditID, AuditChain AuditID

	// User is the trustor on a token of an impersonating trust.
	User       *User
	UserDomain *Domain

	Scope   Scope
	Project *Project
	// Domain is the scope's domain, or the project's.
	Domain *Domain
	// Roles are those on the scope. GlobalRoles are empty unless Rules.GlobalRoles is set.
	Roles, GlobalRoles []*Role

	ApplicationCredential *ApplicationCredential
	Trust                 *Trust
	AccessToken           *AccessToken
	Federation            *Federation

	ServiceProviders []*ServiceProvider

	View View
}

// View is equal on tokens that show the same user, scope, roles, delegation and catalog, which makes it a cache key.
type View struct {
	authority authority
	revision  uint64
	// roles tells views apart when a membership has expired, which changes no revision.
	roles int
}

// HasRole reports whether the token carries a role of this name, in any case, on its scope or globally.
func (t *Token) HasRole(name string) bool {
	named := func(role *Role) bool { return strings.EqualFold(role.Name, name) }
	return slices.ContainsFunc(t.Roles, named) || slices.ContainsFunc(t.GlobalRoles, named)
}

// Validate returns a live token.
func (s *Store) Validate(id string) (*Token, error) { return s.validate(id, 0) }

// ValidateExpired is Validate, but also accepts a token that expired within Rules.Retention.
func (s *Store) ValidateExpired(id string) (*Token, error) { return s.validate(id, s.rules.Retention) }

func (s *Store) validate(id string, grace time.Duration) (*Token, error) {
	s.mu.RLock()
	defer s.mu.RUnlock()
	return s.lookUp(id, s.Clock.Now(), grace)
}

func (s *Store) lookUp(id string, now time.Time, grace time.Duration) (*Token, error) {
	rec, err := s.tokens.get(id, now, grace)
	if err != nil {
		return nil, err
	}
	token, err := s.dir.authorize(rec.authority(), now)
	if err != nil {
		return nil, err
	}
	rec.describe(token, id)
	return token, nil
}

// Owner returns the user of a token that is neither revoked nor expired, even if that user is disabled.
func (s *Store) Owner(id string) (*User, error) {
	s.mu.RLock()
	defer s.mu.RUnlock()
	rec, err := s.tokens.get(id, s.Clock.Now(), 0)
	if err != nil {
		return nil, err
	}
	return s.dir.Users.Get(rec.user), nil // a deleted user's tokens go with it
}

// Refresh issues a new token with a full lifetime and the scope of a live one, which lives on.
func (s *Store) Refresh(id string) (*Token, error) {
	s.mu.RLock()
	defer s.mu.RUnlock()
	now := s.Clock.Now()
	token, err := s.lookUp(id, now, 0)
	if err != nil {
		return nil, err
	}
	rec, newID := s.tokens.issue(s.newRecord(token, token.User.ID, token.Methods, now), now, alwaysNew)
	rec.describe(token, newID)
	return token, nil
}

// Revoke forgets a token, and reports whether it was known. Tokens that were made from it live on.
func (s *Store) Revoke(id string) bool {
	rec := s.tokens.remove(id)
	if rec != nil {
		s.events.add(RevocationEvent{Kind: TokenRevoked, ID: ID(rec.auditID.String())}, s.Clock.Now(), &s.rules)
	}
	return rec != nil
}

// RevokeAll forgets every token.
func (s *Store) RevokeAll() { s.tokens.clear() }

// Expire ends a token's lifetime now, and reports whether it was known.
func (s *Store) Expire(id string) bool { return s.tokens.expire(id, s.Clock.Now()) }

// ExpireAll ends the lifetime of every token now.
func (s *Store) ExpireAll() { s.tokens.expireAll(s.Clock.Now()) }

// PadTokens makes the ids of new tokens PaddedTokenLength bytes long, or short again. Both forms stay valid.
func (s *Store) PadTokens(pad bool) { s.tokens.padded.Store(pad) }

// MentionsToken reports whether text may hold a token of this store, and so must not be logged.
func (s *Store) MentionsToken(text string) bool { return strings.Contains(text, s.rules.TokenPrefix) }
