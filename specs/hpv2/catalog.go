package hpv2

import (
	"cmp"
	"fmt"

	. "github.com/onsi/gomega"

	"github.com/keystone-conformance/keystone-conformance/fixtures"
	"github.com/keystone-conformance/keystone-conformance/specs/internal/check"
	"github.com/keystone-conformance/keystone-conformance/specs/internal/hp"
	v2 "github.com/keystone-conformance/keystone-conformance/specs/internal/v2"
)

// issuer is an operation whose reply has a catalog.
type issuer struct {
	name  string
	login func(*check.C, check.Project) v2.Login
}

var issuers = []issuer{
	{name: "password", login: func(c *check.C, project check.Project) v2.Login { return accountLogin(c).To(project) }},
	{name: "access key", login: func(c *check.C, project check.Project) v2.Login {
		return byAccessKey.login(c, c.Account()).To(project)
	}},
	{name: "re-scope", login: func(c *check.C, project check.Project) v2.Login {
		source := accountLogin(c)
		if project.ID == "" {
			source = scopedLogin(c)
		}
		return v2.WithToken(logIn(c, source).ID).To(project)
	}},
}

// catalog is the reply for a tenant, whose endpoints a spec compares with the world's.
type catalog struct {
	v2.Access
	c      *check.C
	tenant check.Project
}

func (i issuer) catalog(c *check.C, f v2.Formats, project check.Project) catalog {
	return catalog{expectIssued(c, loginRequest(f, i.login(c, project))), c, project}
}

func describeCatalog(s *check.Suite) {
	s.Describe("the catalog", func() {
		rule := s.Must("hp-v2.catalog.present",
			"A login comes with a catalog of the services that the user can reach.", authenticateSection, check.Password, check.AccountProject)
		for _, f := range v2.BothFormats {
			rule.It(f.String(), func(c *check.C) {
				t := expectIssued(c, loginRequest(f, scopedLogin(c)))
				t.Expect("the catalog's endpoints", t.Endpoints()).NotTo(BeEmpty())
			})
		}

		rule = s.Must("hp-v2.catalog.unscoped",
			"An unscoped token's catalog has the active global endpoints, and no others.", catalogSections, check.World)
		for _, issue := range issuers {
			for _, f := range v2.BothFormats {
				rule.It(issue.name+", "+f.String(), func(c *check.C) {
					issue.catalog(c, f, v2.NoTenant).expect(anyService, allURLs)
				})
			}
		}

		rule = s.Must("hp-v2.catalog.scoped",
			"A scoped token's catalog has the active endpoints of its tenant and the global ones, and no others.", catalogSections, check.World)
		for _, issue := range issuers {
			for _, f := range v2.BothFormats {
				rule.It(issue.name+", "+f.String(), func(c *check.C) {
					for _, project := range ownTenants(c) {
						issue.catalog(c, f, project).expect(anyService, serviceAndRegion)
					}
				})
			}
		}

		rule = s.Must("hp-v2.catalog.tenant-id",
			"The tenant's id replaces %tenant_id% in the public, internal and admin URL, for Swift too if the tenant has no account hash.",
			catalogSections, check.World)
		for _, issue := range issuers {
			for _, f := range v2.BothFormats {
				rule.It(issue.name+", "+f.String(), func(c *check.C) {
					issue.catalog(c, f, c.AccountProject()).expect(ofType(c.Service(check.ComputeService).Type), allURLs)
					issue.catalog(c, f, c.Project(check.Beta)).expect(anyService, allURLs)
				})
			}
		}

		rule = s.Must("hp-v2.catalog.swift-hash",
			"In Swift's three URLs, the tenant's account hash takes the place of its id.", catalogSections, check.World)
		for _, issue := range issuers {
			for _, f := range v2.BothFormats {
				rule.It(issue.name+", "+f.String(), func(c *check.C) {
					issue.catalog(c, f, c.AccountProject()).expect(hp.IsSwift, allURLs)
				})
			}
		}

		rule = s.Must("hp-v2.catalog.hash-only-for-swift",
			"A service that has only Swift's name, or only its type, gets the tenant's id and not the account hash.", catalogSections, check.World)
		for _, issue := range issuers {
			for _, f := range v2.BothFormats {
				rule.It(issue.name+", "+f.String(), func(c *check.C) {
					issue.catalog(c, f, c.AccountProject()).expect(func(s fixtures.Service) bool { return !hp.IsSwift(s) }, allURLs)
				})
			}
		}

		rule = s.Should("hp-v2.catalog.version",
			"An endpoint gives the id, info and list of its version.", authenticateExamples, check.World)
		for _, issue := range issuers {
			for _, f := range v2.BothFormats {
				rule.It(issue.name+", "+f.String(), func(c *check.C) {
					issue.catalog(c, f, c.AccountProject()).expect(hp.IsSwift, version)
				})
			}
		}

		rule = s.Should("hp-v2.catalog.endpoint-tenant",
			"A tenant's own endpoint gives the tenant's id.", authenticateExamples, check.World)
		for _, issue := range issuers {
			for _, f := range v2.BothFormats {
				rule.It(issue.name+", "+f.String(), func(c *check.C) {
					issue.catalog(c, f, c.AccountProject()).expect(hp.IsSwift, tenantID)
				})
			}
		}
	})
}

func anyService(fixtures.Service) bool { return true }

func ofType(serviceType string) func(fixtures.Service) bool {
	return func(service fixtures.Service) bool { return service.Type == serviceType }
}

// The aspects of an endpoint that the rules compare, each as the text that a failure shows.

func serviceAndRegion(e v2.Endpoint) string {
	return fmt.Sprintf("%s (%s) in %s", e.Name, e.Type, e.Region)
}

func allURLs(e v2.Endpoint) string {
	return fmt.Sprintf("%s: public %s, internal %s, admin %s", serviceAndRegion(e), e.PublicURL, cmp.Or(e.InternalURL, "none"), cmp.Or(e.AdminURL, "none"))
}

func version(e v2.Endpoint) string {
	return fmt.Sprintf("%s: version %+v", serviceAndRegion(e), e.Version)
}

func tenantID(e v2.Endpoint) string { return serviceAndRegion(e) + ": tenantId " + e.TenantID }

// expect compares one aspect of the endpoints of some services. It passes over those that are the server's own.
func (k catalog) expect(of func(fixtures.Service) bool, aspect func(v2.Endpoint) string) {
	var got, want []string
	for _, e := range k.Endpoints() {
		if hp.IsWorldRegion(k.c, e.Region) && of(fixtures.Service{Name: e.Name, Type: e.Type}) {
			got = append(got, aspect(e))
		}
	}
	for _, e := range hp.Catalog(k.c, k.tenant) {
		if of(e.Service) {
			want = append(want, aspect(v2.Endpoint{
				Name: e.Service.Name, Type: e.Service.Type, Region: e.Region, TenantID: k.tenant.ID,
				PublicURL: e.PublicURL, InternalURL: e.InternalURL, AdminURL: e.AdminURL, Version: v2.Version(e.Version),
			}))
		}
	}
	if len(want) == 0 {
		k.c.Skip("needs endpoints that the target's world lacks: `keystone-conformance fixtures` prints them")
	}
	k.Expect("the catalog's endpoints", got).To(ConsistOf(want))
}
