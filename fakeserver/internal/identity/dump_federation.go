package identity

import (
	"cmp"
	"slices"

	"github.com/keystone-conformance/keystone-conformance/fixtures"
)

// addFederation needs the world's users to be there.
func (d dumper) addFederation(world *fixtures.World) {
	for m := range d.Mappings.All() {
		mapping := fixtures.Mapping{ID: m.ID, Rules: m.Rules}
		if d.keep("mappings with mistakes in their rules", loads(fixtures.World{Mappings: []fixtures.Mapping{mapping}})) {
			world.Mappings = append(world.Mappings, mapping)
		}
	}
	for p := range d.IdentityProviders.All() {
		provider := fixtures.IdentityProvider{
			ID: p.ID, Domain: p.Domain, Description: *cmp.Or(p.Description, new("")), Disabled: p.Disabled,
			RemoteIDs: p.RemoteIDs, AuthorizationTTL: *cmp.Or(p.AuthorizationTTL, new(0)),
		}
		for _, protocol := range p.Protocols {
			dumped := slices.ContainsFunc(world.Mappings, func(m fixtures.Mapping) bool { return m.ID == protocol.Mapping })
			if d.keep("protocols without a mapping, and their users' federated ids", dumped) {
				provider.Protocols = append(provider.Protocols, protocol)
			} else {
				dropFederatedIDs(world.Users, p.ID, protocol.ID)
			}
		}
		world.IdentityProviders = append(world.IdentityProviders, provider)
	}
	for p := range d.ServiceProviders.All() {
		provider := fixtures.ServiceProvider{
			ID: p.ID, AuthURL: p.AuthURL, SPURL: p.SPURL, Description: *cmp.Or(p.Description, new("")), Disabled: p.Disabled,
		}
		if p.RelayStatePrefix != DefaultRelayStatePrefix {
			provider.RelayStatePrefix = p.RelayStatePrefix
		}
		world.ServiceProviders = append(world.ServiceProviders, provider)
	}
	d.addOpenIDProvider(world)
	for _, user := range world.Users {
		d.leftOut["group memberships that expire"] += len(d.ExpiringMemberships(user.ID))
	}
}

func (d *Directory) addOpenIDProvider(world *fixtures.World) {
	for account := range d.OpenIDAccounts.All() {
		world.OpenIDAccounts = append(world.OpenIDAccounts, fixtures.OpenIDAccount(*account))
	}
	for client := range d.OpenIDClients.All() {
		world.OpenIDClients = append(world.OpenIDClients, fixtures.OpenIDClient(*client))
	}
}

func dropFederatedIDs(users []fixtures.User, provider, protocol ID) {
	for i := range users {
		users[i].Federated = slices.DeleteFunc(slices.Clone(users[i].Federated), func(id FederatedID) bool {
			return id.IdentityProvider == provider && id.Protocol == protocol
		})
	}
}
