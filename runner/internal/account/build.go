package account

import (
	"errors"
	"fmt"
	"strings"

	"github.com/keystone-conformance/keystone-conformance/fixtures"
)

// builder makes an account from the settings of one auth_type, as keystoneauth makes its request.
type builder struct {
	*reader
	authType authType
	login    *settings
}

func (r *reader) account(t authType, login *settings) (Account, error) {
	b := builder{r, t, login}
	if trust := login.get("trust_id"); trust.isSet() {
		return Account{}, fmt.Errorf("%s asks for a trust, through which the suite cannot run its checks; use the account without it", trust.origin)
	}
	b.text("auth_url")
	var who Account
	for _, method := range t.methods {
		if err := b.addMethod(&who, method); err != nil {
			return Account{}, err
		}
	}
	return who, b.addScope(&who)
}

func (b builder) text(key string) string {
	b.noteOrigin(b.login.get(key))
	return b.login.get(key).trimmed()
}

// ref reads the name only where there is no id.
func (b builder) ref(idKey, nameKey string) Ref {
	if id := b.text(idKey); id != "" {
		return Ref{ID: id}
	}
	return Ref{Name: b.text(nameKey)}
}

func (b builder) addMethod(who *Account, method Method) (err error) {
	switch method {
	case ByToken:
		if who.Token = fixtures.Secret(b.text("token")); who.Token == "" {
			return fmt.Errorf("the auth_type %s has no token; set OS_TOKEN or token", b.authType.name)
		}
		return nil
	case ByApplicationCredential:
		return b.addApplicationCredential(who)
	}
	if b.addUser(who); who.User.IsZero() {
		return errors.New("there is no user; set OS_USERNAME or OS_USER_ID, or username or user_id under auth")
	}
	if method == ByTOTP {
		who.Passcode, err = b.secretOrPrompt(*who, "passcode")
		who.Passcode = fixtures.Secret(strings.TrimSpace(string(who.Passcode)))
	} else {
		who.Password, err = b.secretOrPrompt(*who, "password")
	}
	return err
}

func (b builder) secretOrPrompt(who Account, key string) (fixtures.Secret, error) {
	if b.text(key); b.login.has(key) {
		return fixtures.Secret(b.login.get(key).text), nil
	}
	if typed := prompt(fmt.Sprintf("The %s of %s: ", key, who)); typed != "" {
		return typed, nil
	}
	return "", fmt.Errorf("%s has no %s; set OS_%s, or %[2]s under auth", who, key, strings.ToUpper(key))
}

func (b builder) addApplicationCredential(who *Account) error {
	who.ApplicationCredential = b.ref("application_credential_id", "application_credential_name")
	if who.ApplicationCredential.Name != "" {
		b.addUser(who)
	}
	secret := b.login.get("application_credential_secret")
	b.noteOrigin(secret)
	who.ApplicationCredentialSecret = fixtures.Secret(secret.text)
	if who.ApplicationCredential.IsZero() {
		return errors.New("there is no application_credential_id and no application_credential_name")
	}
	_, err := who.Completed()
	return err
}

func (b builder) addUser(who *Account) {
	if b.login.has("username") && b.usesV2() {
		b.login.take("user_id") // in v2.0 the name wins
	}
	if who.User = b.ref("user_id", "username"); who.User.Name != "" {
		who.UserDomain = b.domainOf("user")
	}
}

// usesV2 reports whether the settings ask for v2.0. A URL without a version means v3, since Keystone has no other now.
func (b builder) usesV2() bool {
	if b.authType.version != "" {
		return b.authType.version == "v2"
	}
	return strings.HasSuffix(strings.TrimRight(b.login.get("auth_url").trimmed(), "/"), "/v2.0")
}

// domainOf returns the domain of the user or the project. Any id beats any name.
func (b builder) domainOf(owner string) Ref {
	if b.usesV2() && !b.login.has(owner+"_domain_id") && !b.login.has(owner+"_domain_name") {
		return DefaultDomain
	}
	if id := firstSet(b.login.get(owner+"_domain_id"), b.login.get("default_domain_id")); id.isSet() {
		b.noteOrigin(id)
		return Ref{ID: id.trimmed()}
	}
	if name := firstSet(b.login.get(owner+"_domain_name"), b.login.get("default_domain_name")); name.isSet() {
		b.noteOrigin(name)
		return Ref{Name: name.trimmed()}
	}
	// Without identity_api_version, the openstack command names no domain and fails.
	b.noteOrigin(b.top.get("default_domain"))
	return Ref{ID: b.top.get("default_domain").trimmed()}
}

func (b builder) addScope(who *Account) error {
	system := b.login.get("system_scope")
	scope := firstSet(b.login.get("domain_id"), b.login.get("domain_name"), b.login.get("project_id"), b.login.get("project_name"))
	who.Unscoped = b.login.has("unscoped")
	switch asked := firstSet(scope, system); {
	case who.UsesApplicationCredential() && asked.isSet():
		return fmt.Errorf("%s asks for a scope, which an application credential cannot do; remove it", asked.origin)
	case who.Unscoped && scope.isSet():
		return fmt.Errorf("%s and %s contradict each other; keep one", scope.origin, b.login.get("unscoped").origin)
	case scope.isSet() || who.Unscoped || system.trimmed() != "all":
		b.ignoreValue(system)
	default:
		who.System = b.text("system_scope") != ""
	}
	who.Domain = b.ref("domain_id", "domain_name")
	if who.Project = b.ref("project_id", "project_name"); who.Project.Name != "" {
		who.ProjectDomain = b.domainOf("project")
	}
	return nil
}
