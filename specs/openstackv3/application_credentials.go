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
	return check.Find(c, c.Account().Entry.ApplicationCredentials, "application credential "+string(name),
		func(credential fixtures.ApplicationCredential) bool { return c.IsNamed(credential.Name, string(name)) })
}

func (name credentialName) login(c *check.C) v3.Login {
	credential := name.in(c)
	return v3.WithApplicationCredential(v3.ApplicationCredential{Ref: v3.Ref{ID: string(credential.ID)}, Secret: string(credential.Secret)})
}

var applicationCredentials = &check.Feature{Name: "application-credentials", Absent: func(c *check.C) string {
	if len(c.Account().Entry.ApplicationCredentials) == 0 {
		return "the target's world has none"
	}
	reply := attempt(c, plainCredential.login(c))
	return check.AbsentIf(reply, http.StatusBadRequest, http.StatusUnauthorized, http.StatusNotImplemented)
}}

func applicationCredentialRules(b *check.Book) {
	b.May(applicationCredentials, "openstack-v3.application-credential.login",
		"An application credential logs in to its own project, and the token names the credential.", keystone22, check.World).
		Spec(func(c *check.C) {
			t := shared(c, plainCredential.login(c))
			expectCredentialsToken(c, t)
			expectValidates(c, t)
		})

	check.Each(b.May(applicationCredentials, "openstack-v3.application-credential.by-name",
		"An application credential can be given by its name and its user.", keystone22, check.World),
		v3.Namings, func(c *check.C, naming v3.Naming) {
			user, credential := c.Account(), plainCredential.in(c)
			expectCredentialsToken(c, logIn(c, v3.WithApplicationCredential(v3.ApplicationCredential{
				Ref: v3.Ref{Name: credential.Name}, User: new(naming.Value(user.ID, user.Name, user.Domain)), Secret: string(credential.Secret),
			})))
		})

	b.May(applicationCredentials, "openstack-v3.application-credential.roles",
		"The token has only the roles that the credential was given.", keystone22, check.World).
		Spec(func(c *check.C) {
			t := logIn(c, narrowCredential.login(c)).expectRoles(c.Role(check.StorageRole))
			expectValidates(c, t)
		})

	b.May(applicationCredentials, "openstack-v3.application-credential.wrong-secret",
		"A wrong secret is refused with 401, and an unknown credential with 401 or 404.", keystone22, check.World).
		Case("another credential's secret", func(c *check.C) {
			login := plainCredential.login(c)
			login.Identity.ApplicationCredential.Secret = string(narrowCredential.in(c).Secret)
			refuse(c, plainCredential.login(c), login, http.StatusUnauthorized)
		}).
		Case("unknown credential", func(c *check.C) {
			login := plainCredential.login(c)
			login.Identity.ApplicationCredential.ID = check.UnknownID()
			refuse(c, plainCredential.login(c), login, http.StatusUnauthorized, http.StatusNotFound)
		})

	check.Each(b.May(applicationCredentials, "openstack-v3.application-credential.no-scope",
		"An application credential sent with a scope is refused with 401.", keystone22, check.World),
		check.Table(check.Named("its own project", check.Alpha), check.Named("another project", check.Beta)),
		func(c *check.C, project check.Row[check.ProjectName]) {
			login := plainCredential.login(c)
			refuse(c, login, login.ToProject(c.Project(project.Value)), http.StatusUnauthorized)
		})

	b.May(applicationCredentials, "openstack-v3.application-credential.no-rescope",
		"An application credential's token cannot be exchanged for another project's: 403.", keystone22, check.World).
		Spec(func(c *check.C) {
			beta, t := c.Project(check.Beta), shared(c, plainCredential.login(c))
			refuse(c, v3.WithToken(parentToken(c).id).ToProject(beta), v3.WithToken(t.id).ToProject(beta), http.StatusForbidden)
		})
}

func expectCredentialsToken(c *check.C, t token) {
	credential := plainCredential.in(c)
	t.expectUser(c.Account()).expectProject(c.Home()).expectMethods("application_credential")
	t.expectRoles(c.GrantedRoles(c.Account(), check.On(c.Home()))...)
	expectNamed(t.Reply, "token.application_credential", string(credential.ID), credential.Name)
	t.ExpectText("token.application_credential.restricted").To(Equal("true"))
	expectCatalog(c, t.Reply, "token.catalog")
}
