package admin

import "github.com/keystone-conformance/keystone-conformance/fakeserver/internal/identity"

var urlText = text(0, 225).matching(`^[a-zA-Z0-9+.-]+:.+`, "must be a URL")

var serviceProviders = &resource[identity.ServiceProvider]{
	name: "service_provider", path: federationRoot + "/service_providers", chosenID: true,
	table: func(dir *identity.Directory) table[identity.ServiceProvider] { return &dir.ServiceProviders },
	schema: schema{closed: true, required: []string{"auth_url", "sp_url"}, fields: fields{
		"auth_url": urlText, "sp_url": urlText, "description": anyText.orNull(), "enabled": boolean, "relay_state_prefix": anyText,
	}},

	mayList: auditor,
	mayRead: auditor,
	filters: []string{"id", "enabled"},

	show: func(_ *call, p *identity.ServiceProvider) document {
		return document{
			"id": p.ID, "auth_url": p.AuthURL, "sp_url": p.SPURL, "description": p.Description, "enabled": !p.Disabled,
			"relay_state_prefix": p.RelayStatePrefix,
		}
	},
	build: func(_ *call, id identity.ID, _ document) (*identity.ServiceProvider, error) {
		return &identity.ServiceProvider{ID: id, Disabled: true, RelayStatePrefix: identity.DefaultRelayStatePrefix}, nil
	},
	change: func(_ *call, p *identity.ServiceProvider, in document) error {
		take(in, "auth_url", &p.AuthURL)
		take(in, "sp_url", &p.SPURL)
		take(in, "relay_state_prefix", &p.RelayStatePrefix)
		takeNullableDescription(in, &p.Description)
		takeEnabled(in, &p.Disabled)
		return nil
	},
}
