package identity

import (
	"errors"
	"slices"
	"time"
)

func (d *Directory) applyTrust(token *Token, id ID, now time.Time) error {
	trust := d.Trusts.Get(id)
	if trust == nil || !trust.Usable(now) {
		return UnknownTrust
	}
	origin, err := d.OriginOf(trust, now)
	if err != nil {
		return err
	}
	if trust.Trustee != token.User.ID {
		return NotTrustee
	}
	// Keystone checks the roles of both trustors, but lets the first one of a chain be disabled.
	if err := d.checkTrustor(trust.Trustor, trust); err != nil {
		return err
	}
	if origin.Trustor != trust.Trustor {
		if err := d.checkTrustor(origin.Trustor, trust); err != nil {
			return err
		}
	}
	token.Trust, token.Roles = trust, d.WithImplied(trust.Roles)
	if trust.Impersonation {
		token.User = d.Users.Get(trust.Trustor)
		token.UserDomain = d.Domains.Get(token.User.Domain)
	}
	return nil
}

// OriginOf returns the trust at the start of a chain of redelegations, if every link of the chain still holds.
func (d *Directory) OriginOf(trust *Trust, now time.Time) (*Trust, error) {
	for trust.RedelegatedFrom != "" {
		if trust = d.Trusts.Get(trust.RedelegatedFrom); trust == nil || !trust.Usable(now) {
			return nil, UnknownTrust
		}
		if _, _, err := d.activeUser(trust.Trustee); err != nil {
			return nil, AgentDisabled
		}
	}
	return trust, nil
}

// checkTrustor requires a user to be enabled, and to hold every role of the trust. Nobody holds a deleted role.
func (d *Directory) checkTrustor(user ID, trust *Trust) error {
	switch _, _, err := d.activeUser(user); {
	case errors.Is(err, UserDomainDisabled):
		return TrustorDomainDisabled
	case err != nil:
		return TrustorDisabled
	}
	held := d.HeldRoles(user, Scope{ProjectScope, trust.Project})
	if slices.ContainsFunc(trust.Roles, func(id ID) bool { return !slices.Contains(held, d.Roles.Get(id)) }) {
		return TrustorLostRole
	}
	return nil
}

// useTrust counts one login against a trust's limit.
func (d *Directory) useTrust(trust *Trust) error {
	if trust == nil || trust.RemainingUses == nil {
		return nil
	}
	used := *trust
	used.RemainingUses = new(*trust.RemainingUses - 1)
	return d.Trusts.Put(&used)
}
