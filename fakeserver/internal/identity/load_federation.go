package identity

import (
	"cmp"

	"github.com/keystone-conformance/keystone-conformance/fixtures"
)

func (l *loader) federation(world *fixtures.World) {
	for _, m := range world.Mappings {
		add(l, &l.Mappings, &Mapping{ID: m.ID, Rules: m.Rules})
	}
	for _, p := range world.IdentityProviders {
		add(l, &l.IdentityProviders, &Provider{
			ID: p.ID, Domain: p.Domain, Description: nilIfZero(p.Description), AuthorizationTTL: nilIfZero(p.AuthorizationTTL),
			Disabled: p.Disabled, RemoteIDs: p.RemoteIDs, Protocols: p.Protocols,
		})
	}
	for _, p := range world.ServiceProviders {
		add(l, &l.ServiceProviders, &ServiceProvider{
			ID: p.ID, AuthURL: p.AuthURL, SPURL: p.SPURL, Description: nilIfZero(p.Description), Disabled: p.Disabled,
			RelayStatePrefix: cmp.Or(p.RelayStatePrefix, DefaultRelayStatePrefix),
		})
	}
	for _, account := range world.OpenIDAccounts {
		add(l, &l.OpenIDAccounts, new(OpenIDAccount(account)))
	}
	for _, client := range world.OpenIDClients {
		add(l, &l.OpenIDClients, new(OpenIDClient(client)))
	}
}

func nilIfZero[T comparable](value T) *T {
	var zero T
	if value == zero {
		return nil
	}
	return &value
}
