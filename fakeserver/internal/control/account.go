package control

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"go.yaml.in/yaml/v3"

	"github.com/keystone-conformance/keystone-conformance/fakeserver/internal/identity"
	"github.com/keystone-conformance/keystone-conformance/fakeserver/internal/web"
	"github.com/keystone-conformance/keystone-conformance/internal/plaintext"
)

// cloudName is the one cloud in a clouds.yaml.
const cloudName = "fake"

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

// Access is how a client reaches the fake. CAFile may be empty.
type Access struct{ BaseURL, CAFile string }

// accessFor names no file to a client that may be on another machine, or outside our container.
func (c *Controller) accessFor(x *web.Exchange) Access {
	if c.settings.Exposed {
		return Access{BaseURL: x.BaseURL()}
	}
	return Access{x.BaseURL(), c.settings.CAFile}
}

// authOptions returns the "auth" section of a clouds.yaml, whose keys are also the OS_* variables.
func (c *Controller) authOptions(baseURL, user, project string) (map[string]string, error) {
	a, err := c.findAccount(user, project)
	if err != nil {
		return nil, err
	}
	if a.user.Password == "" {
		return nil, fmt.Errorf("the user %q has no password", user)
	}
	version := c.settings.AuthVersion
	options := map[string]string{
		"auth_url": baseURL + "/v" + version, "username": a.user.Name, "password": string(a.user.Password),
	}
	if a.project != nil {
		options["project_name"] = a.project.Name
	}
	if version == "3" {
		options["user_domain_name"] = a.userDomain.Name
		if a.project != nil {
			options["project_domain_name"] = a.projectDomain.Name
		}
	}
	return options, nil
}

// Env returns the OS_* variables with which a client logs in.
func (c *Controller) Env(access Access, user, project string) (map[string]string, error) {
	options, err := c.authOptions(access.BaseURL, user, project)
	if err != nil {
		return nil, err
	}
	env := map[string]string{"OS_IDENTITY_API_VERSION": c.settings.AuthVersion}
	for key, value := range options {
		env["OS_"+strings.ToUpper(key)] = value
	}
	if name, scoped := options["project_name"]; scoped && c.settings.AuthVersion != "3" {
		env["OS_TENANT_NAME"] = name
	}
	if access.CAFile != "" {
		env["OS_CACERT"] = access.CAFile
	}
	return env, nil
}

// CloudsYAML returns a clouds.yaml with which a client logs in.
func (c *Controller) CloudsYAML(access Access, user, project string) ([]byte, error) {
	options, err := c.authOptions(access.BaseURL, user, project)
	if err != nil {
		return nil, err
	}
	cloud := map[string]any{"auth": options, "identity_api_version": c.settings.AuthVersion}
	if access.CAFile != "" {
		cloud["cacert"] = access.CAFile
	}
	return yaml.Marshal(map[string]any{"clouds": map[string]any{cloudName: cloud}})
}

// Exports returns shell commands that set the variables.
func Exports(env map[string]string) string {
	var script strings.Builder
	for _, name := range slices.Sorted(maps.Keys(env)) {
		fmt.Fprintf(&script, "export %s=%s\n", name, plaintext.ShellCommand(env[name]))
	}
	return script.String()
}
