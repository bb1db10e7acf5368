package hp

import (
	"cmp"
	"slices"

	"github.com/keystone-conformance/keystone-conformance/fixtures"
	"github.com/keystone-conformance/keystone-conformance/specs/internal/check"
)

// Endpoint is an endpoint template as a catalog shows it, with its URLs filled in.
type Endpoint struct {
	fixtures.Endpoint
	Service fixtures.Service
}

// Catalog returns the world's endpoints that a token for the project lists. The zero project is an unscoped token.
// The identity service is left out, since a server may know itself by another address than the one we use.
func Catalog(c *check.C, project check.Project) []Endpoint {
	var catalog []Endpoint
	for _, endpoint := range Templates(c) {
		if endpoint.Disabled || !endpoint.Global && !slices.Contains(endpoint.Projects, fixtures.ID(project.ID)) {
			continue
		}
		tenant := project.ID
		if IsSwift(endpoint.Service) {
			tenant = cmp.Or(project.Entry.SwiftAccountHash, tenant)
		}
		for _, url := range []*string{&endpoint.PublicURL, &endpoint.InternalURL, &endpoint.AdminURL} {
			*url = c.EndpointURL(*url, tenant)
		}
		catalog = append(catalog, endpoint)
	}
	return catalog
}

// Templates returns the world's endpoint templates as they are written, apart from the identity service's.
func Templates(c *check.C) []Endpoint {
	var templates []Endpoint
	for _, service := range c.World().Services {
		for _, template := range service.Endpoints {
			if service.Type != "identity" {
				templates = append(templates, Endpoint{template, service})
			}
		}
	}
	return templates
}

// IsWorldRegion tells the endpoints that Catalog speaks for from those that the server has besides.
func IsWorldRegion(c *check.C, region string) bool {
	return slices.ContainsFunc(Templates(c), func(template Endpoint) bool { return template.Region == region })
}

// IsSwift reports whether the account hash stands in the service's URLs, which takes both the name and the type.
func IsSwift(service fixtures.Service) bool {
	return service.Name == "Object Storage" && service.Type == "object-store"
}
