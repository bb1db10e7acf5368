package hpv3

import (
	"slices"
	"strings"

	. "github.com/onsi/gomega"

	"github.com/keystone-conformance/keystone-conformance/reports"
	"github.com/keystone-conformance/keystone-conformance/specs/internal/check"
	"github.com/keystone-conformance/keystone-conformance/specs/internal/hp"
	"github.com/keystone-conformance/keystone-conformance/specs/internal/raw"
	v2 "github.com/keystone-conformance/keystone-conformance/specs/internal/v2"
)

func describeCatalog(s *check.Suite) {
	s.Describe("the catalog", func() {
		rule := s.Must("hp-v3.catalog.identity",
			"Every catalog has a public endpoint of the identity service.", catalogSection, check.Password)
		for _, scope := range scopes {
			for _, f := range v2.BothFormats {
				rule.It(scope.name+", "+f.String(), func(c *check.C) {
					t := logInWith(c, f, scope.resolve(c).on(c, accountLogin(c)))
					var interfaces []string
					for _, service := range t.All("token.catalog") {
						if service.At("type").Text() == "identity" {
							interfaces = append(interfaces, raw.Texts(service.All("endpoints"), "interface")...)
						}
					}
					t.Expect("the interfaces of the identity service", interfaces).To(ContainElement("public"))
				})
			}
		}

		rule = s.Must("hp-v3.catalog.global",
			"A token with no project has the active global endpoints, and no others.", authenticateSection, check.World)
		for _, scope := range []scopeChoice{noScope, domainScope} {
			for _, f := range v2.BothFormats {
				rule.It(scope.name+", "+f.String(), func(c *check.C) { expectCatalogOfLogin(c, f, scope.resolve(c)) })
			}
		}

		rule = s.Must("hp-v3.catalog.project",
			"A project token has the active endpoints that are global or the project's, with its id filled in, and no others.",
			authenticateSection, check.World)
		for _, scope := range []scopeChoice{projectScope, secondProjectScope} {
			for _, f := range v2.BothFormats {
				rule.It(scope.name+", "+f.String(), func(c *check.C) { expectCatalogOfLogin(c, f, scope.resolve(c)) })
			}
		}
	})
}

func expectCatalogOfLogin(c *check.C, f v2.Formats, want tokenScope) {
	logInWith(c, f, want.on(c, accountLogin(c))).expectCatalog(c, want)
}

// expectCatalog requires the public endpoints, which are all that the examples show, and allows the others.
func (t answer) expectCatalog(c *check.C, want tokenScope) {
	var required, optional []string
	for _, e := range hp.Catalog(c, want.project) {
		labelOf := func(kind, url string) string {
			return endpointLabel(want, e.Service.Type, string(e.Service.ID), e.Region, kind, url)
		}
		required = append(required, labelOf("public", e.PublicURL))
		optional = append(optional, labelOf("internal", e.InternalURL), labelOf("admin", e.AdminURL))
	}
	var listed []string
	for _, service := range t.All("token.catalog") {
		for _, e := range service.All("endpoints") {
			text := func(name string) string { return e.At(name).Text() }
			endpoint := endpointLabel(want, service.At("type").Text(), text("service_id"), text("region"), text("interface"), text("url"))
			if hp.IsWorldRegion(c, text("region")) && !slices.Contains(optional, endpoint) {
				listed = append(listed, endpoint)
			}
		}
	}
	judge := reports.RequirementID("hp-v3.catalog.global")
	if want.project.ID != "" {
		judge = "hp-v3.catalog.project"
	}
	t.JudgedBy(judge, func() { t.Expect("the catalog", listed).To(ConsistOf(required)) })
}

// endpointLabel takes Swift's account hash for the project's id, as this document does not say which a URL has.
func endpointLabel(want tokenScope, serviceType, serviceID, region, kind, url string) string {
	if hash := want.project.Entry.SwiftAccountHash; hash != "" && serviceType == "object-store" {
		url = strings.ReplaceAll(url, hash, want.project.ID)
	}
	return strings.Join([]string{label(serviceID, serviceType), region, kind, url}, " ")
}
