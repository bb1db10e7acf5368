package provision

import (
	"cmp"
	"context"
	"net/http"
	"net/url"
	"slices"

	"github.com/keystone-conformance/keystone-conformance/fixtures"
	"github.com/keystone-conformance/keystone-conformance/runner/internal/admin"
	"github.com/keystone-conformance/keystone-conformance/specs/target"
)

// findServersOwn looks up the roles that are not ours. They are never created or changed.
func (p *Provisioner) findServersOwn() []task {
	return each(p.world.Roles, func(ctx context.Context, role *fixtures.Role) error {
		if isOurs(role.Name) {
			return nil
		}
		found, err := p.session.FindByName(ctx, admin.Role, role.Name)
		if err != nil {
			return err
		}
		if p.bind(admin.Role, &role.ID, found.ID); found.ID == "" {
			leaveOut(p, "the role "+role.Name, role)
		} else {
			role.Name = found.Name
		}
		return nil
	})
}

// settleDefaultDomain creates one user ahead of everything else, to learn whether the default domain takes any. If it
// does not, as when LDAP backs it, a new domain stands in for it.
func (p *Provisioner) settleDefaultDomain() []task {
	domain := &p.world.Domains[slices.IndexFunc(p.world.Domains, func(d fixtures.Domain) bool { return d.ID == fixtures.DefaultDomain })]
	user := &p.world.Users[slices.IndexFunc(p.world.Users, func(u fixtures.User) bool {
		return u.Domain == fixtures.DefaultDomain && u.DefaultProject == ""
	})]
	return []task{func(ctx context.Context) error {
		found, err := p.session.DefaultDomain(ctx)
		if err != nil {
			return err
		}
		p.firstUser = user.Name
		if found.ID != "" && !found.Disabled {
			user.Domain = found.ID
			if p.newPassword, err = p.createUser(ctx, user); !lacksOrForbids(err) {
				p.bind(admin.Domain, &domain.ID, found.ID)
				domain.Name = cmp.Or(found.Name, domain.Name)
				return err
			}
		}
		domain.Name = target.DefaultStandIn + p.Mark.Suffix()
		if err := p.create(ctx, admin.Domain, &domain.ID, fields{Name: domain.Name}); err != nil {
			return err
		}
		p.standIn, user.Domain = domain.Name, domain.ID
		p.newPassword, err = p.createUser(ctx, user)
		return err
	}}
}

// createDomains leaves each one enabled for now, since Keystone puts no project in a disabled domain.
func (p *Provisioner) createDomains() []task {
	return each(p.world.Domains, func(ctx context.Context, domain *fixtures.Domain) error {
		if !isOurs(domain.Name) || domain.Name == p.standIn {
			return nil
		}
		return p.create(ctx, admin.Domain, &domain.ID, fields{Name: domain.Name})
	})
}

func (p *Provisioner) disableDomains() []task {
	return each(p.world.Domains, func(ctx context.Context, domain *fixtures.Domain) error {
		if !isOurs(domain.Name) || !domain.Disabled {
			return nil
		}
		return p.session.SetEnabled(ctx, admin.Domain, domain.ID, false)
	})
}

// createProjects makes one task of each tree of projects.
func (p *Provisioner) createProjects() (tasks []task) {
	children := map[fixtures.ID][]*fixtures.Project{}
	for _, project := range pointers(p.world.Projects) {
		children[project.Parent] = append(children[project.Parent], project)
	}
	for _, top := range children[""] {
		tasks = append(tasks, func(ctx context.Context) error { return p.createTree(ctx, top, children) })
	}
	return tasks
}

// createTree disables a parent last, since Keystone puts no project below a disabled one.
func (p *Provisioner) createTree(ctx context.Context, project *fixtures.Project, children map[fixtures.ID][]*fixtures.Project) error {
	below := children[project.ID]
	disableLater := project.Disabled && len(below) > 0
	err := p.create(ctx, admin.Project, &project.ID, fields{
		Name: project.Name, Enabled: new(!project.Disabled || disableLater),
		DomainID: p.resolve(admin.Domain, &project.Domain), ParentID: p.resolve(admin.Project, &project.Parent),
	})
	if err != nil {
		return err
	}
	for _, child := range below {
		if err := p.createTree(ctx, child, children); err != nil {
			return err
		}
	}
	if disableLater {
		return p.session.SetEnabled(ctx, admin.Project, project.ID, false)
	}
	return nil
}

func (p *Provisioner) createRoles() []task {
	return each(p.world.Roles, func(ctx context.Context, role *fixtures.Role) error {
		if !isOurs(role.Name) {
			return nil
		}
		return p.create(ctx, admin.Role, &role.ID, fields{Name: role.Name})
	})
}

func (p *Provisioner) implyRoles() (tasks []task) {
	for _, role := range p.world.Roles {
		tasks = append(tasks, each(role.Implies, func(ctx context.Context, implied *fixtures.ID) error {
			path := admin.Role.Path(role.ID) + "/implies/" + url.PathEscape(string(p.resolve(admin.Role, implied)))
			_, err := p.session.Call(ctx, http.MethodPut, path, nil)
			return optional(p, "implied roles", implied, err)
		})...)
	}
	return tasks
}
