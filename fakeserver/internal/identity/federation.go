package identity

import (
	"fmt"
	"slices"
	"time"

	"github.com/keystone-conformance/keystone-conformance/fakeserver/internal/mapping"
	"github.com/keystone-conformance/keystone-conformance/fixtures"
)

// Assertion is what an identity provider says of someone, on the word of whoever checked its signature.
type Assertion struct {
	IdentityProvider, Protocol ID
	Attributes                 mapping.Attributes
}

// RemoteUserAttribute names the user if the mapping does not.
const RemoteUserAttribute = "REMOTE_USER"

// Federation is what a token keeps of a federated login, through every re-scope. It never changes.
type Federation struct {
	IdentityProvider, Protocol ID
	// Groups give the token their roles, though the user is no member.
	Groups []ID
	// Local says that the mapping named an ordinary user, whose token differs only in the name of its method.
	Local bool
}

// IsEphemeral reports whether there was a federated login, and its mapping described the user.
func (f *Federation) IsEphemeral() bool { return f != nil && !f.Local }

// mapped is an assertion that went through its mapping. Its user may not be stored yet.
type mapped struct {
	user       *User
	federation *Federation
	projects   []fixtures.MappedProject
}

func (m mapped) claimant(*Store) *User { return m.user }

func (m mapped) verify(*Store, time.Time) (proven, error) {
	return proven{user: m.user.ID, methods: ByFederation, federation: m.federation}, nil
}

// MappedUser returns the user that an assertion would log in, or nil.
func (s *Store) MappedUser(assertion Assertion) *User {
	s.mu.RLock()
	defer s.mu.RUnlock()
	m, _ := s.dir.applyMapping(assertion)
	return m.user
}

// FederatedLogin creates the user and the projects that the mapping describes, and returns a token.
func (s *Store) FederatedLogin(assertion Assertion) (token *Token, err error) {
	err = s.Update(func(d *Directory) error {
		m, err := d.applyMapping(assertion)
		if err == nil && m.federation.IsEphemeral() {
			err = d.provision(m)
		}
		if err == nil {
			token, err = s.login(ScopeRequest{Kind: DefaultScope}, []Proof{m})
		}
		return err
	})
	return token, err
}

func (d *Directory) applyMapping(a Assertion) (mapped, error) {
	provider, protocol, err := d.activeProtocol(a.IdentityProvider, a.Protocol)
	if err != nil {
		return mapped{}, err
	}
	if protocol.RemoteIDAttribute != "" && len(provider.RemoteIDs) > 0 {
		issuer, named := a.Attributes[protocol.RemoteIDAttribute]
		if !named {
			return mapped{}, NoRemoteID
		}
		if !slices.Contains(provider.RemoteIDs, issuer) {
			return mapped{}, WrongRemoteID
		}
	}
	result, err := mapping.Apply(d.Mappings.Get(protocol.Mapping).Rules, a.Attributes)
	if err != nil {
		return mapped{}, err
	}
	m := mapped{
		federation: &Federation{IdentityProvider: provider.ID, Protocol: protocol.ID, Local: result.User.Type == fixtures.LocalUser},
		projects:   result.Projects,
	}
	if m.federation.Groups, err = d.mappedGroups(result.Groups); err != nil {
		return mapped{}, err
	}
	if m.federation.Local {
		m.user, err = d.localUser(result.User)
	} else {
		m.user, err = d.ephemeralUser(provider, a, result.User)
	}
	return m, err
}

// activeProtocol returns a protocol and its provider, if that is enabled and the mapping still exists.
func (d *Directory) activeProtocol(providerID, id ID) (*Provider, *Protocol, error) {
	provider := d.IdentityProviders.Get(providerID)
	if provider == nil {
		return nil, nil, UnknownIdentityProvider
	}
	switch protocol := provider.Protocol(id); {
	case provider.Disabled:
		return nil, nil, IdentityProviderDisabled
	case protocol == nil:
		return nil, nil, UnknownProtocol
	case d.Mappings.Get(protocol.Mapping) == nil:
		return nil, nil, UnknownMapping
	default:
		return provider, protocol, nil
	}
}

// mappedGroups passes over a name that no group has, as Keystone does, but not over such an id.
func (d *Directory) mappedGroups(groups []fixtures.MappedGroup) (ids []ID, err error) {
	for _, ref := range groups {
		group := d.Groups.Get(ID(ref.ID))
		if ref.ID == "" {
			domain := d.FindDomain(mappedDomain(ref.Domain))
			if domain == nil {
				return nil, UnknownMappedDomain
			}
			group = named(d, &d.Groups, domain.ID, ref.Name)
		} else if group == nil {
			return nil, fmt.Errorf("%w: no group has the id %q", mapping.ErrBroken, ref.ID)
		}
		if group != nil && !slices.Contains(ids, group.ID) {
			ids = append(ids, group.ID)
		}
	}
	return ids, nil
}

// mappedDomain lets the id win, unlike a login.
func mappedDomain(domain fixtures.MappedDomain) Ref {
	if domain.ID != "" {
		return Ref{ID: ID(domain.ID)}
	}
	return Ref{Name: domain.Name}
}

func (d *Directory) localUser(user fixtures.MappedUser) (*User, error) {
	ref := DomainRef{ID: ID(user.ID), Name: user.Name, Domain: Ref{ID(user.Domain.ID), user.Domain.Name}}
	if ref.Name == "" && ref.ID == "" || ref.Name != "" && ref.Domain == (Ref{}) {
		return nil, IncompleteLocalUser
	}
	return d.FindUser(ref)
}

// checkExchange refuses to re-scope a federated token unless its login could be repeated.
func (d *Directory) checkExchange(f *Federation) error {
	if _, _, err := d.activeProtocol(f.IdentityProvider, f.Protocol); err != nil {
		return err
	}
	if slices.ContainsFunc(f.Groups, func(id ID) bool { return d.Groups.Get(id) == nil }) {
		return MappedGroupDeleted
	}
	return nil
}

// MappedGroups returns the groups whose roles a token has by its federated login.
func (t *Token) MappedGroups() []ID {
	if !t.Federation.IsEphemeral() {
		return nil
	}
	return t.Federation.Groups
}
