package admin

import (
	"cmp"
	"net/http"

	"github.com/keystone-conformance/keystone-conformance/fakeserver/internal/identity"
)

// A protocol's id is unique only within its identity provider, which holds it, so protocols are no resource.

var protocolSchema = schema{closed: true, required: []string{"mapping_id"}, fields: fields{
	"mapping_id":          text(1, 64).matching(`^[\w-]+$`, "may hold only letters, digits, hyphens and underscores"),
	"remote_id_attribute": text(0, 64),
}}

func mountProtocols(r routes) {
	path := identityProviders.path + "/{idp}/protocols"
	r.handle("GET "+path, listProtocols)
	r.handle("GET "+path+"/{id}", func(c *call) error {
		provider, protocol, err := c.findProtocol(auditor)
		if err != nil {
			return err
		}
		return c.sendProtocol(http.StatusOK, provider, *protocol)
	})
	r.handle("PUT "+path+"/{id}", createProtocol)
	r.handle("PATCH "+path+"/{id}", updateProtocol)
	r.handle("DELETE "+path+"/{id}", deleteProtocol)
}

func (c *call) findProtocol(p policy) (*identity.Provider, *identity.Protocol, error) {
	provider, err := identityProviders.authorize(c, "idp", p)
	if err != nil {
		return nil, nil, err
	}
	protocol := provider.Protocol(c.id("id"))
	if protocol == nil {
		return nil, nil, notFound("protocol", c.id("id"))
	}
	return provider, protocol, nil
}

// protocolDocument has Keystone's links, which lead nowhere.
func (c *call) protocolDocument(provider *identity.Provider, p identity.Protocol) document {
	return document{"id": p.ID, "mapping_id": p.Mapping, "links": document{
		"self":              c.url("/protocols/%s", p.ID),
		"identity_provider": c.url("/%s", provider.ID),
	}}
}

func (c *call) sendProtocol(status int, provider *identity.Provider, p identity.Protocol) error {
	return c.JSON(status, document{"protocol": c.protocolDocument(provider, p)})
}

func listProtocols(c *call) error {
	if err := c.enforce(auditor, nil); err != nil {
		return err
	}
	// Keystone does not look for the provider, so one that is missing has no protocols.
	provider := cmp.Or(c.dir.IdentityProviders.Get(c.id("idp")), &identity.Provider{})
	var list []document
	for _, p := range provider.Protocols {
		d := c.protocolDocument(provider, p)
		d["idp_id"], d["remote_id_attribute"] = provider.ID, orNull(identity.ID(p.RemoteIDAttribute))
		list = append(list, d)
	}
	return c.sendCollection("protocols", list)
}

func createProtocol(c *call) error {
	if err := cmp.Or(c.enforce(admin, nil), c.validateProtocol(protocolSchema.check)); err != nil {
		return err
	}
	provider, err := identityProviders.find(c, c.id("idp"))
	if err != nil {
		return err
	}
	if provider.Protocol(c.id("id")) != nil {
		return conflict("federation_protocol")
	}
	return c.saveProtocol(http.StatusCreated, *provider, identity.Protocol{ID: c.id("id")})
}

func updateProtocol(c *call) error {
	if err := cmp.Or(c.enforce(admin, nil), c.validateProtocol(protocolSchema.checkChange)); err != nil {
		return err
	}
	provider, protocol, err := c.findProtocol(admin)
	if err != nil {
		return err
	}
	return c.saveProtocol(http.StatusOK, *provider, *protocol)
}

func (c *call) validateProtocol(r rule) error {
	if err := validate("protocol", c.body["protocol"], r); err != nil {
		return err
	}
	if id := asDocument(c.body["protocol"]).id("mapping_id"); id != "" && c.dir.Mappings.Get(id) == nil {
		return invalid("Invalid mapping id: %s.", id)
	}
	return nil
}

func (c *call) saveProtocol(status int, provider identity.Provider, protocol identity.Protocol) error {
	before, in := protocol, asDocument(c.body["protocol"])
	takeText(in, "mapping_id", &protocol.Mapping)
	take(in, "remote_id_attribute", &protocol.RemoteIDAttribute)
	provider.Protocols = append(without(provider.Protocols, before), protocol)
	return cmp.Or(c.dir.IdentityProviders.Put(&provider), c.sendProtocol(status, &provider, protocol))
}

func deleteProtocol(c *call) error {
	provider, protocol, err := c.findProtocol(admin)
	if err != nil {
		return err
	}
	changed := *provider
	changed.Protocols = without(provider.Protocols, *protocol)
	through := func(id identity.FederatedID) bool {
		return id.IdentityProvider == provider.ID && id.Protocol == protocol.ID
	}
	return cmp.Or(c.dir.IdentityProviders.Put(&changed), c.dropFederatedIDs(through), c.done())
}
