package identity

import (
	"slices"

	"github.com/keystone-conformance/keystone-conformance/fixtures"
)

// Provider is an identity provider, which lets the people of another organisation log in through a mapping.
type Provider struct {
	ID     ID
	Domain ID
	// Description and AuthorizationTTL, in minutes, are nil if none was given.
	Description      *string
	AuthorizationTTL *int
	Disabled         bool
	RemoteIDs        []string
	Protocols        []Protocol
}

// Protocol ties a mapping to one way of logging in at an identity provider.
type Protocol = fixtures.Protocol

// Protocol returns the protocol with this id, or nil.
func (p *Provider) Protocol(id ID) *Protocol {
	if at := slices.IndexFunc(p.Protocols, func(protocol Protocol) bool { return protocol.ID == id }); at >= 0 {
		return &p.Protocols[at]
	}
	return nil
}

// Mapping turns what an identity provider says of someone into a user, groups and projects.
type Mapping struct {
	ID    ID
	Rules []fixtures.MappingRule
	// Stated holds the rules as a request gave them, since a client may compare them with what it reads back.
	Stated []any
}

// DefaultRelayStatePrefix is Keystone's.
const DefaultRelayStatePrefix = "ss:mem:"

// ServiceProvider is another cloud that accepts this one's users.
type ServiceProvider struct {
	ID               ID
	AuthURL, SPURL   string
	Description      *string
	Disabled         bool
	RelayStatePrefix string
}

var _ = []Entity{Provider{}, Mapping{}, ServiceProvider{}}

func (p Provider) keys() (ID, nameKey)        { return p.ID, nameKey{} }
func (m Mapping) keys() (ID, nameKey)         { return m.ID, nameKey{} }
func (p ServiceProvider) keys() (ID, nameKey) { return p.ID, nameKey{} }

func (d *Directory) enabledServiceProviders() (enabled []*ServiceProvider) {
	for _, provider := range d.ServiceProviders.rows {
		if !provider.Disabled {
			enabled = append(enabled, provider)
		}
	}
	return enabled
}
