package account

import (
	"os"
	"slices"
	"strconv"
	"strings"
)

// otherVariables are the keys, beside loginKeys, that the openstack command takes from the environment.
var otherVariables = []string{"auth_type", "identity_api_version", "region_name", "cacert", "cert", "key", "endpoint", "service_provider"}

// variable returns an environment variable, less the carriage return that an openrc file saved on Windows leaves.
func variable(name string) value {
	return value{kind: text, text: strings.TrimRight(os.Getenv(name), "\r"), origin: origin{name: name}}
}

// readVariables lays the variables over the top level. One that is blank counts as unset.
func (r *reader) readVariables() {
	for _, key := range slices.Concat(loginKeys, otherVariables) {
		v := variable("OS_" + strings.ToUpper(key))
		if v.trimmed() == "" && (key == "project_id" || key == "project_name") {
			v = variable("OS_TENANT_" + strings.ToUpper(strings.TrimPrefix(key, "project_")))
		}
		if v.trimmed() != "" {
			r.top.set(key, v)
		}
	}
	// The command always has a value for this, so one in a file never counts.
	r.ignoreValue(r.top.get("default_domain"))
	r.top.set("default_domain", firstSet(variable("OS_DEFAULT_DOMAIN"), value{kind: text, text: DefaultDomain.ID}))
}

// readExtraVariables reads what the openstack command does not, and only where it has no account of its own to use.
func (r *reader) readExtraVariables() {
	if id := variable("OS_USERID"); id.isSet() && !r.top.has("user_id") && !r.top.has("username") {
		r.top.set("user_id", id)
	}
	// Anything but a clear yes keeps verification on.
	if insecure, _ := strconv.ParseBool(variable("OS_INSECURE").trimmed()); insecure {
		r.top.set("insecure", value{kind: boolean, text: pythonTrue})
	}
}

// allVariables is the cloud that the openstack command calls envvars.
func allVariables() *settings {
	all := &settings{}
	for _, each := range os.Environ() {
		name, _, _ := strings.Cut(each, "=")
		if key, found := strings.CutPrefix(name, "OS_"); found && key != "DEFAULT_DOMAIN" {
			all.set(strings.ToLower(key), variable(name))
		}
	}
	return all
}

func firstSet(values ...value) value {
	if i := slices.IndexFunc(values, value.isSet); i >= 0 {
		return values[i]
	}
	return value{}
}
