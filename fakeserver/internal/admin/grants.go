package admin

import (
	"cmp"
	"fmt"
	"net/http"
	"slices"

	"github.com/keystone-conformance/keystone-conformance/fakeserver/internal/identity"
)

// mountGrants adds the routes of every kind of grant: on each target, to a user or a group, inherited or not.
func mountGrants(r routes) {
	for _, target := range []identity.ScopeKind{identity.ProjectScope, identity.DomainScope, identity.SystemScope} {
		for _, toGroup := range []bool{false, true} {
			kind := identity.Grant{
				Target: identity.Scope{Kind: target, ID: "{target}"},
				Actor:  identity.Actor{ID: "{actor}", Group: toGroup},
			}
			mountGrantKind(r, kind)
			if kind.Inherited = true; target != identity.SystemScope {
				mountGrantKind(r, kind)
			}
		}
	}
}

func mountGrantKind(r routes, kind identity.Grant) {
	with := func(h func(*call, identity.Grant) error) handler {
		return func(c *call) error {
			grant := kind
			grant.Target.ID, grant.Actor.ID, grant.Role = c.id("target"), c.id("actor"), c.id("role")
			if err := c.authorizeGrant(grant); err != nil {
				return err
			}
			return h(c, grant)
		}
	}
	// Keystone has no list of the grants that are inherited from a project.
	if !kind.Inherited || kind.Target.Kind == identity.DomainScope {
		r.handle("GET "+grantPath(kind), with(listGrants))
	}
	kind.Role = "{role}"
	r.handle("GET "+grantPath(kind), with(checkGrant))
	r.handle("PUT "+grantPath(kind), with(addGrant))
	r.handle("DELETE "+grantPath(kind), with(removeGrant))
}

// grantPath returns where a grant is, or for one without a role, the list that holds it.
func grantPath(grant identity.Grant) string {
	path := "/system"
	if grant.Target.Kind != identity.SystemScope {
		path = fmt.Sprintf("/%ss/%s", targetKind(grant.Target), grant.Target.ID)
	}
	path += fmt.Sprintf("/%ss/%s/roles", actorKind(grant.Actor), grant.Actor.ID)
	if grant.Role != "" {
		path += "/" + string(grant.Role)
	}
	if grant.Inherited {
		return "/OS-INHERIT" + path + "/inherited_to_projects"
	}
	return path
}

func targetKind(target identity.Scope) string {
	if target.Kind == identity.DomainScope {
		return "domain"
	}
	return "project"
}

// target returns the project or domain that a grant is on, or nil.
func (c *call) target(scope identity.Scope) *identity.Project {
	if scope.Kind == identity.DomainScope {
		return domainTable{c.dir}.Get(scope.ID)
	}
	return c.dir.Projects.Get(scope.ID)
}

func actorKind(actor identity.Actor) string {
	if actor.Group {
		return "group"
	}
	return "user"
}

var mayUseGrant = adminOrRead(anyOf(auditor, domainReader("actor", "target", "role")))

// authorizeGrant checks that the parts of a grant exist and that the caller may touch it.
func (c *call) authorizeGrant(grant identity.Grant) error {
	actor, target := c.actorDomain(grant.Actor), c.targetDomain(grant.Target)
	var noActor, noTarget, noRole error
	if actor == "" {
		noActor = notFound(actorKind(grant.Actor), grant.Actor.ID)
	}
	if target == "" && grant.Target.Kind != identity.SystemScope {
		noTarget = notFound(targetKind(grant.Target), grant.Target.ID)
	}
	homes := document{"actor": actor, "target": target, "role": c.scopeDomain()}
	if role := c.dir.Roles.Get(grant.Role); role == nil && grant.Role != "" {
		noRole = notFound("role", grant.Role)
	} else if role != nil && role.Domain != "" {
		homes["role"] = role.Domain
	}

	// The order of these refusals is Keystone's.
	refused := c.enforce(mayUseGrant, homes)
	switch {
	case grant.Inherited:
		return cmp.Or(refused, noRole, noTarget, noActor)
	case c.Request.Method == http.MethodDelete:
		return cmp.Or(noRole, noTarget, refused, noActor)
	}
	return cmp.Or(noRole, noTarget, noActor, refused)
}

// actorDomain returns "" if there is no such actor.
func (c *call) actorDomain(actor identity.Actor) identity.ID {
	if group := c.dir.Groups.Get(actor.ID); group != nil && actor.Group {
		return group.Domain
	}
	if user := c.dir.Users.Get(actor.ID); user != nil && !actor.Group {
		return user.Domain
	}
	return ""
}

// targetDomain returns "" if there is no such project or domain.
func (c *call) targetDomain(target identity.Scope) identity.ID {
	if found := c.target(target); found != nil {
		return cmp.Or(found.Domain, found.ID)
	}
	return ""
}

func listGrants(c *call, kind identity.Grant) error {
	var ids []identity.ID
	for _, grant := range c.dir.GrantsOf(kind.Actor) {
		if grant.Target == kind.Target && grant.Inherited == kind.Inherited {
			ids = append(ids, grant.Role)
		}
	}
	return c.sendCollection("roles", roles.documents(c, c.rolesByID(ids)))
}

func checkGrant(c *call, grant identity.Grant) error {
	if !slices.Contains(c.dir.GrantsOf(grant.Actor), grant) {
		return notFound("role assignment", grantPath(grant))
	}
	return c.done()
}

func addGrant(c *call, grant identity.Grant) error {
	switch domain := c.dir.Roles.Get(grant.Role).Domain; {
	case domain == "":
	case grant.Target.Kind == identity.SystemScope:
		return invalid("Role %s is a domain-specific role. Unable to use it in a system assignment.", grant.Role)
	case grant.Target.Kind == identity.ProjectScope && domain != c.targetDomain(grant.Target):
		return forbidden("Project %s must be in the same domain as the role %s.", grant.Target.ID, grant.Role)
	}
	c.dir.AddGrant(grant)
	return c.done()
}

func removeGrant(c *call, grant identity.Grant) error {
	err := checkGrant(c, grant)
	c.dir.RemoveGrant(grant)
	return err
}

func (c *call) dropGrants(matches func(identity.Grant) bool) {
	for _, grant := range c.dir.Grants() {
		if matches(grant) {
			c.dir.RemoveGrant(grant)
		}
	}
}

func (c *call) dropGrantsOn(kind identity.ScopeKind, id identity.ID) {
	c.dropGrants(func(grant identity.Grant) bool { return grant.Target == identity.Scope{Kind: kind, ID: id} })
}

func (c *call) dropGrantsOf(actor identity.Actor) {
	for _, grant := range c.dir.GrantsOf(actor) {
		c.dir.RemoveGrant(grant)
	}
}
