package clients

import (
	"bytes"
	"maps"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/gophercloud/gophercloud/v2"
	"github.com/gophercloud/gophercloud/v2/openstack"
	"github.com/gophercloud/gophercloud/v2/openstack/config/clouds"
	"github.com/gophercloud/gophercloud/v2/openstack/identity/v3/tokens"

	"github.com/keystone-conformance/keystone-conformance/fakeserver"
	"github.com/keystone-conformance/keystone-conformance/fixtures"
)

// settingsCase is an account for which the fake hands out variables and a clouds.yaml.
type settingsCase struct {
	name    string
	dialect fakeserver.Dialect
	user    string
	// project is the id of the scope that a login must get, or empty for none.
	project string
}

var settingsCases = []settingsCase{
	{"one domain", fakeserver.OpenStack, "local", "p1"},
	{"two domains", fakeserver.OpenStack, "guest", "p1"},
	{"no project", fakeserver.OpenStack, "roleless", ""},
	{"hp", fakeserver.HP, "local", "p1"},
}

func (s settingsCase) settings(t *testing.T) (variables map[string]string, cloudsYAML []byte) {
	t.Helper()
	fake := fakeserver.Start(t, fakeserver.WithDialect(s.dialect), fakeserver.WithPrefix("/identity"))
	member := []fixtures.Grant{{Role: "member", Project: "p1"}}
	check(t, fake.Seed(&fixtures.World{
		Domains:  []fixtures.Domain{{Name: "far"}},
		Projects: []fixtures.Project{{ID: "p1", Name: projectName}},
		Users: []fixtures.User{
			{Name: "local", Password: password, Roles: member},
			{Name: "guest", Domain: "far", Password: password, Roles: member},
			{Name: "roleless", Password: password},
		},
	}))
	variables, err := fake.Env(s.user, "")
	check(t, err)
	cloudsYAML, err = fake.CloudsYAML(s.user, "")
	check(t, err)
	return variables, cloudsYAML
}

func TestGophercloudTakesTheFakesSettings(t *testing.T) {
	for _, s := range settingsCases {
		t.Run(s.name, func(t *testing.T) {
			variables, file := s.settings(t)
			if s.project == "" {
				variables["OS_DOMAIN_NAME"] = variables["OS_USER_DOMAIN_NAME"] // as the docs say to do
			}
			setOnly(t, variables)
			fromEnv, err := openstack.AuthOptionsFromEnv()
			check(t, err)
			s.checkLogin(t, fromEnv, gophercloud.EndpointOpts{Region: os.Getenv("OS_REGION_NAME")})

			setOnly(t, nil)
			fromFile, endpoint, _, err := clouds.Parse(clouds.WithCloudName("fake"), clouds.WithCloudsYAML(bytes.NewReader(file)))
			check(t, err)
			s.checkLogin(t, fromFile, endpoint)
		})
	}
}

func (s settingsCase) checkLogin(t *testing.T, options gophercloud.AuthOptions, endpoint gophercloud.EndpointOpts) {
	t.Helper()
	provider := logIn(t, options)
	if endpoint.Region != region {
		t.Errorf("the region is %q, want %s", endpoint.Region, region)
	}
	endpoint.ApplyDefaults("identity")
	if _, err := provider.EndpointLocator(endpoint); (err == nil) != (s.project != "") {
		t.Errorf("with the project %q, looking in the catalog gave %v", s.project, err)
	}
}

func TestDevStackCloudsLogIn(t *testing.T) {
	setOnly(t, nil)
	file, err := fakeserver.Start(t, fakeserver.WithWorld(fixtures.DevStack())).CloudsYAML("", "")
	check(t, err)
	for name, want := range map[string]string{
		"devstack":               "demo on demo: anotherrole member reader",
		"devstack-reader":        "demo_reader on demo: reader",
		"devstack-admin":         "admin on admin: admin manager member reader",
		"devstack-admin-demo":    "admin on demo: admin manager member reader",
		"devstack-alt":           "alt_demo on alt_demo: anotherrole member reader",
		"devstack-alt-member":    "alt_demo_member on alt_demo: member reader",
		"devstack-alt-reader":    "alt_demo_reader on alt_demo: reader",
		"devstack-system-admin":  "admin on the system: admin manager member reader",
		"devstack-system-member": "system_member on the system: member reader",
		"devstack-system-reader": "system_reader on the system: reader",
	} {
		options, _, _, err := clouds.Parse(clouds.WithCloudName(name), clouds.WithCloudsYAML(bytes.NewReader(file)))
		check(t, err)
		var token struct {
			User, Project struct{ Name string }
			System        struct{ All bool }
			Roles         []tokens.Role
		}
		check(t, logIn(t, options).GetAuthResult().(tokens.CreateResult).ExtractInto(&token))
		scope, roles := token.Project.Name, map[string]bool{}
		if token.System.All {
			scope = "the system"
		}
		for _, role := range token.Roles {
			roles[role.Name] = true
		}
		if got := token.User.Name + " on " + scope + ": " + strings.Join(slices.Sorted(maps.Keys(roles)), " "); got != want {
			t.Errorf("%s is %s, want %s", name, got, want)
		}
	}
}

// setOnly makes these the only OS_* variables that have a value.
func setOnly(t *testing.T, variables map[string]string) {
	for _, variable := range os.Environ() {
		if name, _, _ := strings.Cut(variable, "="); strings.HasPrefix(name, "OS_") {
			t.Setenv(name, "")
		}
	}
	for name, value := range variables {
		t.Setenv(name, value)
	}
}
