package openstackv3

import (
	"net/http"
	"net/url"
	"slices"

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

func (name credentialName) entry(c *check.C) fixtures.ApplicationCredential {
	return check.WorldEntry(c, c.Account().Entry.ApplicationCredentials, "application credential "+string(name),
		func(credential fixtures.ApplicationCredential) bool { return c.IsNamed(credential.Name, string(name)) })
}

func (name credentialName) login(c *check.C) v3.Login {
	credential := name.entry(c)
	return v3.WithApplicationCredential(v3.ApplicationCredential{Ref: v3.Ref{ID: string(credential.ID)}, Secret: string(credential.Secret)})
}

// loginByName gives the credential by its name, as one of the user's.
func (name credentialName) loginByName(c *check.C, user check.User, naming v3.Naming) v3.Login {
	credential := name.entry(c)
	return v3.WithApplicationCredential(v3.ApplicationCredential{
		Ref: v3.Ref{Name: credential.Name}, User: new(naming.Ref(user.ID, user.Name, user.Domain)), Secret: string(credential.Secret),
	})
}

var (
	asksNoScope = askedScope{name: "no scope", addTo: func(_ *check.C, login v3.Login) v3.Login { return login }}

	// ownersScopes are those on which the credential's owner has a role.
	ownersScopes = []askedScope{
		{name: "its own project", addTo: func(c *check.C, login v3.Login) v3.Login { return toProject(c, login, c.AccountProject()) }},
		{name: "another project", addTo: toBeta},
		{name: "a domain", addTo: toOwnDomain},
	}
)

var applicationCredentials = &check.Feature{Name: "application-credentials", Absent: func(c *check.C) string {
	if len(c.Account().Entry.ApplicationCredentials) == 0 {
		return "the target's world has none"
	}
	reply := cachedLogin(c, plainCredential.login(c))
	if !reply.IsFault() || reply.Status == http.StatusNotImplemented {
		return check.AbsentIf(reply, http.StatusNotImplemented)
	}
	// A plain refusal is also what a broken feature gives, so the server has to say that it lacks this one.
	methods := texts(reply.Node.All(methodHintsPath))
	if len(methods) == 0 {
		methods = texts(unknownMethodReply(c).Node.All(methodHintsPath))
	}
	switch {
	case slices.Contains(methods, "application_credential"):
		return ""
	case len(methods) > 0:
		return "the server does not list the method among those that it supports"
	case check.AbsentIfNoRoute(listCredentials(c)) != "":
		return "the server refuses the login, and has no route for application credentials"
	}
	return ""
}}

func listCredentials(c *check.C) *check.Reply {
	return readAdminAPI(c, accountToken(c).id, "/v3/users/"+url.PathEscape(c.Account().ID)+"/application_credentials")
}

func describeApplicationCredentials(s *check.Suite) {
	s.Describe("a login with an application credential", func() {
		rule := s.May(applicationCredentials, "openstack-v3.application-credential.login",
			"An application credential logs in to its own project, and the token names the credential.", keystone22, check.World)
		rule.Specify(func(c *check.C) {
			t := cachedToken(c, plainCredential.login(c))
			expectPlainCredentialToken(c, t)
			expectValidatesAsIssued(c, t)
		})

		rule = s.May(applicationCredentials, "openstack-v3.application-credential.by-name",
			"An application credential can be given by its name and its user.", keystone22, check.World)
		for _, naming := range v3.Namings {
			rule.It(naming.Name, func(c *check.C) {
				expectPlainCredentialToken(c, logIn(c, plainCredential.loginByName(c, c.Account(), naming)))
			})
		}

		rule = s.May(applicationCredentials, "openstack-v3.application-credential.wrong-secret",
			"A wrong secret is refused with 401, an empty one with 400 or 401, and an unknown credential with 401 or 404.", keystone22, check.World)
		rule.It("another credential's secret", func(c *check.C) {
			expectSecretRefused(c, plainCredential.login(c), narrowCredential.entry(c).Secret, http.StatusUnauthorized)
		})
		rule.It("empty secret", func(c *check.C) {
			expectSecretRefused(c, plainCredential.login(c), "", http.StatusBadRequest, http.StatusUnauthorized)
		})
		rule.It("the name under another user", func(c *check.C) {
			own := plainCredential.loginByName(c, c.Account(), userNaming(c))
			misplaced := plainCredential.loginByName(c, c.User(check.DefaultProjectUser), userNaming(c))
			expectLoginRefused(c, own, misplaced, http.StatusUnauthorized, http.StatusNotFound)
		})
		rule.It("unknown credential", func(c *check.C) {
			login := plainCredential.login(c)
			login.Identity.ApplicationCredential.ID = check.UnknownID()
			expectLoginRefused(c, plainCredential.login(c), login, http.StatusUnauthorized, http.StatusNotFound)
		})
		for _, naming := range v3.Namings {
			rule.It("by name, user "+naming.Name, func(c *check.C) {
				login := plainCredential.loginByName(c, c.Account(), naming)
				expectSecretRefused(c, login, narrowCredential.entry(c).Secret, http.StatusUnauthorized)
			})
		}
	})

	s.Describe("the limits of an application credential", func() {
		rule := s.May(applicationCredentials, "openstack-v3.application-credential.roles",
			"The token has only the roles that the credential was given.", keystone22, check.World)
		rule.Specify(func(c *check.C) {
			expectValidatesAsIssued(c, logIn(c, narrowCredential.login(c)).expectRoles(c.Role(check.StorageRole)))
		})

		rule = s.May(applicationCredentials, "openstack-v3.application-credential.no-scope",
			"An application credential sent with a scope is refused with 401.", keystone22, check.World)
		for _, asked := range ownersScopes {
			rule.It(asked.name, func(c *check.C) {
				login := plainCredential.login(c)
				expectLoginRefused(c, login, asked.addTo(c, login), http.StatusUnauthorized)
			})
		}

		rule = s.May(applicationCredentials, "openstack-v3.application-credential.no-rescope",
			"An application credential's token cannot be exchanged for another, which would shed its limits: 403.", keystone22, check.World)
		for _, asked := range append([]askedScope{asksNoScope}, ownersScopes...) {
			rule.It(asked.name, func(c *check.C) {
				ordinary, limited := tokenLogin(c), v3.WithToken(cachedToken(c, plainCredential.login(c)).id)
				expectLoginRefused(c, asked.addTo(c, ordinary), asked.addTo(c, limited), http.StatusForbidden)
			})
		}
	})
}

// expectSecretRefused puts another secret into a login that works.
func expectSecretRefused(c *check.C, working v3.Login, secret fixtures.Secret, statuses ...int) {
	credential := *working.Identity.ApplicationCredential
	credential.Secret = string(secret)
	expectLoginRefused(c, working, v3.WithApplicationCredential(credential), statuses...)
}

func expectPlainCredentialToken(c *check.C, t token) {
	credential := plainCredential.entry(c)
	t.expectUser(c.Account()).expectProject(c.AccountProject()).expectMethods("application_credential")
	t.expectRoles(c.GrantedRoles(c.Account(), check.OnProject(c.AccountProject()))...)
	t.JudgedBy(credentialLoginRule, func() {
		expectNamed(t.Reply, "token.application_credential", string(credential.ID), credential.Name)
		t.ExpectText("token.application_credential.restricted").To(Equal("true"))
	})
	expectCatalog(c, t.Reply, "token.catalog")
}
