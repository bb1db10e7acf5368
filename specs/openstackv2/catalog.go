package openstackv2

import (
	"slices"

	. "github.com/onsi/gomega"

	"github.com/keystone-conformance/keystone-conformance/fixtures"
	"github.com/keystone-conformance/keystone-conformance/specs/internal/check"
	v2 "github.com/keystone-conformance/keystone-conformance/specs/internal/v2"
)

func catalogRules(b *check.Book) {
	check.Each(b.Must("openstack-v2.catalog.present",
		"A scoped token comes with the URLs of other services.", authenticateSection, check.Password, check.Home),
		v2.BothFormats, func(c *check.C, f v2.Formats) {
			t := logInWith(c, f, atHome(c))
			t.Expect("the catalog's endpoints", t.Endpoints()).NotTo(BeEmpty())
		})

	check.Each(b.Must("openstack-v2.catalog.endpoints",
		"An endpoint stands under its service's name and type, with its region, and its URLs with the tenant's id filled in.",
		replyExamples, check.World),
		v2.BothFormats, func(c *check.C, f v2.Formats) {
			t := logInWith(c, f, atHome(c))
			expectEndpoints(c, t.Reply, t.Endpoints())
		})

	check.Each(b.Must("openstack-v2.catalog.disabled-endpoint",
		"A disabled endpoint is left out of the catalog.", kilo, check.World),
		v2.BothFormats, func(c *check.C, f v2.Formats) {
			t, dns := logInWith(c, f, atHome(c)), c.Service(check.DNSService)
			t.Expect("the endpoints of "+dns.Type, locations(t.Endpoints(), dns)).To(ConsistOf(homeEndpoints(c, dns)))
		})
}

// location is what every v2.0 server says of an endpoint.
type location struct{ Service, Region, PublicURL, InternalURL, AdminURL string }

func expectEndpoints(c *check.C, reply *check.Reply, listed []v2.Endpoint) {
	for _, service := range []fixtures.Service{c.Service(check.ComputeService), c.Service(check.DNSService)} {
		reply.Expect("the endpoints of "+service.Type, locations(listed, service)).To(ContainElements(homeEndpoints(c, service)))
	}
}

func locations(endpoints []v2.Endpoint, service fixtures.Service) []location {
	var found []location
	for _, e := range endpoints {
		if e.Type == service.Type {
			found = append(found, location{e.Name, e.Region, e.PublicURL, e.InternalURL, e.AdminURL})
		}
	}
	return found
}

// homeEndpoints are those of a service that the account's tenant gets, whether or not the server filters by tenant.
func homeEndpoints(c *check.C, service fixtures.Service) []location {
	fill := func(template string) string { return c.EndpointURL(template, c.Home().ID) }
	var want []location
	for _, e := range service.Endpoints {
		if !e.Disabled && (len(e.Projects) == 0 || slices.Contains(e.Projects, fixtures.ID(c.Home().ID))) {
			want = append(want, location{service.Name, e.Region, fill(e.PublicURL), fill(e.InternalURL), fill(e.AdminURL)})
		}
	}
	return want
}
