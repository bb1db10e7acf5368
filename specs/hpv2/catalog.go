package hpv2

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	. "github.com/onsi/gomega"

	"github.com/keystone-conformance/keystone-conformance/fixtures"
	"github.com/keystone-conformance/keystone-conformance/specs/internal/check"
	"github.com/keystone-conformance/keystone-conformance/specs/internal/hp"
	v2 "github.com/keystone-conformance/keystone-conformance/specs/internal/v2"
)

// issuer is an operation whose reply has a catalog.
type issuer struct {
	name  string
	login func(*check.C, check.User, check.Project) loginBody
}

var issuers = []issuer{
	{name: "password", login: func(c *check.C, user check.User, project check.Project) loginBody { return asUser(c, user).To(project) }},
	{name: "access key", login: func(c *check.C, user check.User, project check.Project) loginBody {
		return byAccessKey.login(c, user).To(project)
	}},
	{name: "re-scope", login: func(c *check.C, user check.User, project check.Project) loginBody {
		source := asUser(c, user)
		if project.ID == "" {
			source = source.To(c.AccountProject())
		}
		return withToken(c, logIn(c, source).ID).To(project)
	}},
}

// catalog is the reply for a tenant, whose endpoints a spec compares with the world's.
type catalog struct {
	answer
	c      *check.C
	tenant check.Project
}

func (i issuer) catalog(c *check.C, f v2.Formats, project check.Project) catalog {
	return catalog{expectIssued(c, loginRequest(f, i.login(c, c.Account(), project))), c, project}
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
					issue.catalog(c, f, v2.NoTenant).expectListed().expectURLs(anyService)
				})
			}
		}

		rule = s.Must("hp-v2.catalog.scoped",
			"A scoped token's catalog has the active endpoints of its tenant and the global ones, and no others.", catalogSections, check.World)
		for _, issue := range issuers {
			for _, f := range v2.BothFormats {
				rule.It(issue.name+", "+f.String(), func(c *check.C) {
					for _, project := range ownTenants(c) {
						issue.catalog(c, f, project).expectListed()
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
					issue.catalog(c, f, c.AccountProject()).expectFilledIn(ofType(c.Service(check.ComputeService).Type))
					issue.catalog(c, f, c.Project(check.Beta)).expectFilledIn(anyService)
				})
			}
		}

		rule = s.Must("hp-v2.catalog.swift-hash",
			"In Swift's three URLs, the tenant's account hash takes the place of its id.", catalogSections, check.World)
		for _, issue := range issuers {
			for _, f := range v2.BothFormats {
				rule.It(issue.name+", "+f.String(), func(c *check.C) {
					issue.catalog(c, f, c.AccountProject()).expectFilledIn(hp.IsSwift)
				})
			}
		}

		rule = s.Must("hp-v2.catalog.hash-only-for-swift",
			"A service that has only Swift's name, or only its type, gets the tenant's id and not the account hash.", catalogSections, check.World)
		for _, issue := range issuers {
			for _, f := range v2.BothFormats {
				rule.It(issue.name+", "+f.String(), func(c *check.C) {
					issue.catalog(c, f, c.AccountProject()).expectFilledIn(func(s fixtures.Service) bool { return !hp.IsSwift(s) })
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

// tenantIn says what stands for the tenant in an endpoint's URLs.
func (k catalog) tenantIn(e v2.Endpoint) string {
	urls := e.PublicURL + " " + e.InternalURL + " " + e.AdminURL
	found := slices.DeleteFunc([]string{k.tenant.ID, k.tenant.Entry.SwiftAccountHash, fixtures.TenantIDPlaceholder}, func(text string) bool {
		return text == "" || !strings.Contains(urls, text)
	})
	return fmt.Sprintf("%s: URLs with %q", serviceAndRegion(e), found)
}

// endpoints returns those of some services as listed and as the world has them. It passes over the server's own.
func (k catalog) endpoints(of func(fixtures.Service) bool) (got, want []v2.Endpoint) {
	for _, e := range k.Endpoints() {
		if hp.IsWorldRegion(k.c, e.Region) && of(fixtures.Service{Name: e.Name, Type: e.Type}) {
			got = append(got, e)
		}
	}
	for _, e := range hp.Catalog(k.c, k.tenant) {
		if of(e.Service) {
			want = append(want, v2.Endpoint{
				Name: e.Service.Name, Type: e.Service.Type, Region: e.Region, TenantID: k.tenant.ID,
				PublicURL: e.PublicURL, InternalURL: e.InternalURL, AdminURL: e.AdminURL, Version: v2.Version(e.Version),
			})
		}
	}
	if len(want) == 0 {
		k.c.Skip("needs endpoints that the target's world lacks: `keystone-conformance fixtures` prints them")
	}
	return got, want
}

func aspects(endpoints []v2.Endpoint, aspect func(v2.Endpoint) string) []string {
	var texts []string
	for _, e := range endpoints {
		texts = append(texts, aspect(e))
	}
	return texts
}

// expectListed asserts which endpoints the catalog has.
func (k catalog) expectListed() catalog {
	k.c.Given("hp-v2.catalog.present", func() { k.Expect("the catalog", k.Endpoints()).NotTo(BeEmpty()) })
	got, want := k.endpoints(anyService)
	k.Expect("the catalog's endpoints", aspects(got, serviceAndRegion)).To(ConsistOf(aspects(want, serviceAndRegion)))
	return k
}

// expect compares one aspect of those endpoints of some services that both the catalog and the world have.
func (k catalog) expect(of func(fixtures.Service) bool, aspect func(v2.Endpoint) string) {
	got, want := k.endpoints(of)
	notIn := func(others []v2.Endpoint) func(v2.Endpoint) bool {
		names := aspects(others, serviceAndRegion)
		return func(e v2.Endpoint) bool { return !slices.Contains(names, serviceAndRegion(e)) }
	}
	if got = slices.DeleteFunc(got, notIn(want)); len(got) == 0 {
		k.c.Given("hp-v2.catalog.scoped", func() { k.expectListed() })
	}
	k.Expect("the catalog's endpoints", aspects(got, aspect)).To(ConsistOf(aspects(slices.DeleteFunc(want, notIn(got)), aspect)))
}

func (k catalog) expectURLs(of func(fixtures.Service) bool) {
	k.JudgedBy("hp-v2.catalog.tenant-id", func() { k.expect(of, allURLs) })
}

// expectFilledIn asserts what stands for the tenant in the URLs, and then the rest of them.
func (k catalog) expectFilledIn(of func(fixtures.Service) bool) {
	k.expect(of, k.tenantIn)
	k.expectURLs(of)
}
