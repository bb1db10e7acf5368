package provision

import (
	"context"
	"encoding/json"
	"net/http"

	"github.com/keystone-conformance/keystone-conformance/fixtures"
	"github.com/keystone-conformance/keystone-conformance/runner/internal/admin"
	"github.com/keystone-conformance/keystone-conformance/runner/internal/login"
)

// createTOTPSecrets makes credentials, which go with their user.
func (p *Provisioner) createTOTPSecrets() (tasks []task) {
	for _, user := range p.world.Users {
		tasks = append(tasks, each(user.TOTPSecrets, func(ctx context.Context, secret *fixtures.Secret) error {
			_, err := p.session.Create(ctx, admin.Credential, fields{Type: "totp", Blob: string(*secret), UserID: user.ID})
			return optional(p, "TOTP secrets", secret, err)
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
