package openstackv3

import (
	"cmp"
	"strings"

	. "github.com/onsi/gomega"

	"github.com/keystone-conformance/keystone-conformance/fixtures"
	"github.com/keystone-conformance/keystone-conformance/specs/internal/check"
	"github.com/keystone-conformance/keystone-conformance/specs/internal/raw"
)

// expectCatalog is expectCommonEndpoints for a requirement that is not about the catalog.
func expectCatalog(c *check.C, reply *check.Reply, path string) {
	reply.JudgedBy(catalogRule, func() { expectCommonEndpoints(c, reply, path) })
}

// givenCatalog is expectCommonEndpoints for a requirement that cannot go on without them.
func givenCatalog(c *check.C, t token) {
	c.Given(catalogRule, func() { expectCommonEndpoints(c, t.Reply, "token.catalog") })
}

// expectCommonEndpoints asserts that there is a catalog, and that it has what the world puts in every one. The catalog
// of a server whose world is unknown may be empty, and so absent.
func expectCommonEndpoints(c *check.C, reply *check.Reply, path string) {
	if !c.Has(check.World) {
		if len(reply.All(path)) == 0 {
			c.Skip("the account's catalog is empty, which may be right: use --provision or --fixtures")
		}
		return
	}
	dns := c.Service(check.DNSService)
	reply.Expect("the endpoints of "+dns.Type+" in "+path, listedEndpoints(reply, path, dns)).To(ContainElements(enabledDNSEndpoints(c)))
}

func enabledDNSEndpoints(c *check.C) []string {
	var endpoints []string
	dns := c.Service(check.DNSService)
	for _, template := range dns.Endpoints {
		if !template.Disabled {
			endpoints = append(endpoints, templateEndpoints(c, dns, template, "")...)
		}
	}
	return endpoints
}

// templateEndpoints returns the endpoints that a template of the world stands for, each as endpointText.
func templateEndpoints(c *check.C, service fixtures.Service, template fixtures.Endpoint, projectID string) []string {
	var endpoints []string
	for _, at := range []struct{ kind, url string }{
		{kind: "public", url: template.PublicURL},
		{kind: "internal", url: template.InternalURL},
		{kind: "admin", url: template.AdminURL},
	} {
		if at.url != "" {
			endpoints = append(endpoints, endpointText(service.Name, at.kind, template.Region, c.EndpointURL(at.url, projectID)))
		}
	}
	return endpoints
}

// listedEndpoints returns a service's endpoints in the catalog at path, each as endpointText. A service need not show
// a name, nor an endpoint a region.
func listedEndpoints(reply *check.Reply, path string, service fixtures.Service) []string {
	var endpoints []string
	for _, entry := range reply.All(path) {
		if entry.At("type").Text() != service.Type {
			continue
		}
		for _, endpoint := range entry.All("endpoints") {
			name := cmp.Or(entry.At("name").Text(), service.Name)
			url := endpoint.At("url").Text()
			region := cmp.Or(regionOf(endpoint), regionByURL(service, url))
			endpoints = append(endpoints, endpointText(name, endpoint.At("interface").Text(), region, url))
		}
	}
	return endpoints
}

func regionByURL(service fixtures.Service, url string) string {
	for _, template := range service.Endpoints {
		for _, pattern := range []string{template.PublicURL, template.InternalURL, template.AdminURL} {
			if start, _, _ := strings.Cut(pattern, "%"); start != "" && strings.HasPrefix(url, start) {
				return template.Region
			}
		}
	}
	return ""
}

// regionOf shows both region and region_id when they disagree.
func regionOf(endpoint raw.Node) string {
	region, id := endpoint.At("region").Text(), endpoint.At("region_id").Text()
	if region != "" && id != "" && region != id {
		return region + "/" + id
	}
	return cmp.Or(region, id)
}

func endpointText(service, kind, region, url string) string {
	return strings.Join([]string{strings.ToLower(service), kind, region, url}, " ")
}
