package identity

import (
	"slices"
	"time"
)

// The lifetimes of OAuth1's tokens.
const (
	RequestTokenLifetime = 8 * time.Hour
	AccessTokenLifetime  = 24 * time.Hour
)

// Consumer is a program that users can delegate roles to with OAuth1.
type Consumer struct {
	ID          ID
	Secret      Secret
	Description *string
	Extra       Attributes
}

// AccessToken lets a consumer log in with some of a user's roles on a project.
type AccessToken struct {
	ID                      ID
	Secret                  Secret
	Consumer, User, Project ID
	Roles                   []ID
	Expires                 time.Time
}

// RequestToken is an AccessToken that a consumer has asked for. A user who authorizes it sets User, Roles and Verifier.
type RequestToken struct {
	AccessToken
	Verifier Secret
}

var _ = []Entity{Consumer{}, AccessToken{}}

func (c Consumer) keys() (ID, nameKey)    { return c.ID, nameKey{} }
func (t AccessToken) keys() (ID, nameKey) { return t.ID, nameKey{} }

// Expired reports whether the token's time is up.
func (t *AccessToken) Expired(now time.Time) bool { return passed(t.Expires, now) }

// OAuth1Signature proves a user by a request that a consumer signed with an access token. It needs DefaultScope.
type OAuth1Signature struct {
	Consumer, AccessToken ID
	// Matches reports whether the signature was made with these secrets.
	Matches func(consumer, token Secret) bool
}

func (p OAuth1Signature) claimant(s *Store) *User {
	if access := s.dir.AccessTokens.Get(p.AccessToken); access != nil {
		return s.dir.Users.Get(access.User)
	}
	return nil
}

func (p OAuth1Signature) verify(s *Store, now time.Time) (proven, error) {
	access, consumer := s.dir.AccessTokens.Get(p.AccessToken), s.dir.Consumers.Get(p.Consumer)
	switch {
	case access == nil:
		return proven{}, UnknownAccessToken
	case access.Consumer != p.Consumer || consumer == nil || !p.Matches(consumer.Secret, access.Secret):
		return proven{}, WrongSignature
	case access.Expired(now):
		return proven{}, AccessTokenExpired
	}
	return proven{user: access.User, methods: ByOAuth1, bound: access.authority()}, nil
}

func (t *AccessToken) authority() authority {
	return authority{scope: Scope{ProjectScope, t.Project}, delegation: delegation{byAccessToken, t.ID}}
}

func (d *Directory) applyAccessToken(token *Token, id ID) error {
	if token.AccessToken = d.AccessTokens.Get(id); token.AccessToken == nil {
		return UnknownAccessToken
	}
	held := d.EffectiveRoles(token.User.ID, token.Scope)
	token.Roles = slices.DeleteFunc(d.WithImplied(token.AccessToken.Roles), func(role *Role) bool { return !slices.Contains(held, role) })
	return nil
}
