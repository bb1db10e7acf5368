package hpv2

import (
	"github.com/keystone-conformance/keystone-conformance/reports"
	"github.com/keystone-conformance/keystone-conformance/specs/internal/check"
	"github.com/keystone-conformance/keystone-conformance/specs/internal/ec2"
	v2 "github.com/keystone-conformance/keystone-conformance/specs/internal/v2"
)

var everyRole = []term{global, identity, swift, compute}

// filterRule holds for validation and for EC2 alike, under an id in each.
type filterRule struct {
	name, text string
	filters    []filter
}

var filterRules = []filterRule{
	{"service-filter", "HP-IDM-serviceId leaves the roles of the services that it lists.", []filter{
		services(compute).gives(compute),
		services(swift, compute).gives(swift, compute),
		services(dns, swift).gives(swift),
		services(identity, swift).gives(identity, swift),
	}},
	{"template-filter", "HP-IDM-endpointTemplateId leaves the roles of the services of those listed templates that the tenant has.", []filter{
		templates(compute).gives(compute),
		templates(swift, compute).gives(swift, compute),
		templates(foreignCompute, swift).gives(swift),
	}},
	{"global-filter", "The value global, in either parameter, adds the global roles.", []filter{
		services(global).gives(global),
		templates(global).gives(global),
		services(global, swift).gives(global, swift),
		templates(compute, global).gives(global, compute),
	}},
	{"both-filters", "With both parameters, the roles that either selects are left.", []filter{
		services(swift).andTemplates(compute).gives(swift, compute),
		services(global).andTemplates(compute).gives(global, compute),
		services(compute).andTemplates(compute).gives(compute),
	}},
	{"template-beats-service", "When a filter names a template and its service, only the template counts, even if the tenant does not have it.", []filter{
		services(compute).andTemplates(foreignCompute),
		services(compute, swift).andTemplates(foreignCompute).gives(swift),
	}},
	{"no-role-left", "A filter that leaves no role is answered with 401.", []filter{
		services(dns),
		services(unknown),
		templates(dns),
		templates(foreignCompute),
		templates(unknown),
		services(dns).andTemplates(foreignCompute),
		services(compute).onSecondTenant(),
		templates(swift).onSecondTenant(),
	}},
	{"empty-filter", "An empty parameter filters nothing, and a comma at the end is ignored.", []filter{
		services(blank).gives(everyRole...),
		templates(blank).gives(everyRole...),
		services(blank).andTemplates(blank).gives(everyRole...),
		services(compute).andTemplates(blank).gives(compute),
		services(swift, blank).gives(swift),
		templates(compute, blank).gives(compute),
	}},
}

func validationFilterRules(s *check.Suite) {
	for _, rule := range filterRules {
		check.Cross(s.Must(reports.RequirementID("hp-v2.validate."+rule.name), rule.text, filterSection, check.World),
			rule.filters, v2.BothFormats, func(c *check.C, query filter, f v2.Formats) {
				query.expect(c, func(project check.Project) check.Request {
					return getIn(f).request(logIn(c, asAccount(c).To(project)).ID)
				})
			})
	}

	check.Cross(s.Must("hp-v2.validate.unscoped-ignores-filter",
		"An unscoped token has its global roles, whatever the filter.", filterSection, check.World),
		[]filter{services(compute), templates(foreignCompute)}, v2.BothFormats, func(c *check.C, query filter, f v2.Formats) {
			ask := getIn(f).request(logIn(c, asAccount(c)).ID)
			expectToken(c, obtain(c, query.on(c, ask)), c.Account(), v2.NoTenant)
		})

	check.Each(s.Must("hp-v2.validate.filter-leaves-token",
		"A filter narrows the reply and not the token, which keeps all its roles.", filterSection, check.World),
		v2.BothFormats, func(c *check.C, f v2.Formats) {
			expectFilterLeavesToken(c, getIn(f).request(logIn(c, atHome(c)).ID))
		})
}

func ec2FilterRules(s *check.Suite) {
	for _, rule := range filterRules {
		check.Each(s.Must(reports.RequirementID("hp-v2.ec2."+rule.name), rule.text, ec2Section, check.World),
			rule.filters, func(c *check.C, query filter) {
				query.expect(c, func(project check.Project) check.Request {
					return ec2Request(signed(liveKey(c), project, ec2.V2SHA256))
				})
			})
	}

	s.Must("hp-v2.ec2.filter-leaves-token",
		"A filter narrows the reply and not the token, which keeps all its roles.", ec2Section, check.World).
		Specify(func(c *check.C) { expectFilterLeavesToken(c, ec2Request(genuine(c, ec2.V2SHA256))) })
}

func expectFilterLeavesToken(c *check.C, request check.Request) {
	filtered := obtain(c, services(compute).on(c, request))
	expectToken(c, validated(c, filtered.ID), c.Account(), c.AccountProject())
}
