package control

import (
	"slices"

	"go.yaml.in/yaml/v3"

	"github.com/keystone-conformance/keystone-conformance/fixtures"
)

// cloudName is the cloud of the user that was asked for.
const cloudName = "fake"

type cloud struct {
	Auth            map[string]string `yaml:"auth"`
	IdentityVersion string            `yaml:"identity_api_version"`
	Region          string            `yaml:"region_name,omitempty"`
	CAFile          string            `yaml:"cacert,omitempty"`
}

// devstackClouds are those of the clouds.yaml that DevStack writes. One with no project has the system scope.
var devstackClouds = map[string]struct{ user, project string }{
	"devstack":               {"demo", "demo"},
	"devstack-reader":        {"demo_reader", "demo"},
	"devstack-admin":         {"admin", "admin"},
	"devstack-admin-demo":    {"admin", "demo"},
	"devstack-alt":           {"alt_demo", "alt_demo"},
	"devstack-alt-member":    {"alt_demo_member", "alt_demo"},
	"devstack-alt-reader":    {"alt_demo_reader", "alt_demo"},
	"devstack-system-admin":  {"admin", ""},
	"devstack-system-member": {"system_member", ""},
	"devstack-system-reader": {"system_reader", ""},
}

// CloudsYAML returns a clouds.yaml with which a client logs in.
func (c *Controller) CloudsYAML(access Access, user, project string) ([]byte, error) {
	clouds := c.devstackClouds(access)
	if user != "" || project != "" || len(clouds) == 0 {
		a, err := c.findAccount(user, project)
		if err != nil {
			return nil, err
		}
		if clouds[cloudName], err = c.cloudOf(access, a); err != nil {
			return nil, err
		}
	}
	return yaml.Marshal(map[string]map[string]cloud{"clouds": clouds})
}

func (c *Controller) cloudOf(access Access, a account) (cloud, error) {
	options, err := c.authOptions(access.BaseURL, a)
	return cloud{options, c.settings.AuthVersion, c.region(), access.CAFile}, err
}

// devstackClouds returns no clouds unless the fake started with all of DevStack's users, as it also does from an
// edited copy of that world. It leaves out a cloud whose user or project has since gone.
func (c *Controller) devstackClouds(access Access) map[string]cloud {
	clouds, world := map[string]cloud{}, c.settings.World
	for name, who := range devstackClouds {
		user := slices.IndexFunc(world.Users, func(u fixtures.User) bool {
			return u.Name == who.user && u.Domain == fixtures.DefaultDomain
		})
		if user < 0 {
			return map[string]cloud{}
		}
		a, err := c.findAccount(string(world.Users[user].ID), who.project)
		if err != nil || who.project == "" && c.settings.AuthVersion != "3" {
			continue
		}
		if who.project == "" {
			a.project = nil
		}
		if entry, err := c.cloudOf(access, a); err == nil {
			if clouds[name] = entry; a.project == nil {
				entry.Auth["system_scope"] = "all"
			}
		}
	}
	return clouds
}
