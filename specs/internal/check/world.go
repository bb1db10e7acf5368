package check

import (
	"fmt"
	"slices"
	"strings"

	"github.com/keystone-conformance/keystone-conformance/fixtures"
	"github.com/keystone-conformance/keystone-conformance/reports"
	"github.com/keystone-conformance/keystone-conformance/specs/target"
)

// Domain is a domain on the target. Ids are plain text here, because specs compare them with what a body holds.
type Domain struct{ ID, Name string }

// Project is a project on the target.
type Project struct {
	ID, Name string
	Domain   Domain
	// Entry is zero for the project of a person's own account.
	Entry fixtures.Project
}

// User is a user on the target.
type User struct {
	ID, Name, Password string
	Domain             Domain
	// Entry is zero for a person's own account.
	Entry fixtures.User
}

// World returns the conformance world as the target holds it.
func (c *C) World() *fixtures.World {
	c.mustHave(World)
	if c.declared.Requirement.Profile == reports.OpenStackV2 {
		c.NeedDefaultDomain()
	}
	return c.session.target.World
}

// NeedDefaultDomain skips the case if another domain stands in for the default one, which alone v2.0 can reach.
func (c *C) NeedDefaultDomain() {
	if world := c.session.target.World; world != nil && slices.ContainsFunc(world.Domains, c.isStandIn) {
		c.Skip("needs users in the default domain, which takes no new ones: load the world by other means and use --fixtures")
	}
}

func (c *C) isStandIn(domain fixtures.Domain) bool {
	return c.IsNamed(domain.Name, target.DefaultStandIn)
}

// Domain returns a domain of the world.
func (c *C) Domain(name DomainName) Domain {
	entry := WorldEntry(c, c.World().Domains, "domain "+string(name), func(d fixtures.Domain) bool {
		return c.IsNamed(d.Name, string(name)) || name == DefaultDomain && (d.ID == fixtures.DefaultDomain || c.isStandIn(d))
	})
	return c.domainByID(entry.ID)
}

func (c *C) domainByID(id fixtures.ID) Domain {
	entry := WorldEntry(c, c.World().Domains, "domain "+string(id), func(d fixtures.Domain) bool { return d.ID == id })
	return Domain{string(entry.ID), entry.Name}
}

// Project returns a project of the world. Give the domain where two have the name.
func (c *C) Project(name ProjectName, domain ...DomainName) Project {
	entry := WorldEntry(c, c.World().Projects, "project "+string(name), func(p fixtures.Project) bool {
		return c.IsNamed(p.Name, string(name)) && c.isIn(p.Domain, domain)
	})
	return Project{string(entry.ID), entry.Name, c.domainByID(entry.Domain), entry}
}

// User returns a user of the world. Give the domain where two have the name.
func (c *C) User(name UserName, domain ...DomainName) User {
	entry := WorldEntry(c, c.World().Users, "user "+string(name), func(u fixtures.User) bool {
		return c.IsNamed(u.Name, string(name)) && c.isIn(u.Domain, domain)
	})
	return User{string(entry.ID), entry.Name, string(entry.Password), c.domainByID(entry.Domain), entry}
}

// Role returns a role of the world.
func (c *C) Role(name RoleName) fixtures.Role {
	return WorldEntry(c, c.World().Roles, "role "+string(name), func(r fixtures.Role) bool { return c.IsNamed(r.Name, string(name)) })
}

// Service returns a service of the world.
func (c *C) Service(name ServiceName) fixtures.Service {
	return WorldEntry(c, c.World().Services, "service "+string(name), func(s fixtures.Service) bool { return c.IsNamed(s.Name, string(name)) })
}

// IsNamed reports whether a name on the target is the one that the conformance world calls persona. The
// server's own roles and domain may be spelt in any case, such as Admin.
func (c *C) IsNamed(name, persona string) bool {
	return strings.EqualFold(name, persona) || name == persona+c.session.target.NameSuffix
}

func (c *C) isIn(id fixtures.ID, domain []DomainName) bool {
	return len(domain) == 0 || string(id) == c.Domain(domain[0]).ID
}

// WorldEntry returns the first entry of the world that matches, and skips the case if the target's world has none.
func WorldEntry[Entry any](c *C, entries []Entry, what string, matches func(Entry) bool) Entry {
	at := slices.IndexFunc(entries, matches)
	if at < 0 {
		c.Skip(fmt.Sprintf("needs the %s, which the target's world lacks: `keystone-conformance fixtures` prints it", what))
	}
	return entries[at]
}

// GrantedRoles returns the roles of the user's grants that match, each once, without implied ones.
func (c *C) GrantedRoles(user User, matches func(fixtures.Grant) bool) []fixtures.Role {
	return slices.DeleteFunc(slices.Clone(c.World().Roles), func(role fixtures.Role) bool {
		return !slices.ContainsFunc(user.Entry.Roles, func(g fixtures.Grant) bool { return g.Role == role.ID && matches(g) })
	})
}

// OnProject selects the grants on a project.
func OnProject(project Project) func(fixtures.Grant) bool {
	return func(g fixtures.Grant) bool { return string(g.Project) == project.ID }
}

// OnDomain selects the grants on a domain.
func OnDomain(domain Domain) func(fixtures.Grant) bool {
	return func(g fixtures.Grant) bool { return string(g.Domain) == domain.ID }
}

// EndpointURL fills in an endpoint template's URL.
func (c *C) EndpointURL(template, tenant string) string {
	return strings.NewReplacer(fixtures.BaseURLPlaceholder, c.URL(), fixtures.TenantIDPlaceholder, tenant).Replace(template)
}
