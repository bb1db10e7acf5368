package admin

import (
	"net/http"
	"strings"

	"github.com/keystone-conformance/keystone-conformance/fixtures"
	"github.com/keystone-conformance/keystone-conformance/specs/internal/check"
)

// Groups is the feature of roles that are held through a group.
var Groups = &check.Feature{Name: "groups", TriedThrough: Feature, Absent: hasRoute(func(c *check.C) string {
	return User(c.Account()).Path() + "/groups"
})}

// InheritedRoles is OS-INHERIT, by which a role on a domain or project holds on the projects below it.
var InheritedRoles = &check.Feature{Name: "inherited-roles", TriedThrough: Feature, Absent: hasRoute(func(c *check.C) string {
	account := c.Account()
	return pathOf("OS-INHERIT", "domains", account.Domain.ID, "users", account.ID, "roles", "inherited_to_projects")
})}

// System is the whole deployment, as the target of a grant.
var System = Resource{Kind: "system"}

// NewGroup makes a throwaway group.
func (a *API) NewGroup(domain check.Domain, members ...check.User) Resource {
	group, _ := a.Create("group", Fields{DomainID: domain.ID})
	for _, member := range members {
		a.Call(http.MethodPut, MembershipPath(group, member), "")
	}
	return group
}

// MembershipPath is the route of a user's place in a group.
func MembershipPath(group Resource, member check.User) string {
	return group.Path() + "/users/" + member.ID
}

// Grant is a role of a user or group on a project, a domain or the System.
type Grant struct {
	Role      fixtures.Role
	To, On    Resource
	Inherited bool
}

// Path is the grant's own route.
func (g Grant) Path() string {
	on := strings.TrimPrefix(g.On.Path(), "/v3/")
	if g.On == System {
		on = "system"
	}
	if g.Inherited {
		return pathOf("OS-INHERIT", on, g.To.Kind+"s", g.To.ID, "roles", string(g.Role.ID), "inherited_to_projects")
	}
	return pathOf(on, g.To.Kind+"s", g.To.ID, "roles", string(g.Role.ID))
}

// Grant makes a grant, and returns it.
func (a *API) Grant(grant Grant) Grant {
	a.Call(http.MethodPut, grant.Path(), "")
	return grant
}

// NewRoleImplying makes a throwaway role that implies another.
func (a *API) NewRoleImplying(implied fixtures.Role) fixtures.Role {
	prior := a.NewRole()
	a.Call(http.MethodPut, ImplicationPath(prior, implied), "")
	return prior
}

// ImplicationPath is the route of the rule that one role implies another.
func ImplicationPath(prior, implied fixtures.Role) string {
	return Role(prior).Path() + "/implies/" + string(implied.ID)
}
