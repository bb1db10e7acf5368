package openstackv2

import (
	"slices"

	. "github.com/onsi/gomega"

	"github.com/keystone-conformance/keystone-conformance/fixtures"
	"github.com/keystone-conformance/keystone-conformance/reports"
	"github.com/keystone-conformance/keystone-conformance/specs/internal/check"
	"github.com/keystone-conformance/keystone-conformance/specs/internal/raw"
	v2 "github.com/keystone-conformance/keystone-conformance/specs/internal/v2"
)

func describeCatalog(s *check.Suite) {
	s.Describe("the service catalog", func() {
		rule := s.Must("openstack-v2.catalog.present",
			"A scoped token comes with the URLs of other services.", authenticateSection, check.Password, check.AccountProject)
		for _, f := range v2.BothFormats {
			rule.It(f.String(), func(c *check.C) {
				t := logInWith(c, f, scopedLogin(c))
				t.Expect("the catalog's endpoints", raw.Texts(endpointNodes(t.Catalog()), "publicURL")).NotTo(BeEmpty())
			})
		}

		rule = s.Must("openstack-v2.catalog.endpoints",
			"An endpoint stands under its service's type, with the tenant's id filled into its URLs, and no wrong name, region or version.",
			replyExamples+", and "+kilo, check.World)
		for _, f := range v2.BothFormats {
			rule.It("scoped, by password in "+f.String(), func(c *check.C) {
				t := logInWith(c, f, scopedLogin(c))
				expectEndpoints(c, t.Reply, t.Catalog)
			})
		}

		rule = s.Should("openstack-v2.catalog.details",
			"An endpoint has the region, the admin URL and the service's name that it was given, by which clients choose it.", kilo, check.World)
		for _, method := range scopedLoginMethods {
			rule.It(method.name, func(c *check.C) {
				t := method.logIn(c, c.AccountProject())
				expectEndpointDetails(c, t.Reply, t.Catalog)
			})
		}
		rule.It("in validation", func(c *check.C) {
			expectWorks(c, validate)
			t := validatedToken(c, scopedToken(c))
			expectEndpointDetails(c, t.Reply, t.Catalog)
		})
		rule.It("in the endpoint list", func(c *check.C) {
			c.NeedFeature(tokenEndpoints)
			reply := check.Given(c, endpointListRule, func() *check.Reply { return listEndpoints.expectSuccess(c, adminToken(c), scopedToken(c)) })
			expectEndpointDetails(c, reply, listedEndpoints(reply))
		})

		rule = s.Should("openstack-v2.catalog.disabled-endpoint",
			"A disabled endpoint is left out of the catalog.", kilo, check.World)
		for _, f := range v2.BothFormats {
			rule.It(f.String(), func(c *check.C) {
				t := logInWith(c, f, scopedLogin(c))
				listed := raw.Texts(endpointNodes(t.Catalog()), "publicURL")
				for _, e := range c.Service(check.DNSService).Endpoints {
					if e.Disabled {
						t.Expect("the catalog's URLs", listed).NotTo(ContainElement(c.EndpointURL(e.PublicURL, c.AccountProject().ID)))
					}
				}
			})
		}
	})
}

func endpointNodes(entries []v2.CatalogEntry) (nodes []raw.Node) {
	for _, entry := range entries {
		nodes = append(nodes, entry.Endpoint)
	}
	return nodes
}

// endpointField is a value that a listed endpoint has, beside the one that the world gives it.
type endpointField struct {
	name, listed, wanted string
	// level says how much it matters that the value is there. One that is there must be right.
	level reports.Level
}

// endpointFields compares the endpoints that the account's tenant gets from two services with those listed. An
// endpoint that is not listed has only its missing publicURL.
func endpointFields(c *check.C, listed []v2.CatalogEntry) (fields []endpointField) {
	tenant := c.AccountProject().ID
	for _, service := range []fixtures.Service{c.Service(check.ComputeService), c.Service(check.DNSService)} {
		for _, e := range service.Endpoints {
			if e.Disabled || len(e.Projects) > 0 && !slices.Contains(e.Projects, fixtures.ID(tenant)) {
				continue
			}
			url := c.EndpointURL(e.PublicURL, tenant)
			at := slices.IndexFunc(listed, func(entry v2.CatalogEntry) bool {
				return entry.Service.At("type").Text() == service.Type && entry.Endpoint.At("publicURL").Text() == url
			})
			if at < 0 {
				fields = append(fields, endpointField{name: "publicURL of an endpoint of " + service.Type, wanted: url, level: reports.Must})
				continue
			}
			text := func(path string) string { return listed[at].Endpoint.At(path).Text() }
			add := func(level reports.Level, name, listed, wanted string) {
				fields = append(fields, endpointField{name: name + " of " + url, listed: listed, wanted: wanted, level: level})
			}
			add(reports.Must, "internalURL", text("internalURL"), c.EndpointURL(e.InternalURL, tenant))
			add(reports.Should, "adminURL", text("adminURL"), c.EndpointURL(e.AdminURL, tenant))
			add(reports.Should, "region", text("region"), e.Region)
			add(reports.Should, "service's name", listed[at].Service.At("name").Text(), service.Name)
			add(reports.May, "tenantId", text("tenantId"), tenant)
		}
	}
	return append(fields, versionFields(c, listed)...)
}

// versionFields compares the versions of the listed endpoints, in whichever service, with those of the world.
func versionFields(c *check.C, listed []v2.CatalogEntry) (fields []endpointField) {
	tenant := c.AccountProject().ID
	for _, service := range c.World().Services {
		for _, e := range service.Endpoints {
			url := c.EndpointURL(e.PublicURL, tenant)
			at := slices.IndexFunc(listed, func(entry v2.CatalogEntry) bool { return entry.Endpoint.At("publicURL").Text() == url })
			if at < 0 || e.Version.ID == "" {
				continue
			}
			add := func(inJSON, inXML, wanted string) {
				text := listed[at].Endpoint.At(inJSON).Text() + listed[at].Endpoint.At(inXML).Text()
				fields = append(fields, endpointField{name: inJSON + " of " + url, listed: text, wanted: wanted, level: reports.May})
			}
			add("versionId", "version.id", e.Version.ID)
			add("versionInfo", "version.info", c.EndpointURL(e.Version.Info, tenant))
			add("versionList", "version.list", c.EndpointURL(e.Version.List, tenant))
		}
	}
	return fields
}

// expectEndpoints asserts that the endpoints of the account's tenant are among those listed, with no wrong value.
// It reads the list anew for each assertion, so that a flaw in the list's shape explains a failure.
func expectEndpoints(c *check.C, reply *check.Reply, list func() []v2.CatalogEntry) {
	for _, field := range endpointFields(c, list()) {
		if field.listed != field.wanted && (field.listed != "" || field.level == reports.Must) {
			reply.JudgedBy(catalogRule, func() {
				list()
				reply.Expect("the "+field.name, field.listed).To(Equal(field.wanted))
			})
		}
	}
}

// expectEndpointDetails asserts that no endpoint lacks a value that it should have.
func expectEndpointDetails(c *check.C, reply *check.Reply, list func() []v2.CatalogEntry) {
	var missing []string
	for _, field := range endpointFields(c, list()) {
		if field.level == reports.Should && field.listed == "" && field.wanted != "" {
			missing = append(missing, "the "+field.name)
		}
	}
	reply.Expect("what the endpoints lack", missing).To(BeEmpty())
}
