package hpv2

import (
	"cmp"
	"slices"
	"strings"

	"github.com/keystone-conformance/keystone-conformance/fixtures"
	"github.com/keystone-conformance/keystone-conformance/test/verification/mutation"
	"github.com/keystone-conformance/keystone-conformance/test/verification/tree"
)

var urlFields = []string{"publicURL", "internalURL", "adminURL"}

// onEndpoints edits each endpoint of a response's catalog.
func onEndpoints(edit func(service, endpoint *tree.Node, tenant string)) mutation.Bug {
	return mutation.OnSuccess(func(r *mutation.Response) {
		services, endpoints := "access.serviceCatalog.*", "endpoints.*"
		if r.IsXML() {
			services, endpoints = "access.serviceCatalog.service", "endpoint"
		}
		for _, service := range r.Select(services) {
			for _, endpoint := range service.Select(endpoints) {
				edit(service, endpoint, r.Get(tenantIDPath))
			}
		}
	})
}

func replaceIn(endpoint *tree.Node, old, replacement string, fields ...string) {
	for _, field := range fields {
		if endpoint.Has(field) && old != "" {
			endpoint.Set(field, strings.ReplaceAll(endpoint.Get(field), old, replacement))
		}
	}
}

// copyCatalog gives a response the catalog that the token's user has for a tenant.
func copyCatalog(call *mutation.Call, r *mutation.Response, tenant string) {
	other := logIn(call, userByID(r.Get("access.user.id")), tenant)
	r.Delete("access.serviceCatalog")
	r.Select("access")[0].Append(other.Select("access.serviceCatalog")[0])
}

func catalogOf(tenant fixtures.ID) mutation.Bug {
	return onToken(func(call *mutation.Call, r *mutation.Response, _ string) { copyCatalog(call, r, string(tenant)) })
}

// alsoListing adds the templates that match to their services in the catalog.
func alsoListing(matches func(fixtures.Endpoint) bool) mutation.Bug {
	return onEndpoints(func(service, endpoint *tree.Node, _ string) {
		known := mutation.Find(mutation.World.Services, func(s fixtures.Service) bool { return s.Type == service.Get("type") && s.Name == service.Get("name") })
		if template := mutation.Find(known.Endpoints, matches); template.ID != "" {
			cmp.Or(append(service.Select("endpoints"), service)...).Append(endpoint)
			endpoint.Set("region", template.Region)
			endpoint.Set("publicURL", template.PublicURL)
		}
	})
}

func addCatalogMutants(m *mutation.Mutants) {
	issuers := pairs(slices.Concat(credentials, []mutation.Condition{rescoping}), formats)
	inactive := alsoListing(func(e fixtures.Endpoint) bool { return e.Disabled })

	m.Add("hp-v2.catalog.present", "sends no catalog", mutation.Drops("access.serviceCatalog")).OncePer(formats...)
	m.Add("hp-v2.catalog.unscoped", "lists an inactive template", inactive).OncePer(issuers...)
	m.Add("hp-v2.catalog.unscoped", "lists a tenant's endpoints", catalogOf(mutation.World.Projects[0].ID))
	m.Add("hp-v2.catalog.unscoped", "sends no catalog", mutation.Drops("access.serviceCatalog"))
	m.Add("hp-v2.catalog.scoped", "lists an inactive template", inactive).OncePer(issuers...)
	m.Add("hp-v2.catalog.scoped", "lists another tenant's template", alsoListing(func(e fixtures.Endpoint) bool {
		return len(e.Projects) > 0 && !slices.Contains(e.Projects, mutation.World.Projects[0].ID)
	}))
	m.Add("hp-v2.catalog.scoped", "lists only the global endpoints", catalogOf(""))
	m.Add("hp-v2.catalog.scoped", "keeps the first tenant's catalog", catalogOf(mutation.World.Projects[0].ID))
	m.Add("hp-v2.catalog.scoped", "lists one endpoint per service", mutation.Drops("access.serviceCatalog.*.endpoints.1"))

	for _, field := range urlFields {
		m.Add("hp-v2.catalog.tenant-id", "leaves the placeholder in "+field, onEndpoints(func(_, endpoint *tree.Node, tenant string) {
			replaceIn(endpoint, tenant, fixtures.TenantIDPlaceholder, field)
		})).OncePer(issuers...)
		m.Add("hp-v2.catalog.swift-hash", "puts the tenant's id in "+field, onEndpoints(func(_, endpoint *tree.Node, tenant string) {
			replaceIn(endpoint, hashOf(tenant), tenant, field)
		})).OncePer(issuers...)
	}
	m.Add("hp-v2.catalog.tenant-id", "uses the account hash although there is none", hashWhere("name", "Object Storage"))
	m.Add("hp-v2.catalog.hash-only-for-swift", "knows Swift by its type alone", hashWhere("type", "object-store")).OncePer(issuers...)
	m.Add("hp-v2.catalog.hash-only-for-swift", "knows Swift by its name alone", hashWhere("name", "Object Storage")).OncePer(issuers...)

	m.Add("hp-v2.catalog.version", "leaves out the list of versions", dropFromEndpoints("list", "versionList", "version.list")).OncePer(issuers...)
	m.Add("hp-v2.catalog.endpoint-tenant", "leaves out tenantId", dropFromEndpoints("tenantId")).OncePer(issuers...)
}

func hashWhere(field, value string) mutation.Bug {
	return onEndpoints(func(service, endpoint *tree.Node, tenant string) {
		if service.Get(field) == value {
			replaceIn(endpoint, tenant, hashOf(tenant), urlFields...)
		}
	})
}

func dropFromEndpoints(paths ...string) mutation.Bug {
	return onEndpoints(func(_, endpoint *tree.Node, _ string) { endpoint.Delete(paths...) })
}
