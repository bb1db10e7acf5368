package preflight

import (
	"cmp"
	"strings"

	"github.com/keystone-conformance/keystone-conformance/fixtures"
	"github.com/keystone-conformance/keystone-conformance/runner/internal/account"
	"github.com/keystone-conformance/keystone-conformance/runner/internal/login"
	"github.com/keystone-conformance/keystone-conformance/specs/target"
)

// Describe completes a person's account with the ids and names that their token showed. It passes on only the
// credential that the login proved right.
func Describe(who account.Account, token login.Token) *target.Account {
	described := &target.Account{Password: who.Password, Token: who.Token}
	if who.UsesApplicationCredential() {
		described = &target.Account{
			ApplicationCredentialID:     fixtures.ID(cmp.Or(who.ApplicationCredential.ID, token.ApplicationCredential.ID)),
			ApplicationCredentialSecret: who.ApplicationCredentialSecret,
		}
		who = account.Account{} // the credential decides the user and the project
	}
	if who.System {
		who.Project = account.Ref{}
	}
	described.User, described.UserDomain = locate(who.User, who.UserDomain, token.User)
	if !who.Project.Or(token.Project.Ref).IsZero() {
		described.Project, described.ProjectDomain = locate(who.Project, who.ProjectDomain, token.Project)
	}
	return described
}

func locate(given, givenDomain account.Ref, seen login.Owned) (entity, domain target.Named) {
	if (given.ID != "" || given.Name == "") && !seen.Domain.IsZero() {
		givenDomain = account.Ref{} // the login did not use it
	}
	return merge(given, seen.Ref), merge(givenDomain, seen.Domain)
}

// merge keeps the part that the login was made with, so that a server that reports another is found out. Only the
// case of a name is the server's to choose.
func merge(given, seen account.Ref) target.Named {
	name := cmp.Or(seen.Name, given.Name)
	if given.ID == "" && given.Name != "" && !strings.EqualFold(given.Name, seen.Name) {
		name = given.Name
	}
	return target.Named{ID: fixtures.ID(cmp.Or(given.ID, seen.ID)), Name: name}
}
