package provision

import (
	"cmp"
	"context"
	"net/http"
	"slices"

	"github.com/keystone-conformance/keystone-conformance/fixtures"
	"github.com/keystone-conformance/keystone-conformance/internal/newuser"
	"github.com/keystone-conformance/keystone-conformance/runner/internal/admin"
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

// requireFactors comes after the application credentials, for which their owners log in with a password alone.
func (p *Provisioner) requireFactors() []task {
	type options struct {
		Enabled bool                    `json:"multi_factor_auth_enabled"`
		Rules   [][]fixtures.AuthMethod `json:"multi_factor_auth_rules"`
	}
	return each(p.world.Users, func(ctx context.Context, user *fixtures.User) error {
		const what = "multi-factor rules"
		if len(user.MultiFactorRules) == 0 {
			return nil
		}
		body := map[admin.Kind]map[string]options{admin.User: {"options": {true, user.MultiFactorRules}}}
		_, err := p.session.Call(ctx, http.MethodPatch, admin.User.Path(user.ID), body)
		if rest.StatusOf(err) == http.StatusBadRequest { // a release that knows no such options
			leaveOut(p, what, &user.MultiFactorRules)
			return nil
		}
		return optional(p, what, &user.MultiFactorRules, err)
	})
}
