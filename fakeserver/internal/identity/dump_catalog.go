package identity

import (
	"maps"
	"slices"
	"strings"

	"github.com/keystone-conformance/keystone-conformance/fixtures"
)

var toWorldPlaceholders = strings.NewReplacer(
	"$(project_id)s", fixtures.TenantIDPlaceholder, "%(project_id)s", fixtures.TenantIDPlaceholder,
	"$(tenant_id)s", fixtures.TenantIDPlaceholder, "%(tenant_id)s", fixtures.TenantIDPlaceholder,
)

func (d dumper) services() (services []fixtures.Service) {
	usedIDs, usedRegions := map[ID]bool{}, map[ID]bool{}
	for s := range d.Services.All() {
		d.dropDetails(nil, nil, s.Extra)
		d.keep("the disabling of services, whose endpoints are disabled instead", !s.Disabled)
		service := fixtures.Service{ID: s.ID, Type: s.Type, Endpoints: d.templates(s, usedIDs)}
		namesake := func(other fixtures.Service) bool { return other.Type == s.Type && other.Name == s.Name }
		if d.keep("names that another service of the type has", s.Name == "" || !slices.ContainsFunc(services, namesake)) {
			service.Name = s.Name
		}
		for _, template := range service.Endpoints {
			usedRegions[ID(template.Region)] = true
		}
		services = append(services, service)
	}
	for region := range d.Regions.All() {
		if d.keep("regions with no endpoint", usedRegions[region.ID]) {
			d.keep("parents and descriptions of regions", region.Parent == "" && region.Description == "")
		}
	}
	return services
}

// templates gathers a service's endpoints into templates again. Those made through the admin API pair by region.
func (d dumper) templates(service *Service, usedIDs map[ID]bool) (templates []fixtures.Endpoint) {
	type siblings struct {
		template, region ID
		disabled         bool
	}
	latest := map[siblings]int{}
	for e := range d.Endpoints.All() {
		if e.Service != service.ID {
			continue
		}
		url := toWorldPlaceholders.Replace(e.URL)
		sample := fixtures.Service{Type: service.Type, Endpoints: []fixtures.Endpoint{{PublicURL: url}}}
		if !d.keep("endpoints with other placeholders", loads(fixtures.World{Services: []fixtures.Service{sample}})) {
			continue
		}
		key := siblings{e.Template, e.Region, e.Disabled}
		if at, found := latest[key]; !found || *urlOf(&templates[at], e.Interface) != "" {
			latest[key], templates = len(templates), append(templates, d.template(service, e, usedIDs))
		}
		*urlOf(&templates[latest[key]], e.Interface) = url
	}
	return templates
}

func (d dumper) template(service *Service, e *Endpoint, usedIDs map[ID]bool) fixtures.Endpoint {
	t := fixtures.Endpoint{ID: e.Template, Region: string(e.Region), Global: e.Global, Version: e.Version}
	if t.ID == "" || usedIDs[t.ID] {
		t.ID = e.ID
	}
	usedIDs[t.ID] = true
	t.Projects = slices.DeleteFunc(slices.Sorted(maps.Keys(e.Projects)), func(id ID) bool { return d.Projects.Get(id) == nil })
	// One whose projects are all gone must not come back with no list, which puts it in every catalog.
	t.Disabled = e.Disabled || service.Disabled || !e.Global && len(e.Projects) > 0 && len(t.Projects) == 0
	return t
}

func urlOf(template *fixtures.Endpoint, kind Interface) *string {
	switch kind {
	case Internal:
		return &template.InternalURL
	case Admin:
		return &template.AdminURL
	}
	return &template.PublicURL
}
