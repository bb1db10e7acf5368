package admin

import (
	"slices"

	"github.com/keystone-conformance/keystone-conformance/fakeserver/internal/identity"
)

const federationRoot = "/OS-FEDERATION"

// maxRemoteIDs bounds the search for repeats. Keystone has no limit.
const maxRemoteIDs = 1000

var identityProviders = &resource[identity.Provider]{
	name: "identity_provider", path: federationRoot + "/identity_providers", chosenID: true,
	table:        func(dir *identity.Directory) table[identity.Provider] { return &dir.IdentityProviders },
	schema:       schema{closed: true, fields: identityProviderFields(idText.orNull())},
	changeRule:   schema{closed: true, fields: identityProviderFields(unchangeable)}.checkChange,
	bodyOptional: true,

	mayList: auditor,
	mayRead: auditor,
	filters: []string{"id", "enabled"},

	show: func(_ *call, p *identity.Provider) document {
		return document{
			"id": p.ID, "domain_id": p.Domain, "description": p.Description, "enabled": !p.Disabled,
			"remote_ids": orEmpty(p.RemoteIDs), "authorization_ttl": p.AuthorizationTTL,
		}
	},
	sublists: []string{"protocols"},
	build:    buildIdentityProvider,
	change:   changeIdentityProvider,
	release: func(c *call, p *identity.Provider) error {
		return c.dropFederatedIDs(func(id identity.FederatedID) bool { return id.IdentityProvider == p.ID })
	},
}

func identityProviderFields(domain rule) fields {
	return fields{
		"domain_id": domain, "enabled": boolean, "description": anyText.orNull(),
		"authorization_ttl": integerFrom(0).orNull(), "remote_ids": setOf(anyText, 0, maxRemoteIDs).orNull(),
	}
}

func buildIdentityProvider(c *call, id identity.ID, in document) (*identity.Provider, error) {
	p := &identity.Provider{ID: id, Disabled: true}
	if takeText(in, "domain_id", &p.Domain); p.Domain != "" {
		return p, c.requireDomain(p.Domain)
	}
	p.Domain = identity.NewID()
	return p, c.dir.Domains.Put(&identity.Domain{
		ID: p.Domain, Name: string(p.Domain), Description: "Auto generated federated domain for Identity Provider: " + string(id),
	})
}

func changeIdentityProvider(c *call, p *identity.Provider, in document) error {
	takeEnabled(in, &p.Disabled)
	takeNullableDescription(in, &p.Description)
	if minutes, given := asInteger(in["authorization_ttl"]); given {
		p.AuthorizationTTL = &minutes
	} else if in.has("authorization_ttl") {
		p.AuthorizationTTL = nil
	}
	if in.has("remote_ids") {
		list, _ := in["remote_ids"].([]any)
		p.RemoteIDs = nil
		for _, remote := range list {
			p.RemoteIDs = append(p.RemoteIDs, remote.(string))
		}
	}
	clear(in)
	for other := range c.dir.IdentityProviders.All() {
		if other.ID != p.ID && slices.ContainsFunc(p.RemoteIDs, func(id string) bool { return slices.Contains(other.RemoteIDs, id) }) {
			return conflict("the remote id of an identity_provider")
		}
	}
	return nil
}
