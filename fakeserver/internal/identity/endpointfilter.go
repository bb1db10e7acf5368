package identity

import "slices"

// EndpointGroup stands for the endpoints that match its filters.
type EndpointGroup struct {
	ID          ID
	Name        string
	Description *string
	// Filters holds any of "interface", "service_id" and "region_id". Keystone takes any JSON value for each.
	Filters Attributes
}

// EndpointFilter narrows the catalog of one project to some endpoints. It ignores those that have been deleted.
type EndpointFilter struct {
	Project           ID
	Endpoints, Groups []ID
}

var _ = []Entity{EndpointGroup{}, EndpointFilter{}}

func (g EndpointGroup) keys() (ID, nameKey)  { return g.ID, nameKey{} }
func (f EndpointFilter) keys() (ID, nameKey) { return f.Project, nameKey{} }

// Holds reports whether an endpoint matches every filter of the group.
func (g *EndpointGroup) Holds(e *Endpoint) bool {
	matches := func(key, value string) bool {
		wanted, filtered := g.Filters[key]
		return !filtered || value != "" && wanted == value || value == "" && wanted == nil
	}
	return matches("interface", string(e.Interface)) && matches("service_id", string(e.Service)) && matches("region_id", string(e.Region))
}

// EndpointsOf returns the endpoints that a project is associated with, directly or through a group, enabled or not.
func (d *Directory) EndpointsOf(project ID) (endpoints []*Endpoint) {
	filter := d.EndpointFilters.Get(project)
	if filter == nil {
		return nil
	}
	for endpoint := range d.Endpoints.All() {
		holds := func(id ID) bool {
			group := d.EndpointGroups.Get(id)
			return group != nil && group.Holds(endpoint)
		}
		if slices.Contains(filter.Endpoints, endpoint.ID) || slices.ContainsFunc(filter.Groups, holds) {
			endpoints = append(endpoints, endpoint)
		}
	}
	return endpoints
}
