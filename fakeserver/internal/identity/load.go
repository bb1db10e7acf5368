package identity

import (
	"errors"
	"fmt"
	"slices"
	"strconv"

	"github.com/keystone-conformance/keystone-conformance/fixtures"
)

const defaultDomain = fixtures.DefaultDomain

// Load adds a resolved world to the directory.
func (d *Directory) Load(world *fixtures.World) error {
	l := loader{Directory: d}
	for _, domain := range world.Domains {
		add(&l, &d.Domains, &Domain{ID: domain.ID, Name: domain.Name, Disabled: domain.Disabled})
	}
	for _, p := range world.Projects {
		add(&l, &d.Projects, &Project{
			ID: p.ID, Name: p.Name, Domain: p.Domain, Parent: p.Parent, Description: p.Description, Disabled: p.Disabled,
			SwiftAccountHash: p.SwiftAccountHash,
		})
	}
	for _, service := range world.Services {
		add(&l, &d.Services, &Service{ID: service.ID, Name: service.Name, Type: service.Type})
		for _, template := range service.Endpoints {
			l.template(service.ID, template)
		}
	}
	for _, role := range world.Roles {
		add(&l, &d.Roles, &Role{ID: role.ID, Name: role.Name, Service: role.Service, Implies: role.Implies})
	}
	for _, user := range world.Users {
		l.user(user)
	}
	for _, group := range world.Groups {
		l.group(group)
	}
	l.federation(world)
	if l.err == nil && world.OAuth1 {
		d.OAuth1 = true
	}
	return l.err
}

// loader keeps the first error of a Load.
type loader struct {
	*Directory
	err error
}

func add[T Entity](l *loader, table *Table[T], row *T) {
	if l.err != nil {
		return
	}
	id, key := (*row).keys()
	err := errors.New("the id is taken")
	if table.Get(id) == nil {
		err = table.Put(row)
	}
	if err != nil {
		l.err = fmt.Errorf("cannot add %q (id %q): %w", key.name, id, err)
	}
}

func (l *loader) template(service ID, t fixtures.Endpoint) {
	region := ID(t.Region)
	if region != "" && l.Regions.Get(region) == nil {
		add(l, &l.Regions, &Region{ID: region})
	}
	projects := setOf(t.Projects)
	endpoint := func(kind Interface, url string) {
		if url != "" {
			add(l, &l.Endpoints, &Endpoint{
				ID: t.ID + "-" + ID(kind), Service: service, Region: region, Interface: kind, URL: url,
				Disabled: t.Disabled, Template: t.ID, Global: t.Global, Projects: projects, Version: t.Version,
			})
		}
	}
	endpoint(Public, t.PublicURL)
	endpoint(Internal, t.InternalURL)
	endpoint(Admin, t.AdminURL)
}

func (l *loader) user(u fixtures.User) {
	// Only an entry that adds to a user is resolved to the id of one that exists.
	if l.Users.Get(u.ID) == nil {
		add(l, &l.Users, &User{
			ID: u.ID, Name: u.Name, Domain: u.Domain, Password: u.Password, Disabled: u.Disabled,
			DefaultProject: u.DefaultProject, Options: multiFactorOptions(u.MultiFactorRules),
			Federated: u.Federated, Ephemeral: u.Ephemeral,
		})
	}
	l.actorGrants(Actor{ID: u.ID}, u.Roles)
	for i, secret := range u.TOTPSecrets {
		id := u.ID + "-totp-" + ID(strconv.Itoa(i+1))
		add(l, &l.Credentials, &Credential{ID: id, Type: TOTPType, User: u.ID, Blob: secret})
	}
	for _, k := range u.AccessKeys {
		key := AccessKey{Access: k.Access, Secret: k.Secret, Inactive: k.Inactive, Expires: k.Expires}
		add(l, &l.Credentials, NewEC2Credential(u.ID, k.Project, key))
	}
	for _, c := range u.ApplicationCredentials {
		credential := &ApplicationCredential{
			ID: c.ID, Name: c.Name, User: u.ID, Project: c.Project, Secret: c.Secret, Roles: c.Roles,
			Expires: c.Expires, Unrestricted: c.Unrestricted,
		}
		for i, rule := range c.AccessRules {
			id := c.ID + "-rule-" + ID(strconv.Itoa(i+1))
			loaded := AccessRule{id, u.ID, rule.Service, rule.Method, rule.Path}
			add(l, &l.AccessRules, &loaded)
			credential.AccessRules = append(credential.AccessRules, loaded)
		}
		add(l, &l.ApplicationCredentials, credential)
	}
}

func (l *loader) group(g fixtures.Group) {
	add(l, &l.Groups, &Group{ID: g.ID, Name: g.Name, Domain: g.Domain, Description: g.Description})
	l.actorGrants(Actor{ID: g.ID, Group: true}, g.Roles)
	for _, member := range g.Members {
		l.AddMember(g.ID, member)
	}
}

// actorGrants does not use AddGrant, whose search for a repeat would make a user with many grants slow to load.
func (l *loader) actorGrants(actor Actor, declared []fixtures.Grant) {
	grants := slices.Grow(slices.Clone(l.grants[actor]), len(declared))
	seen := make(map[Grant]bool)
	for _, grant := range grants {
		seen[grant] = true
	}
	for _, g := range declared {
		if grant := (Grant{Actor: actor, Role: g.Role, Target: targetOf(g), Inherited: g.Inherited}); !seen[grant] {
			seen[grant] = true
			grants = append(grants, grant)
		}
	}
	replaceList(&l.journal, l.grants, actor, grants)
}

func targetOf(grant fixtures.Grant) Scope {
	switch {
	case grant.Project != "":
		return Scope{ProjectScope, grant.Project}
	case grant.Domain != "":
		return Scope{DomainScope, grant.Domain}
	case grant.System:
		return Scope{Kind: SystemScope}
	default:
		return Scope{Kind: GlobalScope}
	}
}
