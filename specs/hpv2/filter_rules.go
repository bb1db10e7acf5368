package hpv2

import (
	"github.com/keystone-conformance/keystone-conformance/reports"
	"github.com/keystone-conformance/keystone-conformance/specs/internal/check"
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

func describeValidationFilters(s *check.Suite) {
	s.Describe("role filters on a validation", func() {
		for _, shared := range filterRules {
			rule := s.Must(reports.RequirementID("hp-v2.validate."+shared.name), shared.text, filterSection, check.World)
			for _, query := range shared.filters {
				for _, f := range v2.BothFormats {
					rule.It(query.String()+", "+f.String(), func(c *check.C) {
						query.expect(c, func(project check.Project) check.Request {
							return validateIn(f).request(logIn(c, accountLogin(c).To(project)).ID)
						})
					})
				}
			}
		}

		rule := s.Must("hp-v2.validate.unscoped-ignores-filter",
			"An unscoped token has its global roles, whatever the filter.", filterSection, check.World)
		for _, query := range []filter{services(compute), templates(foreignCompute)} {
			for _, f := range v2.BothFormats {
				rule.It(query.String()+", "+f.String(), func(c *check.C) {
					ask := validateIn(f).request(logIn(c, accountLogin(c)).ID)
					expectToken(c, expectIssued(c, query.on(c, ask)), c.Account(), v2.NoTenant)
				})
			}
		}

		rule = s.Must("hp-v2.validate.filter-leaves-token",
			"A filter narrows the reply and not the token, which keeps all its roles.", filterSection, check.World)
		for _, f := range v2.BothFormats {
			rule.It(f.String(), func(c *check.C) {
				expectFilterLeavesToken(c, validateIn(f).request(logIn(c, scopedLogin(c)).ID))
			})
		}
	})
}

func describeEC2Filters(s *check.Suite) {
	s.Describe("role filters on an EC2 login", func() {
		for _, shared := range filterRules {
			rule := s.Must(reports.RequirementID("hp-v2.ec2."+shared.name), shared.text, ec2Section, check.World)
			for _, query := range shared.filters {
				rule.It(query.String(), func(c *check.C) {
					query.expect(c, func(project check.Project) check.Request {
						return ec2Request(signed(c, liveKey(c), project, usualScheme(c)))
					})
				})
			}
		}

		s.Must("hp-v2.ec2.filter-leaves-token",
			"A filter narrows the reply and not the token, which keeps all its roles.", ec2Section, check.World).
			Specify(func(c *check.C) { expectFilterLeavesToken(c, ec2Request(accountSigned(c, usualScheme(c)))) })
	})
}

func expectFilterLeavesToken(c *check.C, request check.Request) {
	filtered := expectIssued(c, services(compute).on(c, request))
	expectToken(c, describedToken(c, filtered.ID), c.Account(), c.AccountProject())
}
