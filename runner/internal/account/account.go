// Package account finds the operator's own credentials, in OS_* variables or in clouds.yaml, as the openstack
// command does. test/interop/credentials holds it to that command.
package account

import (
	"errors"

	"github.com/keystone-conformance/keystone-conformance/fixtures"
	"github.com/keystone-conformance/keystone-conformance/runner/internal/transport"
)

// Ref names an entity by id or by name. The id wins.
type Ref struct {
	ID   string `json:"id,omitempty"`
	Name string `json:"name,omitempty"`
}

// IsZero reports whether the reference names nothing.
func (r Ref) IsZero() bool { return r == Ref{} }

// String returns the name, or else the id.
func (r Ref) String() string {
	if r.Name != "" {
		return r.Name
	}
	return r.ID
}

// Or returns r, or the fallback when r names nothing.
func (r Ref) Or(fallback Ref) Ref {
	if r.IsZero() {
		return fallback
	}
	return r
}

// DefaultDomain is where a user or project lives when nothing says otherwise.
var DefaultDomain = Ref{ID: string(fixtures.DefaultDomain)}

// Account is what it takes to log in: the secrets of its methods and of no others, and at most one scope.
type Account struct {
	User       Ref
	UserDomain Ref
	Password   fixtures.Secret
	// Passcode is a TOTP passcode, which serves for one login.
	Passcode fixtures.Secret
	Token    fixtures.Secret

	ApplicationCredential       Ref
	ApplicationCredentialSecret fixtures.Secret

	Project       Ref
	ProjectDomain Ref
	Domain        Ref
	System        bool
	// Unscoped declines the user's default project.
	Unscoped bool
}

// Of returns the unscoped account of one of a world's users, by name.
func Of(user fixtures.User) Account {
	return Account{User: Ref{Name: user.Name}, UserDomain: Ref{ID: string(user.Domain)}, Password: user.Password}
}

// UsesApplicationCredential reports whether the account logs in by application credential.
func (a Account) UsesApplicationCredential() bool { return !a.ApplicationCredential.IsZero() }

// DependsOnOneToken reports whether the account can log in only while one token lives: its own, or the one that its
// passcode brings.
func (a Account) DependsOnOneToken() bool { return a.Token != "" || a.Passcode != "" }

// Methods returns the methods that the account logs in by.
func (a Account) Methods() []Method {
	switch {
	case a.UsesApplicationCredential():
		return []Method{ByApplicationCredential}
	case a.Token != "":
		return []Method{ByToken}
	case a.Passcode != "" && a.Password != "":
		return []Method{ByPassword, ByTOTP}
	case a.Passcode != "":
		return []Method{ByTOTP}
	default:
		return []Method{ByPassword}
	}
}

// String names the account in a message.
func (a Account) String() string {
	if a.UsesApplicationCredential() {
		return "application credential " + a.ApplicationCredential.String()
	}
	if a.User.IsZero() && a.Token != "" {
		return "the token's user"
	}
	return "user " + a.User.String()
}

// Completed checks that the account can log in, and puts names that have no domain in the default one.
func (a Account) Completed() (Account, error) {
	switch {
	case a.UsesApplicationCredential() && a.ApplicationCredentialSecret == "":
		return a, errors.New("the application credential has no secret")
	case a.UsesApplicationCredential() && a.ApplicationCredential.ID == "" && a.User.IsZero():
		return a, errors.New("an application credential given by name needs its user too")
	case !a.UsesApplicationCredential() && a.User.IsZero():
		return a, errors.New("there is no user name and no application credential")
	case !a.UsesApplicationCredential() && a.Password == "":
		return a, errors.New(a.String() + " has no password")
	}
	if a.User.ID == "" {
		a.UserDomain = a.UserDomain.Or(DefaultDomain)
	}
	a.ProjectDomain = a.ProjectDomain.Or(a.UserDomain).Or(DefaultDomain)
	return a, nil
}

// Source is an account with what else its origin says of the server.
type Source struct {
	Account Account
	// Origin says where the account came from, for messages.
	Origin string
	URL    string
	TLS    transport.TLS
	// Ignored names what was given and has no part in the login, as it has none in that of the openstack command.
	Ignored []string
}
