package provision

import (
	"context"
	"fmt"
	"net/http"
	"net/url"

	"github.com/keystone-conformance/keystone-conformance/fixtures"
	"github.com/keystone-conformance/keystone-conformance/runner/internal/admin"
)

// findServersOwn looks up the domain and the roles that are not ours. They are never created or changed.
func (p *Provisioner) findServersOwn() []task {
	domains := each(p.world.Domains, func(ctx context.Context, domain *fixtures.Domain) error {
		if isOurs(domain.Name) {
			return nil
		}
		err := p.find(ctx, admin.Domain, &domain.ID, domain.Name)
		if err == nil && domain.ID == "" {
			return fmt.Errorf("the server has no domain named %s", domain.Name)
		}
		return err
	})
	roles := each(p.world.Roles, func(ctx context.Context, role *fixtures.Role) error {
		if isOurs(role.Name) {
			return nil
		}
		err := p.find(ctx, admin.Role, &role.ID, role.Name)
		if err == nil && role.ID == "" {
			leaveOut(p, "the role "+role.Name, role)
		}
		return err
	})
	return append(domains, roles...)
}

// find replaces *id by the id of the server's resource of that name, or by nothing.
func (p *Provisioner) find(ctx context.Context, kind admin.Kind, id *fixtures.ID, name string) error {
	resources, err := p.session.List(ctx, kind, url.Values{"name": {name}})
	if err != nil {
		return fmt.Errorf("cannot look up the %s %s: %w", kind, name, err)
	}
	var realID fixtures.ID
	for _, resource := range resources {
		if resource.Name == name {
			realID = resource.ID
		}
	}
	p.bind(kind, id, realID)
	return nil
}

// createDomains leaves each one enabled for now, since Keystone puts no project in a disabled domain.
func (p *Provisioner) createDomains() []task {
	return each(p.world.Domains, func(ctx context.Context, domain *fixtures.Domain) error {
		if !isOurs(domain.Name) {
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

func (p *Provisioner) createProjects() []task {
	return each(p.world.Projects, func(ctx context.Context, project *fixtures.Project) error {
		return p.create(ctx, admin.Project, &project.ID, fields{
			Name: project.Name, DomainID: p.resolve(admin.Domain, &project.Domain), Enabled: new(!project.Disabled),
		})
	})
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
