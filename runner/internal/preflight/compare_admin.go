package preflight

import (
	"context"
	"net/http"
	"net/url"
	"strings"

	"github.com/keystone-conformance/keystone-conformance/fixtures"
	"github.com/keystone-conformance/keystone-conformance/runner/internal/admin"
	"github.com/keystone-conformance/keystone-conformance/runner/internal/rest"
)

// askAdminAPI compares the domains, then what they hold, then the grants, since each is looked up by the ids of
// those before it.
func (c *Comparison) askAdminAPI(ctx context.Context) {
	for _, domain := range c.World.Domains {
		if c.reaches(domain.ID) {
			c.lookUp(ctx, entry{admin.Domain, domain.ID, domain.Name}, "", domain.Disabled)
		}
	}
	if len(c.mismatches) > 0 {
		return
	}
	for _, user := range c.World.Users {
		if c.reaches(user.Domain) {
			c.lookUp(ctx, entry{admin.User, user.ID, user.Name}, user.Domain, user.Disabled)
		}
	}
	for _, project := range c.World.Projects {
		if c.reaches(project.Domain) {
			c.lookUp(ctx, entry{admin.Project, project.ID, project.Name}, project.Domain, project.Disabled)
		}
	}
	grants := c.plainGrants()
	looked := map[entry]bool{}
	for _, grant := range grants {
		if !looked[grant.role] {
			looked[grant.role] = true
			c.lookUp(ctx, grant.role, "", false)
		}
	}
	if len(c.mismatches) == 0 {
		c.lookUpGrants(ctx, grants)
	}
}

// lookUp finds a mismatch only where the look-up by id and the one by name agree on it.
func (c *Comparison) lookUp(ctx context.Context, e entry, domain fixtures.ID, disabled bool) {
	byID, err := c.Admin.Get(ctx, e.kind, e.id)
	mayBeRenamed := e.kind == admin.Domain && e.id == fixtures.DefaultDomain
	there := err == nil && (byID.Name == "" || strings.EqualFold(byID.Name, e.name) || mayBeRenamed)
	if there && (byID.Disabled == disabled || e.name == SwitchedName) || err != nil && rest.StatusOf(err) != http.StatusNotFound {
		return
	}
	query := url.Values{"name": {e.name}}
	if domain != "" {
		query.Set("domain_id", string(domain))
	}
	page, err := c.Admin.List(ctx, e.kind, query)
	byName, found := find(page.Resources, func(r admin.Resource) bool { return strings.EqualFold(r.Name, e.name) })
	switch {
	case err != nil || page.CutShort:
	case !there && !found:
		c.mismatch("the server has no %s", e)
	case !there && byName.ID != e.id:
		c.wrongID(e, string(byName.ID))
	case there && byName.ID == e.id && byName.Disabled != disabled:
		c.mismatch("they give the %s `enabled: %t`, and the server does not", e, !disabled)
	}
}

type plainGrant struct{ user, role, on entry }

// plainGrants are the users' own grants on projects and domains, which every release can hold.
func (c *Comparison) plainGrants() (grants []plainGrant) {
	for _, user := range c.World.Users {
		for _, grant := range user.Roles {
			project, domain := c.project(grant.Project), c.domain(grant.Domain)
			on := entry{admin.Project, project.ID, project.Name}
			if grant.Project == "" {
				on = entry{admin.Domain, domain.ID, domain.Name}
			}
			inReach := c.reaches(user.Domain) && c.reaches(project.Domain)
			if on.id != "" && !grant.Inherited && inReach {
				role := entry{admin.Role, grant.Role, c.role(grant.Role).Name}
				grants = append(grants, plainGrant{entry{admin.User, user.ID, user.Name}, role, on})
			}
		}
	}
	return grants
}

func (c *Comparison) lookUpGrants(ctx context.Context, grants []plainGrant) {
	var missing []plainGrant
	for _, g := range grants {
		path := g.on.kind.Path(g.on.id) + "/" + admin.User.Path(g.user.id) + "/" + admin.Role.Path(g.role.id)
		if _, err := c.Admin.Call(ctx, http.MethodHead, path, nil); rest.StatusOf(err) == http.StatusNotFound {
			missing = append(missing, g)
		} else if err != nil {
			return
		}
	}
	if len(missing) == len(grants) { // The server has no such route.
		return
	}
	for _, g := range missing {
		c.mismatch("the server does not give the %s the %s on the %s", g.user, g.role, g.on)
	}
}
