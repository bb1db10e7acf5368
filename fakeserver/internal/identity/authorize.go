package identity

import (
	"slices"
	"time"
)

// authority is whose roles a token carries, and where.
type authority struct {
	user       ID
	scope      Scope
	delegation delegation
	// federation is nil unless the token goes back to a federated login.
	federation *Federation
}

// delegation is what lets someone else act with the user's roles. The zero value is none.
type delegation struct {
	kind delegationKind
	id   ID
}

type delegationKind uint8

const (
	byTrust delegationKind = iota + 1
	byApplicationCredential
	byAccessToken
)

// authorize works out what an authority amounts to now. Issuing and validating both go through it, so they cannot
// disagree, and a change to the directory reaches live tokens with no code of its own.
func (d *Directory) authorize(a authority, now time.Time) (*Token, error) {
	token := &Token{Scope: a.scope, Federation: a.federation, ServiceProviders: d.enabledServiceProviders()}
	if a.federation.IsEphemeral() && d.IdentityProviders.Get(a.federation.IdentityProvider) == nil {
		return nil, UnknownIdentityProvider
	}
	var err error
	if token.User, token.UserDomain, err = d.activeUser(a.user); err != nil {
		return nil, err
	}
	switch a.scope.Kind {
	case ProjectScope:
		token.Project, token.Domain, err = d.activeProject(a.scope.ID)
	case DomainScope:
		token.Domain, err = d.activeDomain(a.scope.ID)
	}
	if err != nil {
		return nil, err
	}
	switch {
	case a.delegation.kind == byTrust:
		err = d.applyTrust(token, a.delegation.id, now)
	case a.delegation.kind == byApplicationCredential:
		err = d.applyApplicationCredential(token, a.delegation.id)
	case a.delegation.kind == byAccessToken:
		err = d.applyAccessToken(token, a.delegation.id)
	case a.scope.Kind != Unscoped:
		token.Roles = d.EffectiveRoles(a.user, a.scope, token.MappedGroups()...)
	}
	if err != nil {
		return nil, err
	}
	if a.scope.Kind != Unscoped && len(token.Roles) == 0 {
		return nil, NoRole
	}
	if d.rules.GlobalRoles {
		token.GlobalRoles = d.EffectiveRoles(a.user, Scope{Kind: GlobalScope})
	}
	token.View = View{a, d.revision, len(token.Roles)}
	return token, nil
}

func (d *Directory) applyApplicationCredential(token *Token, id ID) error {
	credential := d.ApplicationCredentials.Get(id)
	if credential == nil {
		return UnknownApplicationCredential
	}
	token.ApplicationCredential = credential
	token.Roles = d.EffectiveRoles(token.User.ID, token.Scope)
	if len(credential.Roles) > 0 {
		token.Roles = slices.DeleteFunc(token.Roles, func(role *Role) bool {
			return !slices.Contains(credential.Roles, role.ID)
		})
	}
	return nil
}
