package control

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/keystone-conformance/keystone-conformance/fakeserver/internal/identity"
	"github.com/keystone-conformance/keystone-conformance/fakeserver/internal/web"
	"github.com/keystone-conformance/keystone-conformance/internal/plaintext"
)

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
func (c *Controller) authOptions(baseURL string, a account) (map[string]string, error) {
	if a.user.Password == "" {
		return nil, fmt.Errorf("the user %q has no password", a.user.Name)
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

// region returns the region of the identity service, which is empty if its endpoint has none.
func (c *Controller) region() (region string) {
	c.Store.View(func(d *identity.Directory) { region = string(regionFor(d, identityType)) })
	return region
}

// Env returns the OS_* variables with which a client logs in.
func (c *Controller) Env(access Access, user, project string) (map[string]string, error) {
	a, err := c.findAccount(user, project)
	if err != nil {
		return nil, err
	}
	options, err := c.authOptions(access.BaseURL, a)
	if err != nil {
		return nil, err
	}
	env := map[string]string{"OS_IDENTITY_API_VERSION": c.settings.AuthVersion, "OS_REGION_NAME": c.region()}
	maps.DeleteFunc(env, func(_, value string) bool { return value == "" })
	for key, value := range options {
		env["OS_"+strings.ToUpper(key)] = value
	}
	if a.project != nil && c.settings.AuthVersion != "3" {
		env["OS_TENANT_NAME"] = a.project.Name
	}
	if access.CAFile != "" {
		env["OS_CACERT"] = access.CAFile
	}
	c.addForGophercloud(env, a)
	return env, nil
}

// addForGophercloud adds OS_DOMAIN_NAME, which gophercloud takes for the domain of both the user and the project, and
// without which it refuses a project's name even on v2.0. The openstack command ignores it beside a project. With no
// project it would ask for that domain as its scope and be refused, so the variable is then left out.
func (c *Controller) addForGophercloud(env map[string]string, a account) {
	if a.project == nil {
		return
	}
	env["OS_DOMAIN_NAME"] = a.userDomain.Name
	if c.settings.AuthVersion == "3" && a.project.Domain != a.user.Domain {
		env["OS_PROJECT_ID"] = string(a.project.ID)
	}
}

// Exports returns shell commands that set the variables.
func Exports(env map[string]string) string {
	var script strings.Builder
	for _, name := range slices.Sorted(maps.Keys(env)) {
		fmt.Fprintf(&script, "export %s=%s\n", name, plaintext.ShellCommand(env[name]))
	}
	return script.String()
}
