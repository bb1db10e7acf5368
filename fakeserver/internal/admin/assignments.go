package admin

import (
	"cmp"

	"github.com/keystone-conformance/keystone-conformance/fakeserver/internal/identity"
)

// assignment is a role that an actor has on a target, with the grant that it comes from.
type assignment struct {
	actor  identity.Actor
	target identity.Scope
	role   identity.ID
	// source has the prior role if the role is implied.
	source  identity.Grant
	implied bool
}

func listAssignments(c *call) error {
	q := c.assignmentQuery()
	var missing error
	var project *identity.Project
	if q.project != "" && (q.effective || q.subtree) {
		project, missing = projects.find(c, q.project)
	}
	if q.user != "" && q.effective && missing == nil {
		_, missing = users.find(c, q.user)
	}
	mayList := domainAuditor
	if q.subtree {
		mayList = auditor
	}
	if err := cmp.Or(c.enforce(mayList, document{"domain_id": c.scopeDomain()}), q.check(), missing); err != nil {
		return err
	}

	wanted := map[identity.ID]bool{q.project: true}
	if q.subtree {
		for _, below := range c.subtree(project) {
			wanted[below.ID] = true
		}
	}
	var list []document
	for _, a := range c.assignments(q) {
		visible := q.subtree || inScopeDomain(c, document{"domain_id": c.targetDomain(a.target)})
		if visible && q.selects(a, wanted) {
			list = append(list, c.showAssignment(a))
		}
	}
	return c.sendCollection("role_assignments", list)
}

// assignments returns the grants as they were made or, if the query is for the effective ones, all that follows from
// them. Keystone counts no grant on the system as effective, and never filters one by inheritance.
func (c *call) assignments(q assignmentQuery) []assignment {
	var all []assignment
	seen := map[assignment]bool{}
	for _, grant := range c.dir.Grants() {
		onSystem := grant.Target.Kind == identity.SystemScope
		switch {
		case grant.Target.Kind == identity.GlobalScope, onSystem && q.effective:
		case !onSystem && q.inherited != nil && *q.inherited != grant.Inherited:
		case !q.effective:
			all = append(all, assignment{actor: grant.Actor, target: grant.Target, role: grant.Role, source: grant})
		default:
			for _, a := range c.spread(grant) {
				all = c.appendWithImplied(all, a, seen)
			}
		}
	}
	return all
}

// spread passes a grant on to a group's members and to the projects that inherit it.
func (c *call) spread(grant identity.Grant) []assignment {
	actors, targets := []identity.Actor{grant.Actor}, []identity.Scope{grant.Target}
	if grant.Actor.Group {
		actors = nil
		for _, member := range c.members(c.dir.Groups.Get(grant.Actor.ID)) {
			actors = append(actors, identity.Actor{ID: member.ID})
		}
	}
	if grant.Inherited {
		targets = nil
		for _, project := range c.subtree(c.target(grant.Target)) {
			targets = append(targets, identity.Scope{Kind: identity.ProjectScope, ID: project.ID})
		}
	}
	var spread []assignment
	for _, actor := range actors {
		for _, target := range targets {
			spread = append(spread, assignment{actor: actor, target: target, role: grant.Role, source: grant})
		}
	}
	return spread
}

func (c *call) appendWithImplied(all []assignment, a assignment, seen map[assignment]bool) []assignment {
	if seen[a] {
		return all
	}
	seen[a] = true
	role := c.dir.Roles.Get(a.role)
	if role.Domain == "" {
		all = append(all, a)
	}
	a.source.Role, a.implied = role.ID, true
	for _, a.role = range role.Implies {
		all = c.appendWithImplied(all, a, seen)
	}
	return all
}

func (c *call) showAssignment(a assignment) document {
	scope := document{"system": document{"all": true}}
	if a.target.Kind != identity.SystemScope {
		target := c.target(a.target)
		scope = document{targetKind(a.target): c.reference(target.ID, target.Name, target.Domain)}
	}
	if a.source.Inherited {
		scope[inheritedTo] = "projects"
	}
	links := document{"assignment": c.url("%s", grantPath(a.source))}
	if a.source.Actor != a.actor {
		links["membership"] = c.url("/groups/%s/users/%s", a.source.Actor.ID, a.actor.ID)
	}
	if a.implied {
		// Keystone's link has the two roles the wrong way round, and leads nowhere.
		links["prior_role"] = c.url("/prior_role/%s/implies/%s", a.role, a.source.Role)
	}
	role := c.dir.Roles.Get(a.role)
	return document{
		"scope": scope, "links": links, "role": c.reference(role.ID, role.Name, role.Domain),
		actorKind(a.actor): c.actorReference(a.actor),
	}
}

func (c *call) actorReference(actor identity.Actor) document {
	if actor.Group {
		group := c.dir.Groups.Get(actor.ID)
		return c.reference(group.ID, group.Name, group.Domain)
	}
	user := c.dir.Users.Get(actor.ID)
	return c.reference(user.ID, user.Name, user.Domain)
}

// reference shows an id, and if the query asks for names, the name and the domain too.
func (c *call) reference(id identity.ID, name string, domainID identity.ID) document {
	if !c.flag("include_names") {
		return document{"id": id}
	}
	named := document{"id": id, "name": name}
	if domain := c.dir.Domains.Get(domainID); domain != nil {
		named["domain"] = document{"id": domain.ID, "name": domain.Name}
	}
	return named
}
