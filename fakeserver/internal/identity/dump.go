package identity

import (
	"maps"
	"slices"

	"github.com/keystone-conformance/keystone-conformance/fixtures"
)

// Dump returns the directory as a world, and how many of each kind of thing a world has no place for.
func (d *Directory) Dump() (world *fixtures.World, leftOut map[string]int) {
	dump := dumper{Directory: d, leftOut: map[string]int{
		"trusts":                              len(d.Trusts.rows),
		"registered limits":                   len(d.RegisteredLimits.rows),
		"limits":                              len(d.Limits.rows),
		"endpoint groups":                     len(d.EndpointGroups.rows),
		"OAuth1 consumers, with their tokens": len(d.Consumers.rows),
	}}
	world = &fixtures.World{
		Domains: dump.domains(), Projects: dump.projects(), Services: dump.services(), Roles: dump.roles(),
		Users: dump.users(), Groups: dump.groupsWithMembers(), OAuth1: d.OAuth1,
	}
	dump.addFederation(world)
	maps.DeleteFunc(dump.leftOut, func(_ string, count int) bool { return count == 0 })
	return world, dump.leftOut
}

type dumper struct {
	*Directory
	leftOut map[string]int
}

// keep counts a thing as left out unless it fits, and returns whether it does.
func (d dumper) keep(kind string, fits bool) bool {
	if !fits {
		d.leftOut[kind]++
	}
	return fits
}

// dropDetails counts an entity that has tags or attributes, other than those that a world has a key for.
func (d dumper) dropDetails(tags []string, options, extra Attributes, kept ...string) {
	details := len(tags)
	for _, attributes := range []Attributes{options, extra} {
		for key, value := range attributes {
			if value != nil && value != "" && !slices.Contains(kept, key) {
				details++
			}
		}
	}
	d.keep("tags, options and extra keys of entities", details == 0)
}

// loads asks the fixtures format itself whether it takes a value that the admin API took.
func loads(world fixtures.World) bool {
	_, err := world.Resolve(nil)
	return err == nil
}

// ifHeld returns the id if the table has it. The admin API lets some references dangle, and a world does not.
func ifHeld[T Entity](table *Table[T], id ID) ID {
	if table.Get(id) == nil {
		return ""
	}
	return id
}

func (d dumper) domains() (domains []fixtures.Domain) {
	for domain := range d.Domains.All() {
		d.dropDetails(domain.Tags, domain.Options, domain.Extra)
		domains = append(domains, fixtures.Domain{ID: domain.ID, Name: domain.Name, Disabled: domain.Disabled})
	}
	return domains
}

func (d dumper) projects() (projects []fixtures.Project) {
	for p := range d.Projects.All() {
		d.dropDetails(p.Tags, p.Options, p.Extra, "description")
		d.keep("projects' associations with endpoints", d.EndpointsOf(p.ID) == nil)
		projects = append(projects, fixtures.Project{
			ID: p.ID, Name: p.Name, Domain: p.Domain, Parent: p.Parent, Description: p.Description, Disabled: p.Disabled,
			SwiftAccountHash: p.SwiftAccountHash,
		})
	}
	return projects
}

func (d dumper) roles() (roles []fixtures.Role) {
	links := map[ID][]ID{}
	for role := range d.Roles.All() {
		if !d.keep("domain-specific roles, whose grants became those of the roles that they imply", role.Domain == "") {
			continue
		}
		d.dropDetails(nil, role.Options, role.Extra)
		for _, implied := range role.Implies {
			if d.keep("implied roles that close a cycle", !reaches(links, implied, role.ID, map[ID]bool{})) {
				links[role.ID] = append(links[role.ID], implied)
			}
		}
		roles = append(roles, fixtures.Role{ID: role.ID, Name: role.Name, Service: ifHeld(&d.Services, role.Service), Implies: links[role.ID]})
	}
	return roles
}

func reaches(links map[ID][]ID, from, to ID, seen map[ID]bool) bool {
	if seen[from] {
		return false
	}
	seen[from] = true
	return from == to || slices.ContainsFunc(links[from], func(next ID) bool { return reaches(links, next, to, seen) })
}

func (d dumper) groupsWithMembers() (groups []fixtures.Group) {
	members := map[ID][]ID{}
	for user := range d.Users.All() {
		for _, group := range d.GroupsOf(user.ID) {
			members[group] = append(members[group], user.ID)
		}
	}
	for g := range d.Groups.All() {
		d.dropDetails(nil, nil, g.Extra, "description")
		groups = append(groups, fixtures.Group{
			ID: g.ID, Name: g.Name, Domain: g.Domain, Description: g.Description, Members: members[g.ID],
			Roles: d.grantsTo(Actor{ID: g.ID, Group: true}),
		})
	}
	return groups
}

func (d dumper) grantsTo(actor Actor) (grants []fixtures.Grant) {
	for _, held := range d.GrantsOf(actor) {
		kind := held.Target.Kind
		grant := fixtures.Grant{System: kind == SystemScope, Global: kind == GlobalScope, Inherited: held.Inherited}
		switch kind {
		case ProjectScope:
			grant.Project = held.Target.ID
		case DomainScope:
			grant.Domain = held.Target.ID
		}
		roles := d.WithImplied([]ID{held.Role})
		if len(roles) > 0 && roles[0].ID == held.Role { // it is not domain-specific, so it stands for the rest
			roles = roles[:1]
		}
		for _, role := range roles {
			grant.Role = role.ID
			grants = append(grants, grant)
		}
	}
	return grants
}
