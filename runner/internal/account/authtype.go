package account

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/keystone-conformance/keystone-conformance/internal/suggest"
)

// Method is a way to prove who one is, under its name in the Identity API.
type Method string

// The methods that the suite offers.
const (
	ByPassword              Method = "password"
	ByTOTP                  Method = "totp"
	ByToken                 Method = "token"
	ByApplicationCredential Method = "application_credential"
)

var (
	v2Keys            = []string{"auth_url", "project_id", "project_name", "trust_id"}
	v3Keys            = slices.Concat(v2Keys, []string{"project_domain_id", "project_domain_name", "domain_id", "domain_name", "system_scope"})
	defaultDomainKeys = []string{"default_domain_id", "default_domain_name"}
	userKeys          = []string{"user_id", "username"}
	userDomainKeys    = []string{"user_domain_id", "user_domain_name"}
	credentialKeys    = []string{"application_credential_id", "application_credential_name", "application_credential_secret"}
	secretKeys        = []string{"password", "passcode", "token", "application_credential_secret"}

	// loginKeys are the keys of every auth_type that the suite offers.
	loginKeys = slices.Concat(v3Keys, defaultDomainKeys, userKeys, userDomainKeys, credentialKeys,
		[]string{"password", "passcode", "token", "auth_methods"})

	methodKeys = map[Method][]string{
		ByPassword:              slices.Concat(userKeys, []string{"password"}),
		ByTOTP:                  slices.Concat(userKeys, []string{"passcode"}),
		ByToken:                 {"token"},
		ByApplicationCredential: slices.Concat(userKeys, credentialKeys),
	}
)

// authType is one of keystoneauth's plugins.
type authType struct {
	name string
	// version is "v2", "v3", or empty for a plugin that asks the server.
	version string
	methods []Method
}

const multifactor = "v3multifactor"

var methodOfType = map[string]Method{
	"password": ByPassword, "v2password": ByPassword, "v3password": ByPassword,
	"token": ByToken, "v2token": ByToken, "v3token": ByToken,
	"v3applicationcredential": ByApplicationCredential,
	"v3totp":                  ByTOTP,
}

func (t authType) keys() []string {
	var keys []string
	switch t.version {
	case "v2":
		keys = slices.Clone(v2Keys)
	case "v3":
		keys = slices.Concat(v3Keys, userDomainKeys, []string{"unscoped"})
	default:
		keys = slices.Concat(v3Keys, userDomainKeys, defaultDomainKeys)
	}
	for _, method := range t.methods {
		keys = append(keys, methodKeys[method]...)
	}
	return keys
}

// chooseType refuses any type but those that send their secret to Keystone alone.
func (r *reader) chooseType(given value) (authType, error) {
	t := authType{name: given.trimmed()}
	if t.name == "" {
		t.name = r.impliedType()
		given.origin = origin{name: "a token beside an endpoint"}
	}
	if strings.HasPrefix(t.name, "v2") || strings.HasPrefix(t.name, "v3") {
		t.version = t.name[:2]
	}
	if t.name == multifactor {
		var err error
		t.methods, err = r.factors()
		return t, err
	}
	method, offered := methodOfType[t.name]
	if !offered {
		names := append(slices.Sorted(maps.Keys(methodOfType)), multifactor)
		hint := "use one of " + strings.Join(names, ", ") + ", such as v3token with the id that `openstack token issue` prints"
		if closest, found := suggest.Closest(t.name, names); found && len(closest)+2 >= len(t.name) {
			hint = fmt.Sprintf("did you mean %q?", closest)
		}
		return t, fmt.Errorf("%s asks for the auth_type %q, which the suite does not offer; %s", given.origin, t.name, hint)
	}
	t.methods = []Method{method}
	return t, nil
}

// impliedType is the type where none is given.
func (r *reader) impliedType() string {
	switch {
	case variable("OS_TOKEN").isSet() && variable("OS_ENDPOINT").isSet():
		return "admin_token"
	case !r.lookUp("password").isSet() && firstSet(r.lookUp("application_credential_id"), r.lookUp("application_credential_name")).isSet():
		return "v3applicationcredential" // the openstack command would want a password
	default:
		return "password"
	}
}

