package provision

import (
	"cmp"
	"context"
	"encoding/json"
	"fmt"
	"net/http"
	"slices"

	"github.com/keystone-conformance/keystone-conformance/fixtures"
	"github.com/keystone-conformance/keystone-conformance/internal/newuser"
	"github.com/keystone-conformance/keystone-conformance/runner/internal/admin"
	"github.com/keystone-conformance/keystone-conformance/runner/internal/login"
	"github.com/keystone-conformance/keystone-conformance/runner/internal/rest"
	"github.com/keystone-conformance/keystone-conformance/specs/redact"
)

func (p *Provisioner) createUsers() []task {
	return each(p.world.Users, func(ctx context.Context, user *fixtures.User) error {
		if user.Name == p.firstUser {
			return nil
		}
		p.resolve(admin.Domain, &user.Domain)
		p.resolve(admin.Project, &user.DefaultProject)
		_, err := p.createUser(ctx, user)
		return err
	})
}

// createUser answers a 400 by trying other forms of password, for the server's policy, and then the same without
// options, for a server that knows none. It returns the form that worked.
func (p *Provisioner) createUser(ctx context.Context, user *fixtures.User) (newPassword func() fixtures.Secret, err error) {
	planned := user.Password
	var firstRefusal error
	for _, options := range []map[string]bool{newuser.Options(), nil} {
		for i, form := range slices.Insert(newuser.PasswordForms(), 0, newuser.Password) {
			if user.Password = planned; i > 0 {
				user.Password = form()
				p.secrets.Add(redact.Password, string(user.Password))
			}
			err := p.create(ctx, admin.User, &user.ID, fields{
				Name: user.Name, Password: string(user.Password), Enabled: new(!user.Disabled), Options: options,
				DomainID: user.Domain, DefaultProjectID: user.DefaultProject,
			})
			if rest.StatusOf(err) != http.StatusBadRequest {
				return form, err
			}
			firstRefusal = cmp.Or(firstRefusal, err)
		}
	}
	return nil, firstRefusal
}

func (p *Provisioner) grantRoles() (tasks []task) {
	for _, user := range p.world.Users {
		tasks = append(tasks, each(user.Roles, func(ctx context.Context, grant *fixtures.Grant) error {
			on := "system"
			if grant.Project != "" {
				on = admin.Project.Path(p.resolve(admin.Project, &grant.Project))
			} else if grant.Domain != "" {
				on = admin.Domain.Path(p.resolve(admin.Domain, &grant.Domain))
			}
			path := on + "/" + admin.User.Path(user.ID) + "/" + admin.Role.Path(p.resolve(admin.Role, &grant.Role))
			_, err := p.session.Call(ctx, http.MethodPut, path, nil)
			if grant.System {
				return optional(p, "system grants", grant, err)
			}
			if err != nil {
				return fmt.Errorf("cannot grant a role: %w", err)
			}
			return nil
		})...)
	}
	return tasks
}

// createAccessKeys makes EC2 credentials, which go with their user.
func (p *Provisioner) createAccessKeys() (tasks []task) {
	for _, user := range p.world.Users {
		tasks = append(tasks, each(user.AccessKeys, func(ctx context.Context, key *fixtures.AccessKey) error {
			blob, err := json.Marshal(map[string]string{"access": key.Access, "secret": string(key.Secret)})
			if err != nil {
				return err
			}
			_, err = p.session.Create(ctx, admin.Credential, fields{
				Type: "ec2", Blob: string(blob), UserID: user.ID, ProjectID: p.resolve(admin.Project, &key.Project),
			})
			return optional(p, "EC2 credentials", key, err)
		})...)
	}
	return tasks
}

// createApplicationCredentials logs in as each owner, since nobody else may create one. They too go with their user.
func (p *Provisioner) createApplicationCredentials() (tasks []task) {
	for _, user := range p.world.Users {
		sessions := map[fixtures.ID]*admin.Session{}
		for _, credential := range pointers(user.ApplicationCredentials) {
			project := p.resolve(admin.Project, &credential.Project)
			if sessions[project] == nil {
				sessions[project] = p.session.As(login.Namings(p.world, user, project)...)
			}
		}
		tasks = append(tasks, each(user.ApplicationCredentials, func(ctx context.Context, credential *fixtures.ApplicationCredential) error {
			return p.createApplicationCredential(ctx, sessions[credential.Project], user.ID, credential)
		})...)
	}
	return tasks
}

func (p *Provisioner) createApplicationCredential(
	ctx context.Context, owner *admin.Session, user fixtures.ID, credential *fixtures.ApplicationCredential,
) error {
	body := fields{
		Name: credential.Name, Secret: string(credential.Secret),
		ExpiresAt: credential.Expires, Unrestricted: credential.Unrestricted,
	}
	for _, role := range pointers(credential.Roles) {
		body.Roles = append(body.Roles, fields{ID: p.resolve(admin.Role, role)})
	}
	for _, rule := range credential.AccessRules {
		body.AccessRules = append(body.AccessRules, accessRule(rule))
	}
	if len(body.AccessRules) > 0 {
		// A server from before access rules would take the credential and ignore them.
		if _, err := owner.Call(ctx, http.MethodGet, admin.User.Path(user)+"/access_rules", nil); err != nil {
			return optional(p, "access rules", credential, err)
		}
	}
	var err error
	credential.ID, err = owner.Create(ctx, admin.ApplicationCredential, body, admin.User.Path(user))
	return optional(p, "application credentials", credential, err)
}
