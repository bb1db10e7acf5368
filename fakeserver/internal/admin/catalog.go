package admin

import (
	"cmp"
	"net/http"
	"strings"

	"github.com/keystone-conformance/keystone-conformance/fakeserver/internal/identity"
	"github.com/keystone-conformance/keystone-conformance/fixtures"
)

var services = &resource[identity.Service]{
	name: "service", path: "/services",
	table:  func(dir *identity.Directory) table[identity.Service] { return &dir.Services },
	extra:  func(s *identity.Service) *identity.Attributes { return &s.Extra },
	schema: schema{required: []string{"type"}, fields: fields{"type": text(1, 255), "name": nameText, "enabled": boolean}},

	mayList: auditor,
	mayRead: auditor,
	filters: []string{"type", "name"},

	show: func(_ *call, s *identity.Service) document {
		return document{"id": s.ID, "type": s.Type, "name": s.Name, "enabled": !s.Disabled}
	},
	build: func(_ *call, id identity.ID, _ document) (*identity.Service, error) {
		return &identity.Service{ID: id}, nil
	},
	change: func(_ *call, s *identity.Service, in document) error {
		take(in, "type", &s.Type)
		take(in, "name", &s.Name)
		takeEnabled(in, &s.Disabled)
		return nil
	},
	release: func(c *call, s *identity.Service) error {
		return endpoints.removeAll(c, func(e *identity.Endpoint) bool { return e.Service == s.ID })
	},
}

var endpointURL = text(0, 225).
	matching(`^[a-zA-Z0-9+.-]+:.+`, "must be a URL").
	matching(`^([^%$]|%%|\$($|[^(%$])|[%$]\((project_id|tenant_id|user_id)\)s)*$`,
		"may hold only the substitutions $(project_id)s, $(tenant_id)s and $(user_id)s")

var endpoints = &resource[identity.Endpoint]{
	name: "endpoint", path: "/endpoints",
	table: func(dir *identity.Directory) table[identity.Endpoint] { return &dir.Endpoints },
	extra: func(e *identity.Endpoint) *identity.Attributes { return &e.Extra },
	schema: schema{required: []string{"interface", "service_id", "url"}, fields: fields{
		"interface":  oneOf(string(identity.Public), string(identity.Internal), string(identity.Admin)),
		"service_id": anyText, "url": endpointURL, "region_id": anyText, "region": text(1, 255), "enabled": boolean,
	}},

	mayList:        auditor,
	mayRead:        auditor,
	revealsMissing: []string{http.MethodGet, http.MethodHead, http.MethodPatch, http.MethodDelete},
	filters:        []string{"interface", "service_id", "region_id"},

	show: func(c *call, e *identity.Endpoint) document {
		// A world's placeholders are shown as Keystone would hold them.
		address := strings.ReplaceAll(e.URL, fixtures.BaseURLPlaceholder, c.BaseURL())
		address = strings.ReplaceAll(address, fixtures.TenantIDPlaceholder, "$(project_id)s")
		return document{
			"id": e.ID, "interface": string(e.Interface), "service_id": e.Service, "url": address,
			"region_id": orNull(e.Region), "region": orNull(e.Region), "enabled": !e.Disabled,
		}
	},
	build: func(_ *call, id identity.ID, _ document) (*identity.Endpoint, error) {
		return &identity.Endpoint{ID: id}, nil
	},
	change: changeEndpoint,
}

func changeEndpoint(c *call, e *identity.Endpoint, in document) error {
	// "region" is the older spelling, and creates the region that it names.
	if region := in.id("region"); region != "" && !in.has("region_id") {
		in["region_id"] = string(region)
		if err := c.dir.Regions.Put(cmp.Or(c.dir.Regions.Get(region), &identity.Region{ID: region})); err != nil {
			return err
		}
	}
	delete(in, "region")
	if in.has("region_id") && c.dir.Regions.Get(in.id("region_id")) == nil {
		return invalid("Expecting to find an existing region in endpoint region_id.")
	}
	takeText(in, "region_id", &e.Region)
	takeText(in, "service_id", &e.Service)
	takeText(in, "interface", &e.Interface)
	take(in, "url", &e.URL)
	takeEnabled(in, &e.Disabled)
	if c.dir.Services.Get(e.Service) == nil {
		return invalid("Expecting to find an existing service in endpoint service_id.")
	}
	return nil
}
