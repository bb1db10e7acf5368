package openstackv2

import (
	"cmp"
	"slices"

	. "github.com/onsi/gomega"

	"github.com/keystone-conformance/keystone-conformance/fixtures"
	"github.com/keystone-conformance/keystone-conformance/specs/internal/check"
	v2 "github.com/keystone-conformance/keystone-conformance/specs/internal/v2"
)

func catalogRules(s *check.Suite) {
	check.Each(s.Must("openstack-v2.catalog.present",
		"A scoped token comes with the URLs of other services.", authenticateSection, check.Password, check.AccountProject),
		v2.BothFormats, func(c *check.C, f v2.Formats) {
			t := logInWith(c, f, atHome(c))
			t.Expect("the catalog's endpoints", t.Endpoints()).NotTo(BeEmpty())
		})

	check.Each(s.Must("openstack-v2.catalog.endpoints",
		"An endpoint stands under its service's type, with the tenant's id filled into its URLs, and no wrong name or region.",
		replyExamples+", and "+kilo, check.World),
		scopedOrigins, func(c *check.C, from origin) {
			t := from.Value(c)
			expectEndpoints(c, t.Reply, t.Endpoints())
		})

	check.Each(s.Must("openstack-v2.catalog.disabled-endpoint",
		"A disabled endpoint is left out of the catalog.", kilo, check.World),
		v2.BothFormats, func(c *check.C, f v2.Formats) {
			t, dns := logInWith(c, f, atHome(c)), c.Service(check.DNSService)
			wanted := homeEndpoints(c, dns)
			expectLocations(t.Reply, t.Endpoints(), dns, wanted).To(ConsistOf(wanted))
		})
}

// location is what every v2.0 server says of an endpoint.
type location struct{ Service, Region, PublicURL, InternalURL, AdminURL string }

func expectEndpoints(c *check.C, reply *check.Reply, listed []v2.Endpoint) {
	for _, service := range []fixtures.Service{c.Service(check.ComputeService), c.Service(check.DNSService)} {
		wanted := homeEndpoints(c, service)
		expectLocations(reply, listed, service, wanted).To(ContainElements(wanted))
	}
	for _, e := range listed {
		if e.TenantID != "" && e.Type == c.Service(check.ComputeService).Type {
			reply.Expect("the tenantId of "+e.PublicURL, e.TenantID).To(Equal(c.AccountProject().ID))
		}
	}
}

// expectLocations asserts on the listed endpoints of a service.
func expectLocations(reply *check.Reply, listed []v2.Endpoint, service fixtures.Service, wanted []location) check.Assertion {
	var found []location
	for _, e := range listed {
		if e.Type == service.Type {
			found = append(found, location{cmp.Or(e.Name, service.Name), regionOf(e, wanted), e.PublicURL, e.InternalURL, e.AdminURL})
		}
	}
	return reply.Expect("the endpoints of "+service.Type, found)
}

// regionOf takes a missing region for the right one. A server may leave it out, as it may a service's name.
func regionOf(listed v2.Endpoint, wanted []location) string {
	at := slices.IndexFunc(wanted, func(l location) bool { return l.PublicURL == listed.PublicURL })
	if listed.Region == "" && at >= 0 {
		return wanted[at].Region
	}
	return listed.Region
}

// homeEndpoints are those of a service that the account's tenant gets, whether or not the server filters by tenant.
func homeEndpoints(c *check.C, service fixtures.Service) []location {
	fill := func(template string) string { return c.EndpointURL(template, c.AccountProject().ID) }
	var want []location
	for _, e := range service.Endpoints {
		if !e.Disabled && (len(e.Projects) == 0 || slices.Contains(e.Projects, fixtures.ID(c.AccountProject().ID))) {
			want = append(want, location{service.Name, e.Region, fill(e.PublicURL), fill(e.InternalURL), fill(e.AdminURL)})
		}
	}
	return want
}
