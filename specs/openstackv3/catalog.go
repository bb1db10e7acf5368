package openstackv3

import (
	. "github.com/onsi/gomega"

	"github.com/keystone-conformance/keystone-conformance/fixtures"
	"github.com/keystone-conformance/keystone-conformance/specs/internal/check"
)

// noCatalog counts as offered when either the login or the validation honours it.
var noCatalog = &check.Feature{Name: "nocatalog", Absent: func(c *check.C) string {
	t := tokenWithoutCatalog(c)
	if t.At("token.catalog").Exists() && validationWithoutCatalog(c, t.id).At("token.catalog").Exists() {
		return "the server ignores ?nocatalog"
	}
	return ""
}}

func tokenWithoutCatalog(c *check.C) token {
	accountToken(c)
	return expectIssued(c.SendCachedLogin(loginRequest(accountLogin(c)).RawQuery("nocatalog"), expiryIn))
}

func validationWithoutCatalog(c *check.C, id check.Token) *check.Reply {
	return validate.assumingItWorks(c.Send(validate.request(validatorToken(c), id).RawQuery("nocatalog")))
}

func describeCatalog(s *check.Suite) {
	s.Describe("the catalog of a token", func() {
		rule := s.Must("openstack-v3.catalog.project", "A project token has a catalog.", authenticateSection, check.AccountProject)
		rule.Specify(func(c *check.C) {
			expectCommonEndpoints(c, accountToken(c).Reply, "token.catalog")
		})

		rule = s.Must("openstack-v3.catalog.domain", "A domain token has a catalog.", authenticateSection, check.World)
		rule.Specify(func(c *check.C) {
			givenCatalog(c, cachedToken(c, domainLogin(c)))
		})

		rule = s.Must("openstack-v3.catalog.interfaces",
			"The catalog has an endpoint for each interface of a service, with the project's id filled in.", keystone22, check.World)
		rule.Specify(func(c *check.C) {
			t, compute := accountToken(c), c.Service(check.ComputeService)
			c.Assuming(func(c *check.C) { givenCatalog(c, t) })
			template := check.WorldEntry(c, compute.Endpoints, "enabled compute endpoint", func(e fixtures.Endpoint) bool {
				return !e.Disabled && e.InternalURL != ""
			})
			t.Expect("the endpoints of "+compute.Type, listedEndpoints(t.Reply, "token.catalog", compute)).
				To(ContainElements(templateEndpoints(c, compute, template, c.AccountProject().ID)))
		})

		rule = s.Must("openstack-v3.catalog.disabled-endpoint", "A disabled endpoint is left out of the catalog.", keystone22, check.World)
		for _, scope := range projectAndDomain {
			rule.It(scope.name, func(c *check.C) {
				t, dns := cachedToken(c, scope.login(c)), c.Service(check.DNSService)
				givenCatalog(c, t)
				t.Expect("the endpoints of "+dns.Type, listedEndpoints(t.Reply, "token.catalog", dns)).To(ConsistOf(enabledDNSEndpoints(c)))
			})
		}

		rule = s.Should("openstack-v3.catalog.region-and-region-id",
			"An endpoint gives its region as both region and region_id.", document.Section("1.1 Authenticate, example 11"), check.AccountProject)
		rule.Specify(func(c *check.C) {
			t := accountToken(c)
			givenCatalog(c, t)
			for _, service := range t.All("token.catalog") {
				for _, endpoint := range service.All("endpoints") {
					t.Expect("region of endpoint "+endpoint.At("id").Text(), endpoint.At("region").Text()).
						To(Equal(endpoint.At("region_id").Text()))
				}
			}
		})

		rule = s.May(noCatalog, "openstack-v3.catalog.nocatalog",
			"With ?nocatalog, a login or a validation leaves out the catalog and nothing else.", keystone22, check.AccountProject)
		rule.It("login", func(c *check.C) {
			t := tokenWithoutCatalog(c)
			t.expectUser(c.Account()).expectProject(c.AccountProject()).ExpectAbsent("token.catalog")
			usual := withoutVendorKeys(accountToken(c).At("token.roles"))
			t.Expect("token.roles", withoutVendorKeys(t.At("token.roles")).String()).To(Equal(usual.String()))
			// A validation may show the body that was issued, as Kilo's does.
			if validation := expectValid(c, t.id); validation.At("token.catalog").Exists() {
				expectCatalog(c, validation, "token.catalog")
			}
		})
		rule.It("validation", func(c *check.C) {
			t := accountToken(c)
			reply := validate.expectDone(validationWithoutCatalog(c, t.id))
			reply.ExpectAbsent("token.catalog")
			expectSameToken(reply, t, "catalog")
		})
	})
}