// checkStrayType refuses a type under a key that the openstack command overlooks, unless the method is the same.
func checkStrayType(stray value, t authType) error {
	if !stray.isSet() || stray.trimmed() == t.name || slices.Equal(t.methods, []Method{methodOfType[stray.trimmed()]}) {
		return nil
	}
	return fmt.Errorf("%s says %q, but only auth_type chooses the method; rename it", stray.origin, stray.trimmed())
}

func (r *reader) factors() (methods []Method, err error) {
	given := r.lookUp("auth_methods")
	r.auth.take("auth_methods")
	r.top.take("auth_methods")
	for _, item := range itemsOf(given) {
		method := methodOfType[item.trimmed()]
		if method != ByPassword && method != ByTOTP {
			return nil, fmt.Errorf("%s has %q, which the suite does not offer as a factor; use v3password and v3totp", given.origin, item.trimmed())
		}
		methods = append(methods, method)
	}
	if len(methods) == 0 {
		return nil, fmt.Errorf("the auth_type %s needs auth_methods, such as [v3password, v3totp], or OS_AUTH_METHODS=v3password,v3totp", multifactor)
	}
	return methods, nil
}

// lookUp finds a key of the login, for which the top level, and so a variable, beats auth.
func (r *reader) lookUp(key string) value {
	in := func(level *settings) value {
		if key == "username" && !level.has(key) {
			return level.get("user_name")
		}
		return level.get(key)
	}
	return firstSet(in(r.top), in(r.auth))
}

// gather returns the settings that the type takes. It refuses any other under auth, as the openstack command does.
func (r *reader) gather(t authType) (*settings, error) {
	if t.name == multifactor {
		r.preferAuth(userKeys...)
		r.preferAuth("password")
	}
	r.ignoreOnTop("unscoped")
	keys, login := t.keys(), &settings{}
	for _, key := range keys {
		v := r.lookUp(key)
		if !v.isSet() {
			continue
		}
		if v.kind != text && key != "unscoped" {
			return nil, fmt.Errorf("%s is not text as YAML reads it; put the value in quotes", v.origin)
		}
		login.set(key, v)
	}
	for _, key := range loginKeys {
		if !slices.Contains(keys, key) {
			r.ignoreOnTop(key)
		}
	}
	for key, v := range r.auth.all() {
		if key == "user_name" {
			key = "username"
		}
		if !slices.Contains(keys, key) && key != "reauthenticate" && key != "include_catalog" {
			if err := surplusError(key, v, t); err != nil {
				return nil, err
			}
		}
	}
	return login, nil
}

// preferAuth drops the keys from the top level if auth has one. The openstack command reads a factor nowhere else.
func (r *reader) preferAuth(keys ...string) {
	if slices.ContainsFunc(keys, func(key string) bool { return r.auth.get(key).isSet() }) {
		for _, key := range keys {
			r.ignoreOnTop(key)
		}
	}
}

func surplusError(key string, v value, t authType) error {
	known := slices.Contains(loginKeys, key)
	switch {
	case known && !v.isSet():
		return nil
	case known:
		return fmt.Errorf("%s has no use with the auth_type %s; remove it, or set another auth_type", v.origin, t.name)
	case slices.Contains(otherVariables, key) || key == "verify" || key == "insecure" || key == "interface":
		return fmt.Errorf("%s belongs beside auth, not under it", v.origin)
	case v.kind == null: // {password: a,b} has the key "b"
		return fmt.Errorf("%s has an unknown key without a value; quote a value that holds a comma, and put a space after each colon",
			origin{file: v.origin.file, line: v.origin.line})
	default:
		return fmt.Errorf("%s is not a key of the auth_type %s; %s", v.origin, t.name, suggest.Hint(key, t.keys(), "remove it"))
	}
}
