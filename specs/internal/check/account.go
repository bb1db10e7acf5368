package check

import (
	"crypto/rand"
	"encoding/hex"
	"strings"

	"github.com/keystone-conformance/keystone-conformance/specs/redact"
	"github.com/keystone-conformance/keystone-conformance/specs/target"
)

// Token is the id of a token.
type Token string

// Account returns the ordinary user whom most specs log in as: conformance-member, or the person's own account.
func (c *C) Account() User {
	if c.Has(World) {
		return c.User(Member)
	}
	account := c.session.target.Account
	return User{ID: string(account.User.ID), Name: account.User.Name, Password: string(account.Password), Domain: domainOf(account.UserDomain)}
}

// AccountProject returns a project on which Account has a role.
func (c *C) AccountProject() Project {
	if c.Has(World) {
		return c.Project(Alpha)
	}
	c.mustHave(AccountProject)
	account := c.session.target.Account
	return Project{ID: string(account.Project.ID), Name: account.Project.Name, Domain: domainOf(account.ProjectDomain)}
}

// OwnApplicationCredential returns what a person's own account logs in with when it has no password.
func (c *C) OwnApplicationCredential() (id, secret string) {
	account := c.session.target.Account
	return string(account.ApplicationCredentialID), string(account.ApplicationCredentialSecret)
}

// OwnToken returns the token that a person's own account logs in with when it has no secret. It is empty otherwise.
func (c *C) OwnToken() Token {
	if c.Has(Password) || c.session.target.Account.ApplicationCredentialSecret != "" {
		return ""
	}
	return Token(c.session.target.Account.Token)
}

func domainOf(domain target.Named) Domain { return Domain{string(domain.ID), domain.Name} }

// WithWrongPassword returns the user with another password. It is hidden in reports, as it may be close to the
// right one.
func (c *C) WithWrongPassword(user User, password string) User {
	c.mustHave(WrongPassword)
	c.Hide(redact.Password, password)
	user.Password = password
	return user
}

// Hide keeps a value that the spec made up out of reports.
func (c *C) Hide(kind redact.Kind, secret string) { c.session.target.Redactor.Add(kind, secret) }

// UnknownID returns a well-formed id that nothing on the target has.
func UnknownID() string {
	var id [16]byte
	rand.Read(id[:])
	return hex.EncodeToString(id[:])
}

// UnknownName returns a name that nothing on the target has.
func UnknownName() string { return "conformance-unknown-" + strings.ToLower(rand.Text()[:10]) }

// UnknownUser returns a user whom the target does not have, so that nobody can be locked out.
func (c *C) UnknownUser() User {
	return User{ID: UnknownID(), Name: UnknownName(), Password: rand.Text(), Domain: c.Account().Domain}
}

// NearMiss turns a password or secret into one that a careless comparison would accept.
type NearMiss struct {
	Name  string
	Apply func(secret string) string
}

// NearMisses are the ways to get a password or secret almost right.
var NearMisses = []NearMiss{
	{Name: "cut short", Apply: func(secret string) string { return secret[:len(secret)-1] }},
	{Name: "with more at the end", Apply: func(secret string) string { return secret + "x" }},
	{Name: "in another case", Apply: func(secret string) string {
		if upper := strings.ToUpper(secret); upper != secret {
			return upper
		}
		if lower := strings.ToLower(secret); lower != secret {
			return lower
		}
		return "x" + secret // it has no letters
	}},
}
