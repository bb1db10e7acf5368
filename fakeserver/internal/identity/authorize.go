package identity

import (
	"slices"
	"time"
)

// authority is whose roles a token carries, and where.
type authority struct {
	user  ID
	scope Scope
	// At most one of these is set.
	applicationCredential, trust ID
}

// authorize works out what an authority amounts to now. Issuing and validating both go through it, so they cannot
// disagree, and a change to the directory reaches live tokens with no code of its own.
func (d *Directory) authorize(a authority, now time.Time) (*Token, error) {
	token := &Token{Scope: a.scope, View: View{a, d.revision}}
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
	case a.trust != "":
		err = d.applyTrust(token, a.trust, now)
	case a.applicationCredential != "":
		err = d.applyApplicationCredential(token, a.applicationCredential)
	case a.scope.Kind != Unscoped:
		token.Roles = d.EffectiveRoles(a.user, a.scope)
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
