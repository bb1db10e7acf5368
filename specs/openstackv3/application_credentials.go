package openstackv3

import (
	"net/http"

	. "github.com/onsi/gomega"

	"github.com/keystone-conformance/keystone-conformance/fixtures"
	"github.com/keystone-conformance/keystone-conformance/specs/internal/check"
	v3 "github.com/keystone-conformance/keystone-conformance/specs/internal/v3"
)

// credentialName is the name of one of conformance-member's application credentials.
type credentialName string

const (
	plainCredential  credentialName = "conformance-plain"
	narrowCredential credentialName = "conformance-narrow"
	ruledCredential  credentialName = "conformance-ruled"
)

func (name credentialName) in(c *check.C) fixtures.ApplicationCredential {
	return check.WorldEntry(c, c.Account().Entry.ApplicationCredentials, "application credential "+string(name),
		func(credential fixtures.ApplicationCredential) bool { return c.IsNamed(credential.Name, string(name)) })
}

func (name credentialName) login(c *check.C) v3.Login {
	credential := name.in(c)
	return v3.WithApplicationCredential(v3.ApplicationCredential{Ref: v3.Ref{ID: string(credential.ID)}, Secret: string(credential.Secret)})
}

// loginByName gives the credential by its name, as one of the user's.
func (name credentialName) loginByName(c *check.C, user check.User, naming v3.Naming) v3.Login {
	credential := name.in(c)
	return v3.WithApplicationCredential(v3.ApplicationCredential{
		Ref: v3.Ref{Name: credential.Name}, User: new(naming.Value(user.ID, user.Name, user.Domain)), Secret: string(credential.Secret),
	})
}

// askedScope is what a login asks for on the strength of an application credential.
type askedScope = check.Row[func(*check.C, v3.Login) v3.Login]

// askedScopes are all ones that the credential's user has a role on.
var askedScopes = check.Table(
	check.Named("its own project", func(c *check.C, login v3.Login) v3.Login { return login.ToProject(c.AccountProject()) }),
	check.Named("another project", func(c *check.C, login v3.Login) v3.Login { return login.ToProject(c.Project(check.Beta)) }),
	check.Named("a domain", func(c *check.C, login v3.Login) v3.Login { return inScope(c, login, domainScope) }),
)

var applicationCredentials = &check.Feature{Name: "application-credentials", Absent: func(c *check.C) string {
	if len(c.Account().Entry.ApplicationCredentials) == 0 {
		return "the target's world has none"
	}
	reply := attempt(c, plainCredential.login(c))
	return check.AbsentIf(reply, http.StatusBadRequest, http.StatusUnauthorized, http.StatusNotImplemented)
}}

func applicationCredentialRules(s *check.Suite) {
	s.May(applicationCredentials, "openstack-v3.application-credential.login",
		"An application credential logs in to its own project, and the token names the credential.", keystone22, check.World).
		Specify(func(c *check.C) {
			t := shared(c, plainCredential.login(c))
			expectCredentialsToken(c, t)
			expectValidates(c, t)
		})

	check.Each(s.May(applicationCredentials, "openstack-v3.application-credential.by-name",
		"An application credential can be given by its name and its user.", keystone22, check.World),
		v3.Namings, func(c *check.C, naming v3.Naming) {
			expectCredentialsToken(c, logIn(c, plainCredential.loginByName(c, c.Account(), naming)))
		})

	s.May(applicationCredentials, "openstack-v3.application-credential.roles",
		"The token has only the roles that the credential was given.", keystone22, check.World).
		Specify(func(c *check.C) {
			t := logIn(c, narrowCredential.login(c)).expectRoles(c.Role(check.StorageRole))
			expectValidates(c, t)
		})

	wrongSecret := s.May(applicationCredentials, "openstack-v3.application-credential.wrong-secret",
		"A wrong secret is refused with 401, an empty one with 400 or 401, and an unknown credential with 401 or 404.", keystone22, check.World).
		It("another credential's secret", func(c *check.C) {
			refuseSecret(c, plainCredential.login(c), string(narrowCredential.in(c).Secret), http.StatusUnauthorized)
		}).
		It("empty secret", func(c *check.C) {
			refuseSecret(c, plainCredential.login(c), "", http.StatusBadRequest, http.StatusUnauthorized)
		}).
		It("the name under another user", func(c *check.C) {
			own, misplaced := plainCredential.loginByName(c, c.Account(), v3.ByID), plainCredential.loginByName(c, c.User(check.DefaultProjectUser), v3.ByID)
			refuse(c, own, misplaced, http.StatusUnauthorized, http.StatusNotFound)
		}).
		It("unknown credential", func(c *check.C) {
			login := plainCredential.login(c)
			login.Identity.ApplicationCredential.ID = check.UnknownID()
			refuse(c, plainCredential.login(c), login, http.StatusUnauthorized, http.StatusNotFound)
		})
	for _, naming := range v3.Namings {
		wrongSecret.It("by name, user "+naming.Name, func(c *check.C) {
			refuseSecret(c, plainCredential.loginByName(c, c.Account(), naming), string(narrowCredential.in(c).Secret), http.StatusUnauthorized)
		})
	}

	check.Each(s.May(applicationCredentials, "openstack-v3.application-credential.no-scope",
		"An application credential sent with a scope is refused with 401.", keystone22, check.World),
		askedScopes, func(c *check.C, asked askedScope) {
			login := plainCredential.login(c)
			refuse(c, login, asked.Value(c, login), http.StatusUnauthorized)
		})

	nothing := check.Named("no scope", func(_ *check.C, login v3.Login) v3.Login { return login })
	check.Each(s.May(applicationCredentials, "openstack-v3.application-credential.no-rescope",
		"An application credential's token cannot be exchanged for another, which would shed its limits: 403.", keystone22, check.World),
		append(check.Table(nothing), askedScopes...), func(c *check.C, asked askedScope) {
			ordinary, limited := parentToken(c).id, shared(c, plainCredential.login(c)).id
			refuse(c, asked.Value(c, v3.WithToken(ordinary)), asked.Value(c, v3.WithToken(limited)), http.StatusForbidden)
		})
}

// refuseSecret puts another secret into a login that works.
func refuseSecret(c *check.C, login v3.Login, secret string, statuses ...int) {
	credential := *login.Identity.ApplicationCredential
	credential.Secret = secret
	refuse(c, login, v3.WithApplicationCredential(credential), statuses...)
}

func expectCredentialsToken(c *check.C, t token) {
	credential := plainCredential.in(c)
	t.expectUser(c.Account()).expectProject(c.AccountProject()).expectMethods("application_credential")
	t.expectRoles(c.GrantedRoles(c.Account(), check.OnProject(c.AccountProject()))...)
	expectNamed(t.Reply, "token.application_credential", string(credential.ID), credential.Name)
	t.ExpectText("token.application_credential.restricted").To(Equal("true"))
	expectCatalog(c, t.Reply, "token.catalog")
}
