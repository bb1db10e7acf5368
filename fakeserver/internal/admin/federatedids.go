package admin

import (
	"maps"
	"net/url"
	"slices"

	"github.com/keystone-conformance/keystone-conformance/fakeserver/internal/identity"
)

// federatedList is a user's key "federated", which groups its federated ids by identity provider.
var federatedList = listOf(schema{required: []string{"idp_id", "protocols"}, fields: fields{
	"idp_id": anyText,
	"protocols": listOf(schema{
		required: []string{"protocol_id", "unique_id"}, fields: fields{"protocol_id": anyText, "unique_id": anyText},
	}.check).and(notEmpty),
}}.check)

func showFederatedIDs(ids []identity.FederatedID) (list []document) {
	byProvider := map[identity.ID][]document{}
	for _, id := range ids {
		byProvider[id.IdentityProvider] = append(byProvider[id.IdentityProvider], document{"protocol_id": id.Protocol, "unique_id": id.UniqueID})
	}
	for _, provider := range slices.Sorted(maps.Keys(byProvider)) {
		list = append(list, document{"idp_id": provider, "protocols": byProvider[provider]})
	}
	return list
}

// takeFederatedIDs replaces a user's federated ids. As in Keystone, an empty list changes nothing.
func (c *call) takeFederatedIDs(in document, u *identity.User) error {
	var list []any
	if take(in, "federated", &list); len(list) > 0 {
		u.Federated = nil
	}
	for _, item := range list {
		entry := asDocument(item)
		provider := c.dir.IdentityProviders.Get(entry.id("idp_id"))
		if provider == nil {
			return invalid("Could not find Identity Provider: %s.", entry.id("idp_id"))
		}
		for _, protocol := range entry["protocols"].([]any) {
			id := identity.FederatedID{
				IdentityProvider: provider.ID, Protocol: asDocument(protocol).id("protocol_id"), UniqueID: asDocument(protocol).text("unique_id"),
			}
			if provider.Protocol(id.Protocol) == nil {
				return invalid("Could not find federated protocol %s for Identity Provider: %s.", id.Protocol, provider.ID)
			}
			if holder := c.dir.FederatedUser(id); holder != nil && holder.ID != u.ID || slices.Contains(u.Federated, id) {
				return conflict("federated_user")
			}
			u.Federated = append(u.Federated, id)
		}
	}
	return nil
}

func (c *call) dropFederatedIDs(matches func(identity.FederatedID) bool) error {
	for _, user := range where(c.dir.Users.All(), func(u *identity.User) bool { return slices.ContainsFunc(u.Federated, matches) }) {
		changed := *user
		changed.Federated = slices.DeleteFunc(slices.Clone(user.Federated), matches)
		if err := c.dir.Users.Put(&changed); err != nil {
			return err
		}
	}
	return nil
}

// hasFederatedIDOf applies the filters idp_id, protocol_id and unique_id, which one federated id must meet together.
func hasFederatedIDOf(query url.Values, u *identity.User) bool {
	if !query.Has("idp_id") && !query.Has("protocol_id") && !query.Has("unique_id") {
		return true
	}
	fits := func(key, value string) bool { return !query.Has(key) || query.Get(key) == value }
	return slices.ContainsFunc(u.Federated, func(id identity.FederatedID) bool {
		return fits("idp_id", string(id.IdentityProvider)) && fits("protocol_id", string(id.Protocol)) && fits("unique_id", id.UniqueID)
	})
}
