package hpv2

import (
	"net/http"
	"slices"
	"strings"

	"github.com/keystone-conformance/keystone-conformance/fixtures"
	"github.com/keystone-conformance/keystone-conformance/reports"
	"github.com/keystone-conformance/keystone-conformance/test/verification/mutation"
)

const (
	serviceFilter  = "HP-IDM-serviceId"
	templateFilter = "HP-IDM-endpointTemplateId"
)

// filtersOfShape are the conditions of filters, by the kinds of their values, as in "services=global,plain templates=foreign".
func filtersOfShape(wanted ...string) []mutation.Condition {
	var list []mutation.Condition
	for _, shape := range wanted {
		list = append(list, mutation.Where(shape, func(call *mutation.Call) bool { return shapeOf(call) == shape }))
	}
	return list
}

func shapeOf(call *mutation.Call) string {
	var parts []string
	add := func(label, parameter string, kind func(*mutation.Call, fixtures.ID) string) {
		if !call.Query.Has(parameter) {
			return
		}
		kinds := strings.Split(call.Query.Get(parameter), ",")
		for i, value := range kinds {
			if value != "" && value != "global" {
				kinds[i] = kind(call, fixtures.ID(value))
			}
		}
		parts = append(parts, label+"="+strings.Join(kinds, ","))
	}
	add("services", serviceFilter, serviceKind)
	add("templates", templateFilter, templateKind)
	return strings.Join(parts, " ")
}

func serviceKind(_ *mutation.Call, id fixtures.ID) string {
	service := mutation.Find(mutation.World.Services, func(s fixtures.Service) bool { return s.ID == id })
	switch {
	case service.ID == "":
		return "unknown"
	case service.Type == "identity":
		return "identity"
	case !slices.ContainsFunc(mutation.World.Roles, func(r fixtures.Role) bool { return r.Service == id }):
		return "roleless"
	}
	return "plain"
}

func templateKind(call *mutation.Call, id fixtures.ID) string {
	for _, service := range mutation.World.Services {
		switch template := mutation.Find(service.Endpoints, func(e fixtures.Endpoint) bool { return e.ID == id }); {
		case template.ID == "":
		case !template.Global && !slices.Contains(template.Projects, mutation.World.Projects[0].ID):
			return "foreign"
		case call.Query.Get(serviceFilter) == string(service.ID):
			return "of-that-service"
		default:
			return serviceKind(call, service.ID)
		}
	}
	return "unknown"
}

func rewriting(parameter string, edit func(string) string) mutation.Bug {
	return mutation.Before(func(call *mutation.Call) {
		if call.Query.Has(parameter) {
			call.Query.Set(parameter, edit(call.Query.Get(parameter)))
		}
	})
}

func addFilterMutants(m *mutation.Mutants) {
	unfiltered := mutation.Chain(mutation.IgnoresQuery(serviceFilter), mutation.IgnoresQuery(templateFilter))
	first := func(values string) string { return strings.Split(values, ",")[0] }
	for prefix, operation := range map[reports.RequirementID][]mutation.Condition{"hp-v2.validate.": pairs([]mutation.Condition{getting}, formats), "hp-v2.ec2.": {signing}} {
		m.Add(prefix+"service-filter", "ignores the filter", unfiltered).OncePer(operation...).OncePer(filtersOfShape("services=plain", "services=plain,plain", "services=roleless,plain", "services=identity,plain")...)
		m.Add(prefix+"service-filter", "reads only the first id", rewriting(serviceFilter, first))
		m.Add(prefix+"service-filter", "always adds the global roles", rewriting(serviceFilter, func(ids string) string { return ids + ",global" }))

		m.Add(prefix+"template-filter", "ignores the filter", unfiltered).OncePer(operation...).OncePer(filtersOfShape("templates=plain", "templates=plain,plain", "templates=foreign,plain")...)
		m.Add(prefix+"template-filter", "reads only the first id", rewriting(templateFilter, first))

		m.Add(prefix+"global-filter", "takes global to mean every role", unfiltered).OncePer(operation...).OncePer(filtersOfShape("services=global", "templates=global", "services=global,plain", "templates=plain,global")...)
		m.Add(prefix+"global-filter", "knows global among the services only", rewriting(templateFilter, strings.ToUpper))

		m.Add(prefix+"both-filters", "lets any template cancel every service", mutation.IgnoresQuery(serviceFilter)).OncePer(operation...).OncePer(filtersOfShape("services=plain templates=plain", "services=global templates=plain")...)
		m.Add(prefix+"both-filters", "cancels the service's roles along with its id", mutation.Refuses(http.StatusUnauthorized)).OncePer(operation...).OncePer(filtersOfShape("services=plain templates=of-that-service")...)

		m.Add(prefix+"template-beats-service", "lets the service's id stand", mutation.IgnoresQuery(templateFilter)).OncePer(operation...).OncePer(filtersOfShape("services=plain templates=foreign", "services=plain,plain templates=foreign")...)

		m.Add(prefix+"no-role-left", "falls back on every role", unfiltered).OncePer(operation...).OncePer(filtersOfShape("services=roleless", "services=unknown",
			"templates=roleless", "templates=foreign", "templates=unknown", "services=roleless templates=foreign")...)
		m.Add(prefix+"no-role-left", "filters the user's roles on every tenant", acceptsDespite(http.StatusUnauthorized)).OncePer(operation...).OncePer(filtersOfShape("services=plain", "templates=plain")...)
		m.Add(prefix+"no-role-left", "answers 403", mutation.ReplacesStatus(http.StatusUnauthorized, http.StatusForbidden))
		m.Add(prefix+"no-role-left", "refuses everything", mutation.Refuses(http.StatusUnauthorized)).OncePer(operation...)

		m.Add(prefix+"empty-filter", "takes an empty value for an unknown id", mutation.Refuses(http.StatusUnauthorized)).OncePer(operation...).OncePer(filtersOfShape("services=", "templates=", "services= templates=", "services=plain templates=", "services=plain,", "templates=plain,")...)

		for _, condition := range operation {
			m.Add(prefix+"filter-leaves-token", "stores a filter sent by "+condition.Name, stickyFilter(condition))
		}
	}
	m.Add("hp-v2.validate.unscoped-ignores-filter", "filters an unscoped token", mutation.Refuses(http.StatusUnauthorized)).OncePer(formats...).OncePer(filtersOfShape("services=plain", "templates=foreign")...)
}

// stickyFilter applies a filter that was sent in one condition to the validations that follow.
func stickyFilter(condition mutation.Condition) mutation.Bug {
	return mutation.Before(func(call *mutation.Call) {
		switch {
		case !call.Query.Has(serviceFilter):
			call.Query.Set(serviceFilter, call.Memory["filter"])
		case condition.Holds(call):
			call.Memory["filter"] = call.Query.Get(serviceFilter)
		}
	})
}
