package login

import (
	"encoding/json"

	"github.com/keystone-conformance/keystone-conformance/runner/internal/account"
)

type auth[T any] struct {
	Auth T `json:"auth"`
}

// entity is a user, project, domain or application credential as a v3 login names it.
type entity struct {
	account.Ref
	Domain   *entity `json:"domain,omitempty"`
	User     *entity `json:"user,omitempty"`
	Password string  `json:"password,omitempty"`
	Passcode string  `json:"passcode,omitempty"`
	Secret   string  `json:"secret,omitempty"`
}

type v3Auth struct {
	Identity identity `json:"identity"`
	Scope    scope    `json:"scope,omitzero"`
}

type identity struct {
	Methods               []account.Method `json:"methods"`
	Password              *entity          `json:"password,omitempty"`
	TOTP                  *entity          `json:"totp,omitempty"`
	Token                 *entity          `json:"token,omitempty"`
	ApplicationCredential *entity          `json:"application_credential,omitempty"`
}

type scope struct {
	Project *entity         `json:"project,omitempty"`
	Domain  *entity         `json:"domain,omitempty"`
	System  map[string]bool `json:"system,omitempty"`

	unscoped bool
}

// MarshalJSON writes the word that declines a default project, or else the fields.
func (s scope) MarshalJSON() ([]byte, error) {
	if s.unscoped {
		return json.Marshal("unscoped")
	}
	type fields scope
	return json.Marshal(fields(s))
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
	return auth[v3Auth]{v3Auth{identityOf(who), scopeOf(who)}}
}

func identityOf(who account.Account) identity {
	proof := identity{Methods: who.Methods()}
	for _, method := range proof.Methods {
		user := named(who.User, who.UserDomain)
		switch method {
		case account.ByPassword:
			user.Password = string(who.Password)
			proof.Password = &entity{User: user}
		case account.ByTOTP:
			user.Passcode = string(who.Passcode)
			proof.TOTP = &entity{User: user}
		case account.ByToken:
			proof.Token = &entity{Ref: account.Ref{ID: string(who.Token)}}
		case account.ByApplicationCredential:
			credential := named(who.ApplicationCredential, account.Ref{})
			credential.Secret = string(who.ApplicationCredentialSecret)
			if credential.ID == "" {
				credential.User = user
			}
			proof.ApplicationCredential = credential
		}
	}
	return proof
}

func scopeOf(who account.Account) scope {
	switch {
	case who.UsesApplicationCredential():
		return scope{}
	case who.System:
		return scope{System: map[string]bool{"all": true}}
	case !who.Project.IsZero():
		return scope{Project: named(who.Project, who.ProjectDomain)}
	case !who.Domain.IsZero():
		return scope{Domain: named(who.Domain, account.Ref{})}
	default:
		return scope{unscoped: who.Unscoped}
	}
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
