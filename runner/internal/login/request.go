package login

import "github.com/keystone-conformance/keystone-conformance/runner/internal/account"

type auth[T any] struct {
	Auth T `json:"auth"`
}

// entity is a user, project, domain or application credential as a v3 login names it.
type entity struct {
	account.Ref
	Domain   *entity `json:"domain,omitempty"`
	User     *entity `json:"user,omitempty"`
	Password string  `json:"password,omitempty"`
	Secret   string  `json:"secret,omitempty"`
}

type v3Auth struct {
	Identity struct {
		Methods               []string `json:"methods"`
		Password              *entity  `json:"password,omitempty"`
		ApplicationCredential *entity  `json:"application_credential,omitempty"`
	} `json:"identity"`
	Scope struct {
		Project *entity         `json:"project,omitempty"`
		Domain  *entity         `json:"domain,omitempty"`
		System  map[string]bool `json:"system,omitempty"`
	} `json:"scope,omitzero"`
}

// named refers to an entity by its id alone, or else by its name within a domain.
func named(ref, domain account.Ref) *entity {
	switch {
	case ref.ID != "":
		return &entity{Ref: account.Ref{ID: ref.ID}}
	case domain.IsZero():
		return &entity{Ref: ref}
	}
	return &entity{Ref: ref, Domain: named(domain, account.Ref{})}
}

func v3Request(who account.Account) auth[v3Auth] {
	var body v3Auth
	user := named(who.User, who.UserDomain)
	if who.UsesApplicationCredential() {
		credential := named(who.ApplicationCredential, account.Ref{})
		credential.Secret = string(who.ApplicationCredentialSecret)
		if credential.ID == "" {
			credential.User = user
		}
		body.Identity.Methods, body.Identity.ApplicationCredential = []string{"application_credential"}, credential
		return auth[v3Auth]{body}
	}
	user.Password = string(who.Password)
	body.Identity.Methods, body.Identity.Password = []string{"password"}, &entity{User: user}
	switch {
	case who.System:
		body.Scope.System = map[string]bool{"all": true}
	case !who.Project.IsZero():
		body.Scope.Project = named(who.Project, who.ProjectDomain)
	case !who.Domain.IsZero():
		body.Scope.Domain = named(who.Domain, account.Ref{})
	}
	return auth[v3Auth]{body}
}

type v2Auth struct {
	Credentials struct {
		Username string `json:"username"`
		Password string `json:"password"`
	} `json:"passwordCredentials"`
	TenantID   string `json:"tenantId,omitempty"`
	TenantName string `json:"tenantName,omitempty"`
}

func v2Request(who account.Account) auth[v2Auth] {
	tenant := named(who.Project, account.Ref{})
	body := v2Auth{TenantID: tenant.ID, TenantName: tenant.Name}
	body.Credentials.Username, body.Credentials.Password = who.User.Name, string(who.Password)
	return auth[v2Auth]{body}
}
