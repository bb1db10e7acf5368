// Package v3 builds the login bodies that the two v3 profiles have in common.
package v3

import (
	"encoding/json"
	"slices"

	"github.com/keystone-conformance/keystone-conformance/specs/internal/check"
)

// TokensPath is where tokens are issued, validated and revoked.
const TokensPath = "/v3/auth/tokens"

// Login is the content of a request's "auth" object.
type Login struct {
	Identity Identity `json:"identity"`
	Scope    *Scope   `json:"scope,omitempty"`
}

// Identity lists the methods of a login, and holds the credentials of each.
type Identity struct {
	Methods               []string               `json:"methods"`
	Password              *Password              `json:"password,omitempty"`
	Token                 *Ref                   `json:"token,omitempty"`
	ApplicationCredential *ApplicationCredential `json:"application_credential,omitempty"`
	AccessKey             *AccessKey             `json:"accessKey,omitempty"`
	TOTP                  *TOTP                  `json:"totp,omitempty"`
}

// Password holds the credentials of the password method.
type Password struct {
	User Credentials `json:"user"`
}

// Credentials are a user and a password.
type Credentials struct {
	Ref
	Password string `json:"password" xml:"password,attr"`
}

// ApplicationCredential names a credential by id, or by name and user.
type ApplicationCredential struct {
	Ref
	User   *Ref   `json:"user,omitempty"`
	Secret string `json:"secret"`
}

// AccessKey holds the credentials of HP's key-pair method.
type AccessKey struct {
	Access string `json:"accessKey" xml:"accessKey,attr"`
	Secret string `json:"secretKey" xml:"secretKey,attr"`
}

// Ref names something by id or by name, and may say in which domain.
type Ref struct {
	ID     string `json:"id,omitempty" xml:"id,attr,omitempty"`
	Name   string `json:"name,omitempty" xml:"name,attr,omitempty"`
	Domain *Ref   `json:"domain,omitempty" xml:"domain"`
}

// Scope is what a login asks to be scoped to.
type Scope struct {
	Project *Ref    `json:"project,omitempty" xml:"project"`
	Domain  *Ref    `json:"domain,omitempty" xml:"domain"`
	System  *System `json:"system,omitempty" xml:"-"`
	Trust   *Ref    `json:"OS-TRUST:trust,omitempty" xml:"-"`
	// None asks for no scope, even for a user who has a default project.
	None bool `json:"-" xml:"-"`
}

// MarshalJSON spells None as Keystone does.
func (s Scope) MarshalJSON() ([]byte, error) {
	if s.None {
		return json.Marshal("unscoped")
	}
	type fields Scope
	return json.Marshal(fields(s))
}

// System is the scope of a whole deployment.
type System struct {
	All bool `json:"all"`
}

// Naming is a way to refer to a user or a project.
type Naming struct {
	Name string
	Ref  func(id, name string, domain check.Domain) Ref
}

// The ways to refer to a user or a project.
var (
	ByID = Naming{Name: "by id", Ref: func(id, _ string, _ check.Domain) Ref { return Ref{ID: id} }}

	ByNameAndDomainID = Naming{Name: "by name and domain id", Ref: func(_, name string, domain check.Domain) Ref {
		return Ref{Name: name, Domain: &Ref{ID: domain.ID}}
	}}
	ByNameAndDomainName = Naming{Name: "by name and domain name", Ref: func(_, name string, domain check.Domain) Ref {
		return Ref{Name: name, Domain: &Ref{Name: domain.Name}}
	}}
	ByNameAlone = Naming{Name: "by name alone", Ref: func(_, name string, _ check.Domain) Ref { return Ref{Name: name} }}

	// Namings are the unambiguous ways, and QualifiedNames those of them that use the name.
	Namings        = []Naming{ByID, ByNameAndDomainID, ByNameAndDomainName}
	QualifiedNames = []Naming{ByNameAndDomainID, ByNameAndDomainName}
)

// Naming tells in which way the reference names a user or a project.
func (r Ref) Naming() Naming {
	switch {
	case r.ID != "":
		return ByID
	case r.Domain == nil:
		return ByNameAlone
	case r.Domain.ID != "":
		return ByNameAndDomainID
	}
	return ByNameAndDomainName
}

// DomainNaming is a way to refer to a domain.
type DomainNaming struct {
	Name string
	Ref  func(check.Domain) Ref
}

// DomainNamings are the ways to refer to a domain.
var DomainNamings = []DomainNaming{
	{Name: "by id", Ref: func(domain check.Domain) Ref { return Ref{ID: domain.ID} }},
	{Name: "by name", Ref: func(domain check.Domain) Ref { return Ref{Name: domain.Name} }},
}

// AsUser is a password login that names the user by id.
func AsUser(user check.User) Login { return AsUserNamed(user, ByID) }

// AsUserNamed is a password login.
func AsUserNamed(user check.User, naming Naming) Login {
	credentials := Credentials{naming.Ref(user.ID, user.Name, user.Domain), user.Password}
	return Login{Identity: Identity{Methods: []string{"password"}, Password: &Password{credentials}}}
}

// WithToken is a login that presents a token.
func WithToken(token check.Token) Login {
	return Login{Identity: Identity{Methods: []string{"token"}, Token: &Ref{ID: string(token)}}}
}

// WithApplicationCredential is a login that presents an application credential.
func WithApplicationCredential(credential ApplicationCredential) Login {
	return Login{Identity: Identity{Methods: []string{"application_credential"}, ApplicationCredential: &credential}}
}

// WithAccessKey is a login that presents a key pair.
func WithAccessKey(key AccessKey) Login {
	return Login{Identity: Identity{Methods: []string{"accessKey"}, AccessKey: &key}}
}

// WithPassword puts another password into a password login.
func (l Login) WithPassword(password string) Login {
	l.Identity.Password = &Password{Credentials{l.Identity.Password.User.Ref, password}}
	return l
}

// AndToken adds the token method to a login.
func (l Login) AndToken(token check.Token) Login {
	l.Identity.Methods = append(slices.Clone(l.Identity.Methods), "token")
	l.Identity.Token = &Ref{ID: string(token)}
	return l
}

// To asks for a scope.
func (l Login) To(scope Scope) Login {
	l.Scope = &scope
	return l
}

// ToProject asks for a project, by id.
func (l Login) ToProject(project check.Project) Login { return l.ToProjectNamed(project, ByID) }

// ToProjectNamed asks for a project.
func (l Login) ToProjectNamed(project check.Project, naming Naming) Login {
	return l.To(Scope{Project: new(naming.Ref(project.ID, project.Name, project.Domain))})
}

// ToDomain asks for a domain, by id.
func (l Login) ToDomain(domain check.Domain) Login { return l.To(Scope{Domain: &Ref{ID: domain.ID}}) }

// ToDomainNamed asks for a domain.
func (l Login) ToDomainNamed(domain check.Domain, naming DomainNaming) Login {
	return l.To(Scope{Domain: new(naming.Ref(domain))})
}

// ToTrust asks for what a trust delegates.
func (l Login) ToTrust(id string) Login { return l.To(Scope{Trust: &Ref{ID: id}}) }

// JSON is the request's body.
func (l Login) JSON() string { return `{"auth":` + check.MarshalJSON(l) + `}` }

// JSONWithScope is the request's body with any JSON value as its scope.
func (l Login) JSONWithScope(scope json.RawMessage) string {
	return `{"auth":{"identity":` + check.MarshalJSON(l.Identity) + `,"scope":` + string(scope) + `}}`
}
