package openstackv3

import (
	"cmp"
	"net/http"
	"strings"

	. "github.com/onsi/gomega"

	"github.com/keystone-conformance/keystone-conformance/fixtures"
	"github.com/keystone-conformance/keystone-conformance/specs/internal/check"
	"github.com/keystone-conformance/keystone-conformance/specs/internal/raw"
)

func catalogRules(s *check.Suite) {
	s.Must("openstack-v3.catalog.project",
		"A project token has a catalog.", authenticateSection, check.AccountProject).
		Specify(func(c *check.C) {
			expectCatalog(c, shared(c, asAccount(c)).Reply, "token.catalog")
		})

	s.Must("openstack-v3.catalog.domain",
		"A domain token has a catalog.", authenticateSection, check.World).
		Specify(func(c *check.C) {
			expectCatalog(c, shared(c, domainScope.Value(c)).Reply, "token.catalog")
		})

	s.Must("openstack-v3.catalog.interfaces",
		"The catalog has an endpoint for each interface of a service, with the project's id filled in.", keystone22, check.World).
		Specify(func(c *check.C) {
			t, compute := shared(c, asAccount(c)), c.Service(check.ComputeService)
			template := check.WorldEntry(c, compute.Endpoints, "enabled compute endpoint", func(e fixtures.Endpoint) bool {
				return !e.Disabled && e.InternalURL != ""
			})
			t.Expect("the endpoints of "+compute.Type, listed(t.Reply, "token.catalog", compute)).
				To(ContainElements(described(c, compute, template, c.AccountProject().ID)))
		})

	check.Each(s.Must("openstack-v3.catalog.disabled-endpoint",
		"A disabled endpoint is left out of the catalog.", keystone22, check.World),
		scopedLogins, func(c *check.C, s scope) {
			t, dns := shared(c, s.Value(c)), c.Service(check.DNSService)
			t.Expect("the endpoints of "+dns.Type, listed(t.Reply, "token.catalog", dns)).To(ConsistOf(enabledDNS(c)))
		})

	s.Should("openstack-v3.catalog.region-and-region-id",
		"An endpoint gives its region as both region and region_id.", document.Section("1.1 Authenticate, example 11"), check.AccountProject).
		Specify(func(c *check.C) {
			t := shared(c, asAccount(c))
			expectCatalog(c, t.Reply, "token.catalog")
			for _, service := range t.All("token.catalog") {
				for _, endpoint := range service.All("endpoints") {
					t.Expect("region of endpoint "+endpoint.At("id").Text(), endpoint.At("region").Text()).
						To(Equal(endpoint.At("region_id").Text()))
				}
			}
		})

	s.May(noCatalog, "openstack-v3.catalog.nocatalog",
		"With ?nocatalog, a login or a validation leaves out the catalog and nothing else.", keystone22, check.AccountProject).
		It("login", func(c *check.C) {
			t := withoutCatalog(c)
			t.expectUser(c.Account()).expectProject(c.AccountProject()).ExpectAbsent("token.catalog")
			usual := documented(shared(c, asAccount(c)).At("token.roles"))
			t.Expect("token.roles", documented(t.At("token.roles")).String()).To(Equal(usual.String()))
			expectCatalog(c, get.succeed(c, examiner(c), t.id), "token.catalog")
		}).
		It("validation", func(c *check.C) {
			t := shared(c, asAccount(c))
			reply := c.Send(get.request(examiner(c), t.id).RawQuery("nocatalog")).ExpectStatus(http.StatusOK)
			reply.ExpectAbsent("token.catalog")
			expectSameToken(reply, t, "catalog")
		})
}

func withoutCatalog(c *check.C) token {
	return issued(c.SendCached(post(asAccount(c)).RawQuery("nocatalog"), outlastsReuse))
}

// noCatalog counts as offered when either operation honours it.
var noCatalog = &check.Feature{Name: "nocatalog", Absent: func(c *check.C) string {
	t := withoutCatalog(c)
	if t.At("token.catalog").Exists() && c.Send(get.request(examiner(c), t.id).RawQuery("nocatalog")).At("token.catalog").Exists() {
		return "the server ignores ?nocatalog"
	}
	return ""
}}

// expectCatalog asserts that there is a catalog, and that it has what the world puts in every one. The catalog of
// a server whose world is unknown may be empty, and so absent.
func expectCatalog(c *check.C, reply *check.Reply, path string) {
	if !c.Has(check.World) {
		if len(reply.All(path)) == 0 {
			c.Skip("the account's catalog is empty, which may be right: use --provision or --fixtures")
		}
		return
	}
	dns := c.Service(check.DNSService)
	reply.Expect("the endpoints of "+dns.Type+" in "+path, listed(reply, path, dns)).To(ContainElements(enabledDNS(c)))
}

func enabledDNS(c *check.C) []string {
	var endpoints []string
	dns := c.Service(check.DNSService)
	for _, template := range dns.Endpoints {
		if !template.Disabled {
			endpoints = append(endpoints, described(c, dns, template, "")...)
		}
	}
	return endpoints
}

// described spells the endpoints that a template stands for, as listed does.
func described(c *check.C, service fixtures.Service, template fixtures.Endpoint, projectID string) []string {
	var endpoints []string
	for _, at := range check.Table(
		check.Named("public", template.PublicURL), check.Named("internal", template.InternalURL), check.Named("admin", template.AdminURL),
	) {
		if at.Value != "" {
			endpoints = append(endpoints, spellEndpoint(service.Name, at.Name, template.Region, c.EndpointURL(at.Value, projectID)))
		}
	}
	return endpoints
}

// listed spells a service's endpoints in the catalog at path. A service need not show a name, nor an endpoint a region.
func listed(reply *check.Reply, path string, service fixtures.Service) []string {
	var endpoints []string
	for _, entry := range reply.All(path) {
		if entry.At("type").Text() != service.Type {
			continue
		}
		for _, endpoint := range entry.All("endpoints") {
			name := cmp.Or(entry.At("name").Text(), service.Name)
			url := endpoint.At("url").Text()
			region := cmp.Or(regionOf(endpoint), regionByURL(service, url))
			endpoints = append(endpoints, spellEndpoint(name, endpoint.At("interface").Text(), region, url))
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

// regionOf shows both spellings when they disagree.
func regionOf(endpoint raw.Node) string {
	region, id := endpoint.At("region").Text(), endpoint.At("region_id").Text()
	if region != "" && id != "" && region != id {
		return region + "/" + id
	}
	return cmp.Or(region, id)
}

func spellEndpoint(service, kind, region, url string) string {
	return strings.Join([]string{strings.ToLower(service), kind, region, url}, " ")
}
