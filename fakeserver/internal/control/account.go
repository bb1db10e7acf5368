package control

import (
	"fmt"

	"github.com/keystone-conformance/keystone-conformance/fakeserver/internal/identity"
)

// account is a user with the project to log in to, which may be nil.
type account struct {
	user                      *identity.User
	project                   *identity.Project
	userDomain, projectDomain *identity.Domain
}

// findAccount takes ids or names. With no project it picks the user's default one, or else the first that works.
func (c *Controller) findAccount(user, project string) (a account, err error) {
	c.Store.View(func(d *identity.Directory) {
		if a.user, err = find(&d.Users, "user", user); err != nil {
			return
		}
		a.userDomain = d.Domains.Get(a.user.Domain)
		if project == "" {
			a.project = homeProject(d, a.user)
		} else {
			a.project, err = find(&d.Projects, "project", project)
		}
		if a.project != nil {
			a.projectDomain = d.Domains.Get(a.project.Domain)
		}
	})
	return a, err
}

func homeProject(d *identity.Directory, user *identity.User) *identity.Project {
	var home *identity.Project
	for _, project := range d.ProjectsOf(user.ID) {
		usable := !project.Disabled && !d.Domains.Get(project.Domain).Disabled
		if usable && (home == nil || project.ID == user.DefaultProject) {
			home = project
		}
	}
	return home
}

// Token logs a user in without a request.
func (c *Controller) Token(user, project string) (*identity.Token, error) {
	a, err := c.findAccount(user, project)
	if err != nil {
		return nil, err
	}
	var scope identity.ScopeRequest
	if a.project != nil {
		scope = identity.ScopeRequest{Kind: identity.ProjectScope, Target: identity.DomainRef{ID: a.project.ID}}
	}
	token, err := c.Store.Login(scope, identity.Vouched{User: a.user.ID})
	if err != nil {
		return nil, fmt.Errorf("no token for %q: %w", user, err)
	}
	return token, nil
}
