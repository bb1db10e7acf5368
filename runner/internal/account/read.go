package account

import (
	"errors"
	"fmt"
	"os"
	"slices"
	"strings"
)

// ErrNone says that the environment holds no account at all.
var ErrNone = errors.New("no account is given")

// FromEnvironment reads the variables that an openrc file sets, with the cloud that OS_CLOUD names, if any.
func FromEnvironment() (Source, error) { return FromCloud(variable("OS_CLOUD").trimmed()) }

// FromCloud reads an entry of clouds.yaml, with the variables, as `openstack --os-cloud` does.
func FromCloud(name string) (Source, error) {
	r := newReader(name)
	source, err := r.read()
	switch {
	case err == nil || errors.Is(err, ErrNone):
		return source, err
	case name == "":
		return Source{}, fmt.Errorf("cannot use the OS_* variables: %w", err)
	case len(r.ignored) > 0 && r.unknownProfile == "":
		return Source{}, fmt.Errorf("cannot use cloud %q: %w (not used: %s)", name, err, strings.Join(r.ignored, "; "))
	default:
		return Source{}, fmt.Errorf("cannot use cloud %q: %w", name, err)
	}
}

// Surroundings reads what the variables say of the server, and no account.
func Surroundings() (Source, error) {
	r := newReader("")
	r.readVariables()
	r.readExtraVariables()
	security, err := r.readTLS()
	return Source{Origin: r.origin(), URL: r.top.get("auth_url").trimmed(), TLS: security}, err
}

// reader takes the steps of openstacksdk's loader and of osc-lib's additions to it, in their order.
type reader struct {
	cloud string
	// top holds the keys of the entry and the variables, and auth those under the entry's key of that name.
	top, auth *settings

	unknownProfile string
	// files and variables are those that the login came from.
	files, variables []string
	ignored          []string
}

func newReader(cloud string) *reader {
	return &reader{cloud: cloud, top: &settings{}, auth: &settings{}}
}

func (r *reader) read() (Source, error) {
	if r.cloud != "" {
		if err := r.readCloud(); err != nil {
			return Source{}, err
		}
	}
	r.readVariables()
	if r.cloud == "" {
		r.readExtraVariables()
	}
	t, login, err := r.readLogin()
	if err != nil {
		return Source{}, err
	}
	if r.unknownProfile != "" && !login.has("auth_url") {
		return Source{}, fmt.Errorf("it has no auth_url, and no clouds-public.yaml defines its profile %q; the profiles of public "+
			"providers are not bundled, so add the provider's auth_url to the entry", r.unknownProfile)
	}
	if r.cloud == "" && !slices.ContainsFunc(slices.Concat(userKeys, credentialKeys, secretKeys), login.has) {
		if token, isSet := os.LookupEnv("OS_TOKEN"); isSet && strings.TrimSpace(token) == "" { // as when the command that should fill it fails
			return Source{}, fmt.Errorf("%w, since OS_TOKEN is empty", ErrNone)
		}
		return Source{}, ErrNone
	}
	source := Source{URL: login.get("auth_url").trimmed()}
	if source.TLS, err = r.readTLS(); err != nil {
		return Source{}, err
	}
	if source.Account, err = r.account(t, login); err != nil {
		return Source{}, err
	}
	source.Origin, source.Ignored = r.origin(), r.ignored
	return source, nil
}

// readLogin settles the auth_type, and the value of each of its keys.
func (r *reader) readLogin() (authType, *settings, error) {
	given := r.top.get("auth_type")
	stray := firstSet(r.top.get("auth-type"), r.top.get("auth_plugin"), r.top.get("auth-plugin"))
	r.moveAliases()
	r.spreadDomain()
	if url := r.auth.get("auth_url"); url.isSet() {
		filled, err := r.fill(url)
		if err != nil {
			return authType{}, nil, err
		}
		r.auth.set("auth_url", filled)
	}
	r.top, r.auth = r.top.withUnderscores(), r.auth.withUnderscores()

	t, err := r.chooseType(given)
	if err == nil && !given.isSet() {
		err = checkStrayType(stray, t)
	}
	if err != nil {
		return t, nil, err
	}
	if provider := r.top.get("service_provider"); provider.isSet() {
		return t, nil, fmt.Errorf("%s asks for a login at a second Keystone, which the suite does not offer; remove it", provider.origin)
	}
	r.noteOrigin(given)
	r.applyVersion(t)
	login, err := r.gather(t)
	return t, login, err
}

// applyVersion drops the domains for version 2 of the API, and supplies those that are missing for version 3.
func (r *reader) applyVersion(t authType) {
	version := r.top.get("identity_api_version").trimmed()
	for _, owner := range []string{"user", "project"} {
		id, name := owner+"_domain_id", owner+"_domain_name"
		switch {
		case strings.HasPrefix(version, "2") && strings.HasSuffix(t.name, "password"):
			for _, key := range []string{id, name} {
				dropped, _ := r.auth.take(key)
				r.ignoreValue(dropped)
			}
		case version == "3" && slices.Contains([]string{"password", "v3password", "v3totp"}, t.name) && !r.auth.has(id) && !r.auth.has(name):
			r.auth.set(id, r.top.get("default_domain"))
		}
	}
}

func (r *reader) ignore(what string) { r.ignored = appendNew(r.ignored, what) }

func (r *reader) ignoreValue(v value) {
	if v.isSet() {
		r.ignore(v.origin.String())
	}
}

func (r *reader) ignoreOnTop(key string) {
	v, _ := r.top.take(key)
	r.ignoreValue(v)
}

// noteOrigin records that a value has a part in the login.
func (r *reader) noteOrigin(v value) {
	switch {
	case v.origin.file != "":
		r.files = appendNew(r.files, v.origin.file)
	case v.origin.isVariable():
		r.variables = appendNew(r.variables, v.origin.name)
	}
}

func (r *reader) origin() string {
	variables := strings.Join(r.variables, ", ")
	switch {
	case len(r.files) == 0 && variables == "":
		return "the OS_* variables"
	case len(r.files) == 0:
		return "the OS_* variables (" + variables + ")"
	case variables == "":
		return fmt.Sprintf("cloud %q (%s)", r.cloud, strings.Join(r.files, ", "))
	default:
		return fmt.Sprintf("cloud %q (%s) with %s", r.cloud, strings.Join(r.files, ", "), variables)
	}
}

func appendNew(all []string, item string) []string {
	if slices.Contains(all, item) {
		return all
	}
	return append(all, item)
}
