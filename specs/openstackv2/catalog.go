package openstackv2

import (
	"cmp"
	"slices"

	. "github.com/onsi/gomega"

	"github.com/keystone-conformance/keystone-conformance/fixtures"
	"github.com/keystone-conformance/keystone-conformance/specs/internal/check"
	v2 "github.com/keystone-conformance/keystone-conformance/specs/internal/v2"
)

func describeCatalog(s *check.Suite) {
	s.Describe("the service catalog", func() {
		rule := s.Must("openstack-v2.catalog.present",
			"A scoped token comes with the URLs of other services.", authenticateSection, check.Password, check.AccountProject)
		for _, f := range v2.BothFormats {
			rule.It(f.String(), func(c *check.C) {
				t := logInWith(c, f, scopedLogin(c))
				t.Expect("the catalog's endpoints", t.Endpoints()).NotTo(BeEmpty())
			})
		}

		rule = s.Must("openstack-v2.catalog.endpoints",
			"An endpoint stands under its service's type, with the tenant's id filled into its URLs, and no wrong name or region.",
			replyExamples+", and "+kilo, check.World)
		for _, method := range scopedLoginMethods {
			rule.It("scoped, "+method.name, func(c *check.C) {
				t := method.logIn(c, c.AccountProject())
				expectEndpoints(c, t.Reply, t.Endpoints())
			})
		}

		rule = s.Must("openstack-v2.catalog.disabled-endpoint",
			"A disabled endpoint is left out of the catalog.", kilo, check.World)
		for _, f := range v2.BothFormats {
			rule.It(f.String(), func(c *check.C) {
				t, dns := logInWith(c, f, scopedLogin(c)), c.Service(check.DNSService)
				wanted := wantedLocations(c, dns)
				t.Expect("the endpoints of "+dns.Type, listedLocations(t.Endpoints(), dns, wanted)).To(ConsistOf(wanted))
			})
		}
	})
}

// location is what every v2.0 server says of an endpoint.
type location struct{ Service, Region, PublicURL, InternalURL, AdminURL string }

// expectEndpoints asserts that the endpoints of the account's tenant are among those listed.
func expectEndpoints(c *check.C, reply *check.Reply, listed []v2.Endpoint) {
	for _, service := range []fixtures.Service{c.Service(check.ComputeService), c.Service(check.DNSService)} {
		wanted := wantedLocations(c, service)
		reply.Expect("the endpoints of "+service.Type, listedLocations(listed, service, wanted)).To(ContainElements(wanted))
	}
	for _, e := range listed {
		if e.TenantID != "" && e.Type == c.Service(check.ComputeService).Type {
			reply.Expect("the tenantId of "+e.PublicURL, e.TenantID).To(Equal(c.AccountProject().ID))
		}
	}
}

// listedLocations picks out the endpoints of a service. A missing name or region counts as the right one, since a
// server may leave them out.
func listedLocations(listed []v2.Endpoint, service fixtures.Service, wanted []location) []location {
	var found []location
	for _, e := range listed {
		if e.Type != service.Type {
			continue
		}
		var right location
		if at := slices.IndexFunc(wanted, func(l location) bool { return l.PublicURL == e.PublicURL }); at >= 0 {
			right = wanted[at]
		}
		found = append(found, location{
			Service: cmp.Or(e.Name, service.Name), Region: cmp.Or(e.Region, right.Region),
			PublicURL: e.PublicURL, InternalURL: e.InternalURL, AdminURL: e.AdminURL,
		})
	}
	return found
}

// wantedLocations are those of a service that the account's tenant gets, whether or not the server filters by tenant.
func wantedLocations(c *check.C, service fixtures.Service) []location {
	tenant := c.AccountProject().ID
	var wanted []location
	for _, e := range service.Endpoints {
		if !e.Disabled && (len(e.Projects) == 0 || slices.Contains(e.Projects, fixtures.ID(tenant))) {
			wanted = append(wanted, location{
				Service: service.Name, Region: e.Region, PublicURL: c.EndpointURL(e.PublicURL, tenant),
				InternalURL: c.EndpointURL(e.InternalURL, tenant), AdminURL: c.EndpointURL(e.AdminURL, tenant),
			})
		}
	}
	return wanted
}
