package provision

import (
	"context"
	"fmt"
	"net/http"

	"github.com/keystone-conformance/keystone-conformance/fixtures"
	"github.com/keystone-conformance/keystone-conformance/runner/internal/admin"
)

func (p *Provisioner) createGroups() []task {
	return each(p.world.Groups, func(ctx context.Context, group *fixtures.Group) error {
		err := p.create(ctx, admin.Group, &group.ID, fields{Name: group.Name, DomainID: p.resolve(admin.Domain, &group.Domain)})
		if lacksOrForbids(err) {
			leaveOut(p, "groups", group)
			return nil
		}
		return err
	})
}

func (p *Provisioner) addMembers() (tasks []task) {
	for _, group := range p.world.Groups {
		tasks = append(tasks, each(group.Members, func(ctx context.Context, member *fixtures.ID) error {
			if p.resolve(admin.User, member) == "" { // The user was left out.
				return nil
			}
			_, err := p.session.Call(ctx, http.MethodPut, admin.Group.Path(group.ID)+"/"+admin.User.Path(*member), nil)
			return optional(p, "members of groups", member, err)
		})...)
	}
	return tasks
}

func (p *Provisioner) grantRoles() (tasks []task) {
	grantAll := func(holder string, grants []fixtures.Grant) {
		tasks = append(tasks, each(grants, func(ctx context.Context, grant *fixtures.Grant) error { return p.grant(ctx, holder, grant) })...)
	}
	for _, user := range p.world.Users {
		grantAll(admin.User.Path(user.ID), user.Roles)
	}
	for _, group := range p.world.Groups {
		grantAll(admin.Group.Path(group.ID), group.Roles)
	}
	return tasks
}

func (p *Provisioner) grant(ctx context.Context, holder string, grant *fixtures.Grant) error {
	on := "system"
	if grant.Project != "" {
		on = admin.Project.Path(p.resolve(admin.Project, &grant.Project))
	} else if grant.Domain != "" {
		on = admin.Domain.Path(p.resolve(admin.Domain, &grant.Domain))
	}
	path := on + "/" + holder + "/" + admin.Role.Path(p.resolve(admin.Role, &grant.Role))
	if grant.Inherited {
		path = "OS-INHERIT/" + path + "/inherited_to_projects"
	}
	_, err := p.session.Call(ctx, http.MethodPut, path, nil)
	switch {
	case grant.System:
		return optional(p, "system grants", grant, err)
	case grant.Inherited:
		return optional(p, "inherited grants", grant, err)
	case err != nil:
		return fmt.Errorf("cannot grant a role: %w", err)
	}
	return nil
}
