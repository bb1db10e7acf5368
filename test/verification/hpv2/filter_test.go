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

// shapes are the corners of filters, by the kinds of their values, as in "services=global,plain templates=foreign".
func shapes(wanted ...string) corners {
	var list corners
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
	service := mutation.Find(world.Services, func(s fixtures.Service) bool { return s.ID == id })
	switch {
	case service.ID == "":
		return "unknown"
	case service.Type == "identity":
		return "identity"
	case !slices.ContainsFunc(world.Roles, func(r fixtures.Role) bool { return r.Service == id }):
		return "roleless"
	}
	return "plain"
}

func templateKind(call *mutation.Call, id fixtures.ID) string {
	for _, service := range world.Services {
		switch template := mutation.Find(service.Endpoints, func(e fixtures.Endpoint) bool { return e.ID == id }); {
		case template.ID == "":
		case !template.Global && !slices.Contains(template.Projects, world.Projects[0].ID):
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

func filterMutants(m *mutants) {
	unfiltered := mutation.Chain(mutation.IgnoresQuery(serviceFilter), mutation.IgnoresQuery(templateFilter))
	first := func(values string) string { return strings.Split(values, ",")[0] }
	for prefix, operation := range map[reports.RequirementID]corners{"hp-v2.validate.": getting.and(formats), "hp-v2.ec2.": signing} {
		m.add(prefix+"service-filter", "ignores the filter", unfiltered, operation,
			shapes("services=plain", "services=plain,plain", "services=roleless,plain", "services=identity,plain"))
		m.add(prefix+"service-filter", "reads only the first id", rewriting(serviceFilter, first))
		m.add(prefix+"service-filter", "always adds the global roles", rewriting(serviceFilter, func(ids string) string { return ids + ",global" }))

		m.add(prefix+"template-filter", "ignores the filter", unfiltered, operation,
			shapes("templates=plain", "templates=plain,plain", "templates=foreign,plain"))
		m.add(prefix+"template-filter", "reads only the first id", rewriting(templateFilter, first))

		m.add(prefix+"global-filter", "takes global to mean every role", unfiltered, operation,
			shapes("services=global", "templates=global", "services=global,plain", "templates=plain,global"))
		m.add(prefix+"global-filter", "knows global among the services only", rewriting(templateFilter, strings.ToUpper))

		m.add(prefix+"both-filters", "lets any template cancel every service", mutation.IgnoresQuery(serviceFilter), operation,
			shapes("services=plain templates=plain", "services=global templates=plain"))
		m.add(prefix+"both-filters", "cancels the service's roles along with its id", mutation.Refuses(http.StatusUnauthorized), operation,
			shapes("services=plain templates=of-that-service"))

		m.add(prefix+"template-beats-service", "lets the service's id stand", mutation.IgnoresQuery(templateFilter), operation,
			shapes("services=plain templates=foreign", "services=plain,plain templates=foreign"))

		m.add(prefix+"no-role-left", "falls back on every role", unfiltered, operation, shapes("services=roleless", "services=unknown",
			"templates=roleless", "templates=foreign", "templates=unknown", "services=roleless templates=foreign"))
		m.add(prefix+"no-role-left", "filters the user's roles on every tenant", admit(http.StatusUnauthorized), operation,
			shapes("services=plain", "templates=plain"))
		m.add(prefix+"no-role-left", "answers 403", mutation.ReplacesStatus(http.StatusUnauthorized, http.StatusForbidden))
		m.add(prefix+"no-role-left", "refuses everything", mutation.Refuses(http.StatusUnauthorized), operation)

		m.add(prefix+"empty-filter", "takes an empty value for an unknown id", mutation.Refuses(http.StatusUnauthorized), operation,
			shapes("services=", "templates=", "services= templates=", "services=plain templates=", "services=plain,", "templates=plain,"))

		for _, corner := range operation {
			m.add(prefix+"filter-leaves-token", "stores a filter sent by "+corner.Name, stickyFilter(corner))
		}
	}
	m.add("hp-v2.validate.unscoped-ignores-filter", "filters an unscoped token", mutation.Refuses(http.StatusUnauthorized), formats,
		shapes("services=plain", "templates=foreign"))
}

// stickyFilter applies a filter that was sent in one corner to the validations that follow.
func stickyFilter(corner mutation.Condition) mutation.Bug {
	return mutation.Before(func(call *mutation.Call) {
		switch {
		case !call.Query.Has(serviceFilter):
			call.Query.Set(serviceFilter, call.Memory["filter"])
		case corner.Holds(call):
			call.Memory["filter"] = call.Query.Get(serviceFilter)
		}
	})
}
