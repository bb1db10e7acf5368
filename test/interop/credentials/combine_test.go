//go:build interop

package credentials

import (
	"encoding/json"
	"math/rand/v2"
	"strings"

	"github.com/keystone-conformance/keystone-conformance/internal/testutil/credentialcase"
)

// object is a mapping in a file.
type object map[string]any

// combination scatters the keys of a login over the places where they can stand. Each value names its key and its
// place, so a login shows which place won.
type combination struct {
	*rand.Rand
	env                            map[string]string
	entry, secure, profile, region object
	hasCloud                       bool
}

func (c combination) oneOf(choices ...string) string { return choices[c.IntN(len(choices))] }

func (c combination) oneIn(n int) bool { return c.IntN(n) == 0 }

// put gives a key one or two values. With underAuth, they all stand under auth.
func (c combination) put(key string, underAuth bool, value func(place string) string) {
	for range 1 + c.IntN(2) {
		place := c.oneOf("env", "entry", "entry", "secure", "profile", "region")
		if !c.hasCloud || place == "env" && !underAuth {
			c.env["OS_"+strings.ToUpper(key)] = value("env")
			continue
		}
		level := map[string]object{"env": c.entry, "entry": c.entry, "secure": c.secure, "profile": c.profile, "region": c.region}[place]
		if underAuth || !c.oneIn(3) {
			level, place = level["auth"].(object), place+"-auth"
		}
		spelling := key
		if c.oneIn(5) {
			spelling, place = strings.ReplaceAll(key, "_", "-"), place+"-dashed"
		}
		level[spelling] = value(place)
	}
}

func (c combination) putNamed(underAuth bool, keys ...string) {
	for _, key := range keys {
		c.put(key, underAuth, func(place string) string { return key + "-" + place })
	}
}

// putSome puts each key with a chance of one in n.
func (c combination) putSome(n int, keys ...string) {
	for _, key := range keys {
		if c.oneIn(n) {
			c.putNamed(false, key)
		}
	}
}

func (c combination) putOnTop(key, value string) {
	switch {
	case value == "":
	case !c.hasCloud || c.oneIn(3):
		c.env["OS_"+strings.ToUpper(key)] = value
	default:
		[]object{c.entry, c.secure, c.profile, c.region}[c.IntN(4)][key] = value
	}
}

func combine(random *rand.Rand) credentialcase.Input {
	level := func() object { return object{"auth": object{}} }
	c := combination{random, map[string]string{}, level(), level(), level(), level(), random.IntN(4) > 0}
	authType := c.oneOf("", "", "", "password", "password", "v3password", "v3password", "v2password", "token", "v3token", "v3totp",
		"v3applicationcredential", "v3multifactor")
	if authType == "v3multifactor" && !c.hasCloud {
		authType = "v3totp"
	}
	c.putOnTop("auth_type", authType)
	c.putOnTop("identity_api_version", c.oneOf("", "", "3", "3", "3", "3", "2.0"))
	version := c.oneOf("", "/", "/v3", "/v3", "/v3/")
	if authType == "v2password" || !strings.HasPrefix(authType, "v3") && c.oneIn(8) {
		version = "/v2.0"
	}
	c.put("auth_url", false, func(place string) string { return "AUTH_URL/" + place + version })
	c.putCredentials(authType)
	if authType != "v3applicationcredential" {
		c.putScope(authType)
	}
	for _, stale := range []string{"OS_DEFAULT_DOMAIN", "OS_APPLICATION_CREDENTIAL_ID", "OS_PASSWORD", "OS_USER_ID"} {
		if c.oneIn(6) {
			c.env[stale] = "stale"
		}
	}
	return c.input()
}

func (c combination) putCredentials(authType string) {
	user := c.oneOf("username", "username", "username", "user_id")
	switch authType {
	case "token", "v3token":
		c.putNamed(false, "token")
		return
	case "v3totp":
		c.putNamed(false, user, "passcode")
	case "v3applicationcredential":
		c.putNamed(false, user, c.oneOf("application_credential_id", "application_credential_name"), "application_credential_secret")
	case "v3multifactor":
		c.entry["auth_methods"] = []string{"v3password", "v3totp"}
		c.entry["auth"].(object)["passcode"] = "passcode-fallback" // without any, the openstack command sends null
		c.putNamed(true, user, "password")
		c.putNamed(false, "passcode")
	default:
		c.putNamed(false, user, "password")
		c.putSome(8, "username", "user_name", "user_id")
	}
	if authType != "v2password" {
		c.putSome(2, "user_domain_name", "user_domain_id")
	}
}

func (c combination) putScope(authType string) {
	c.putSome(3, "project_name")
	c.putSome(6, "tenant_name", "project_id", "tenant_id")
	if authType == "v2password" {
		return
	}
	c.putSome(3, "project_domain_name", "project_domain_id")
	c.putSome(6, "domain_name", "domain_id")
	c.putSome(10, "default_domain_id", "default_domain_name")
	if c.oneIn(5) {
		c.put("system_scope", false, func(string) string { return "all" })
	}
}

func (c combination) input() credentialcase.Input {
	input := credentialcase.Input{Env: c.env}
	if !c.hasCloud {
		return input
	}
	if c.oneIn(2) {
		input.Cloud = "lab"
	} else {
		c.env["OS_CLOUD"] = "lab"
	}
	c.entry["profile"] = "own-profile"
	c.entry["regions"] = []object{{"name": "east", "values": c.region}, {"name": "west"}}
	c.env["OS_REGION_NAME"] = c.oneOf("", "", "", "east", "east", "west")
	input.Files = map[string]string{}
	save := func(stem string, content object) {
		text, _ := json.MarshalIndent(content, "", " ") // maps of text always encode, and this JSON is YAML too
		input.Files[c.oneOf("work/", ".config/openstack/")+stem+c.oneOf(".yaml", ".yml", ".json")] = string(text)
	}
	save("clouds", object{"clouds": object{"lab": c.entry}})
	save("secure", object{"clouds": object{"lab": c.secure}})
	save("clouds-public", object{"public-clouds": object{"own-profile": c.profile}})
	return input
}
