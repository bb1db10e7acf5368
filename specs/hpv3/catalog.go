package hpv3

import (
	"slices"
	"strings"

	. "github.com/onsi/gomega"

	"github.com/keystone-conformance/keystone-conformance/specs/internal/check"
	"github.com/keystone-conformance/keystone-conformance/specs/internal/hp"
	"github.com/keystone-conformance/keystone-conformance/specs/internal/raw"
	v2 "github.com/keystone-conformance/keystone-conformance/specs/internal/v2"
)

func catalogRules(s *check.Suite) {
	check.Cross(s.Must("hp-v3.catalog.identity",
		"Every catalog has a public endpoint of the identity service.", catalogSection, check.Password),
		scopes, v2.BothFormats, func(c *check.C, s scope, f v2.Formats) {
			t := logInBy(c, f, s.Value(c).ask(asAccount(c)))
			var interfaces []string
			for _, service := range t.All("token.catalog") {
				if service.At("type").Text() == "identity" {
					interfaces = append(interfaces, raw.Texts(service.All("endpoints"), "interface")...)
				}
			}
			t.Expect("the interfaces of the identity service", interfaces).To(ContainElement("public"))
		})

	check.Cross(s.Must("hp-v3.catalog.global",
		"A token with no project has the active global endpoints, and no others.", authenticateSection, check.World),
		check.Table(noScope, domainScope), v2.BothFormats, logInForCatalog)

	check.Cross(s.Must("hp-v3.catalog.project",
		"A project token has the active endpoints that are global or the project's, with its id filled in, and no others.",
		authenticateSection, check.World),
		check.Table(projectScope, secondProjectScope), v2.BothFormats, logInForCatalog)
}

func logInForCatalog(c *check.C, s scope, f v2.Formats) {
	logInBy(c, f, s.Value(c).ask(asAccount(c))).expectCatalog(c, s.Value(c))
}

// expectCatalog requires the public endpoints, which are all that the examples show, and allows the others.
func (t token) expectCatalog(c *check.C, g grant) {
	var required, optional []string
	for _, e := range hp.Catalog(c, g.project) {
		spell := func(kind, url string) string {
			return spellEndpoint(g, e.Service.Type, string(e.Service.ID), e.Region, kind, url)
		}
		required = append(required, spell("public", e.PublicURL))
		optional = append(optional, spell("internal", e.InternalURL), spell("admin", e.AdminURL))
	}
	var listed []string
	for _, service := range t.All("token.catalog") {
		for _, e := range service.All("endpoints") {
			text := func(name string) string { return e.At(name).Text() }
			spelled := spellEndpoint(g, service.At("type").Text(), text("service_id"), text("region"), text("interface"), text("url"))
			if hp.IsWorldRegion(c, text("region")) && !slices.Contains(optional, spelled) {
				listed = append(listed, spelled)
			}
		}
	}
	t.Expect("the catalog", listed).To(ConsistOf(required))
}

// spellEndpoint takes Swift's account hash for the project's id, as this document does not say which a URL has.
func spellEndpoint(g grant, serviceType, serviceID, region, kind, url string) string {
	if hash := g.project.Entry.SwiftAccountHash; hash != "" && serviceType == "object-store" {
		url = strings.ReplaceAll(url, hash, g.project.ID)
	}
	return strings.Join([]string{label(serviceID, serviceType), region, kind, url}, " ")
}
