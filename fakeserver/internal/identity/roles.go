package identity

import (
	"iter"
	"slices"
)

// EffectiveRoles returns a user's roles on a scope: direct, through groups, inherited and implied. Here and below,
// mapped are the groups of a federated token, which count like the user's own.
func (d *Directory) EffectiveRoles(user ID, scope Scope, mapped ...ID) []*Role {
	return dropDomainSpecific(d.HeldRoles(user, scope, mapped...))
}

// HeldRoles is EffectiveRoles with the domain-specific roles left in.
func (d *Directory) HeldRoles(user ID, scope Scope, mapped ...ID) []*Role {
	roles := make([]*Role, 0, 4)
	for grant := range d.grantsReaching(user, mapped) {
		if d.covers(grant, scope) {
			roles = d.appendImplied(roles, grant.Role)
		}
	}
	return roles
}

// WithImplied returns the roles and all that they imply, other than domain-specific ones.
func (d *Directory) WithImplied(ids []ID) []*Role {
	var roles []*Role
	for _, id := range ids {
		roles = d.appendImplied(roles, id)
	}
	return dropDomainSpecific(roles)
}

// ProjectsOf returns the projects on which a user has a role, enabled or not, in the order of the grants.
func (d *Directory) ProjectsOf(user ID, mapped ...ID) []*Project {
	var projects distinct[Project]
	for grant := range d.grantsReaching(user, mapped) {
		switch {
		case !d.givesRole(grant):
		case grant.Inherited:
			for project := range d.Projects.All() {
				if d.isBelow(project, grant.Target) {
					projects.add(project)
				}
			}
		case grant.Target.Kind == ProjectScope:
			projects.add(d.Projects.Get(grant.Target.ID))
		}
	}
	return projects.list
}

// DomainsOf returns the domains on which a user has a role, enabled or not.
func (d *Directory) DomainsOf(user ID, mapped ...ID) []*Domain {
	var domains distinct[Domain]
	for grant := range d.grantsReaching(user, mapped) {
		if grant.Target.Kind == DomainScope && !grant.Inherited && d.givesRole(grant) {
			domains.add(d.Domains.Get(grant.Target.ID))
		}
	}
	return domains.list
}

// givesRole is false for a domain-specific role that implies no other.
func (d *Directory) givesRole(grant Grant) bool { return len(d.WithImplied([]ID{grant.Role})) > 0 }

// grantsReaching yields the grants to a user and to the user's groups.
func (d *Directory) grantsReaching(user ID, mapped []ID) iter.Seq[Grant] {
	return func(yield func(Grant) bool) {
		for _, grant := range d.grants[Actor{ID: user}] {
			if !yield(grant) {
				return
			}
		}
		for _, group := range d.allGroupsOf(user, mapped) {
			for _, grant := range d.grants[Actor{ID: group, Group: true}] {
				if !yield(grant) {
					return
				}
			}
		}
	}
}

func (d *Directory) allGroupsOf(user ID, mapped []ID) []ID {
	if len(d.mappedMemberships) == 0 && len(mapped) == 0 {
		return d.groups[user]
	}
	groups := slices.Concat(d.groups[user], mapped)
	for _, membership := range d.ExpiringMemberships(user) {
		groups = append(groups, membership.Group)
	}
	return groups
}

func (d *Directory) covers(grant Grant, scope Scope) bool {
	if !grant.Inherited {
		return grant.Target == scope
	}
	return scope.Kind == ProjectScope && d.isBelow(d.Projects.Get(scope.ID), grant.Target)
}

func (d *Directory) isBelow(project *Project, target Scope) bool {
	for ; project != nil; project = d.Projects.Get(project.Parent) {
		if target == (Scope{DomainScope, project.Domain}) || target == (Scope{ProjectScope, project.Parent}) {
			return true
		}
	}
	return false
}

func (d *Directory) appendImplied(roles []*Role, id ID) []*Role {
	role := d.Roles.Get(id)
	if role == nil || slices.Contains(roles, role) {
		return roles
	}
	roles = append(roles, role)
	for _, implied := range role.Implies {
		roles = d.appendImplied(roles, implied)
	}
	return roles
}

func dropDomainSpecific(roles []*Role) []*Role {
	return slices.DeleteFunc(roles, func(role *Role) bool { return role.Domain != "" })
}

// distinct collects entities, without nils and repeats.
type distinct[T any] struct {
	list []*T
	seen map[*T]bool
}

func (s *distinct[T]) add(item *T) {
	if item == nil || s.seen[item] {
		return
	}
	if s.seen == nil {
		s.seen = map[*T]bool{}
	}
	s.seen[item] = true
	s.list = append(s.list, item)
}
