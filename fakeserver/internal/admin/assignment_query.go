package admin

import (
	"cmp"

	"github.com/keystone-conformance/keystone-conformance/fakeserver/internal/identity"
)

const inheritedTo = "OS-INHERIT:inherited_to"

// assignmentQuery is what /role_assignments was asked for. An empty field selects everything.
type assignmentQuery struct {
	user, group, role, domain, project identity.ID
	system, effective, subtree         bool
	// inherited is nil to select both kinds.
	inherited *bool
}

func (c *call) assignmentQuery() assignmentQuery {
	id := func(name string) identity.ID { return identity.ID(c.Query().Get(name)) }
	q := assignmentQuery{
		user: id("user.id"), group: id("group.id"), role: id("role.id"),
		domain: id("scope.domain.id"), project: id("scope.project.id"), system: id("scope.system") == "all",
		effective: c.flag("effective"), subtree: c.flag("include_subtree"),
	}
	if c.Query().Has("scope." + inheritedTo) {
		q.inherited = new(id("scope."+inheritedTo) == "projects")
	}
	return q
}

func (q assignmentQuery) check() error {
	switch {
	case q.subtree && q.project == "":
		return invalid("scope.project.id must be specified if include_subtree is also specified.")
	case q.domain != "" && q.project != "", q.system && cmp.Or(q.domain, q.project) != "":
		return invalid("Specify only one of a project, a domain and the system.")
	case q.user != "" && q.group != "":
		return invalid("Specify a user or group, not both.")
	case q.effective && q.group != "":
		return invalid("Combining effective and group filter will always result in an empty list.")
	case q.effective && q.domain != "" && q.inherited != nil && *q.inherited:
		return invalid("Combining effective, domain and inherited filters will always result in an empty list.")
	}
	return nil
}

func (q assignmentQuery) selects(a assignment, projects map[identity.ID]bool) bool {
	return (q.user == "" || a.actor == identity.Actor{ID: q.user}) &&
		(q.group == "" || a.actor == identity.Actor{ID: q.group, Group: true}) &&
		(q.role == "" || a.role == q.role) &&
		(q.domain == "" || a.target == identity.Scope{Kind: identity.DomainScope, ID: q.domain}) &&
		(q.project == "" || a.target.Kind == identity.ProjectScope && projects[a.target.ID]) &&
		(!q.system || q.effective || a.target.Kind == identity.SystemScope)
}
