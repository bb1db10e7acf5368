package identity

import "slices"

// NoMatchingRole refuses a token that a RoleFilter leaves without roles.
const NoMatchingRole Reason = "no role matches the filter"

// RoleFilter is HP's way for a service to ask only for the roles that concern it. The zero value keeps them all.
type RoleFilter struct {
	Services, Templates []ID
	Global              bool
}

// FilterRoles narrows the roles that a project token shows. Other tokens are left as they are.
func (s *Store) FilterRoles(token *Token, filter RoleFilter) error {
	s.mu.RLock()
	defer s.mu.RUnlock()
	return s.dir.filterRoles(token, filter)
}

func (d *Directory) filterRoles(token *Token, filter RoleFilter) error {
	if token.Project == nil || !filter.Global && len(filter.Services)+len(filter.Templates) == 0 {
		return nil
	}
	wanted := d.servicesOf(filter, token.Project.ID)
	token.Roles = slices.DeleteFunc(token.Roles, func(role *Role) bool { return !wanted[role.Service] })
	if !filter.Global {
		token.GlobalRoles = nil
	}
	if len(token.Roles)+len(token.GlobalRoles) == 0 {
		return NoMatchingRole
	}
	return nil
}

// servicesOf lets a listed template overrule its service's id: that service counts only if the project is
// associated with one of its listed templates.
func (d *Directory) servicesOf(filter RoleFilter, project ID) map[ID]bool {
	wanted, templates := map[ID]bool{}, setOf(filter.Templates)
	for endpoint := range d.Endpoints.All() {
		if templates[endpoint.Template] {
			wanted[endpoint.Service] = wanted[endpoint.Service] || endpoint.Projects[project]
		}
	}
	for _, service := range filter.Services {
		if _, overruled := wanted[service]; !overruled {
			wanted[service] = true
		}
	}
	return wanted
}
