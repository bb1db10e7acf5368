package openstackv3

import (
	"net/http"

	. "github.com/onsi/gomega"

	"github.com/keystone-conformance/keystone-conformance/specs/internal/check"
	v3 "github.com/keystone-conformance/keystone-conformance/specs/internal/v3"
)

func loginRefusalRules(s *check.Suite) {
	check.Each(s.Must("openstack-v3.login.wrong-password",
		"A wrong password is refused with 401.", authenticateSection, check.Password, check.WrongPassword),
		v3.Namings, func(c *check.C, naming v3.Naming) {
			intruder := c.WithWrongPassword(c.Account(), check.UnknownID())
			expectRefused(c.Send(post(v3.AsUserNamed(intruder, naming))), http.StatusUnauthorized)
			// Last and never shared, since a success resets the count of failures that leads to a lock-out.
			logIn(c, v3.AsUserNamed(c.Account(), naming))
		})

	check.Each(s.Must("openstack-v3.login.exact-password",
		"Only the whole password, in its own case, is accepted.", authenticateSection, check.World),
		check.NearMisses, func(c *check.C, miss check.NearMiss) {
			intruder := c.WithWrongPassword(c.Account(), miss.Apply(c.Account().Password))
			expectRefused(c.Send(post(v3.AsUser(intruder))), http.StatusUnauthorized)
			logIn(c, v3.AsUser(c.Account()))
		})

	s.Must("openstack-v3.login.empty-password",
		"An empty password is refused, with 400 or 401.", authenticateSection, check.World).
		Specify(func(c *check.C) {
			expectRefused(c.Send(post(v3.AsUser(c.WithWrongPassword(c.Account(), "")))), http.StatusBadRequest, http.StatusUnauthorized)
			logIn(c, v3.AsUser(c.Account()))
		})

	check.Each(s.Must("openstack-v3.login.unknown-user",
		"An unknown user is refused with 401.", authenticateSection),
		v3.Namings, func(c *check.C, naming v3.Naming) {
			refuse(c, asAccount(c), v3.AsUserNamed(c.UnknownUser(), naming), http.StatusUnauthorized)
		})

	check.Cross(s.Must("openstack-v3.login.wrong-domain",
		"A user's name and password do not work in another domain.", authenticateSection, check.World),
		v3.QualifiedNames, wrongDomains, func(c *check.C, naming v3.Naming, domain wrongDomain) {
			misplaced := c.Account()
			misplaced.Domain = domain.Value(c)
			refuse(c, v3.AsUserNamed(c.Account(), naming), v3.AsUserNamed(misplaced, naming), http.StatusUnauthorized)
		})

	check.Cross(s.Must("openstack-v3.login.disabled-user",
		"A disabled user, or a user of a disabled domain, is refused with 401.", keystone22, check.World),
		barredUsers, v3.Namings, func(c *check.C, persona check.Row[check.UserName], naming v3.Naming) {
			refuse(c, v3.AsUserNamed(c.Account(), naming), v3.AsUserNamed(c.User(persona.Value), naming), http.StatusUnauthorized)
		})

	withScope := s.Must("openstack-v3.login.refused-with-scope",
		"A wrong password, a disabled user or domain, or a revoked token is refused in a login that has a scope too.", keystone22, check.World)
	for _, s := range scopedLogins {
		withScope.It("wrong password, "+s.Name, func(c *check.C) {
			refuseWrongPassword(c, c.Account(), func(user check.User) v3.Login { return inScope(c, v3.AsUser(user), s) })
		})
	}
	withScope.It("wrong password, all by name", func(c *check.C) {
		refuseWrongPassword(c, c.Account(), func(user check.User) v3.Login {
			return v3.AsUserNamed(user, v3.ByNameAndDomainName).ToProjectNamed(c.AccountProject(), v3.ByNameAndDomainName)
		})
	})
	withScope.It("wrong password, default project", func(c *check.C) { refuseWrongPassword(c, c.User(check.DefaultProjectUser), v3.AsUser) })
	withScope.It("wrong password, system scope", func(c *check.C) {
		c.NeedFeature(systemScope)
		refuseWrongPassword(c, c.User(check.Admin), toSystem)
	})
	for _, persona := range barredUsers {
		withScope.It("disabled "+persona.Name, func(c *check.C) {
			refuse(c, asAccount(c), v3.AsUser(c.User(persona.Value)).ToProject(c.AccountProject()), http.StatusUnauthorized)
		})
	}
	withScope.It("revoked token", func(c *check.C) { refuseExchange(c, revoked(c), projectScope) })

	s.Should("openstack-v3.login.challenge",
		"A 401 carries a WWW-Authenticate header.", keystone22).
		Specify(func(c *check.C) {
			refusal := refuse(c, asAccount(c), v3.AsUser(c.UnknownUser()), http.StatusUnauthorized)
			refusal.ExpectHeader("WWW-Authenticate").NotTo(BeEmpty())
		})

	s.Must("openstack-v3.login.unknown-method",
		"A method that the server does not offer is refused with 401.", authenticateSection).
		Specify(func(c *check.C) {
			shared(c, asAccount(c))
			body := `{"auth":{"identity":{"methods":["conformance"],"conformance":{"id":"1"}}}}`
			expectRefused(c.Send(postBody(body)), http.StatusUnauthorized)
		})

	s.May(methodHints, "openstack-v3.login.supported-methods",
		"When a refusal lists the supported methods, the list has the one that works.", authenticateSection).
		Specify(func(c *check.C) {
			method := asAccount(c).Identity.Methods[0]
			refusal := askForMethods(c)
			refusal.Expect(methodHintsPath, texts(refusal.All(methodHintsPath))).To(ContainElement(method))
		})

	s.Must("openstack-v3.login.no-method",
		"A login that lists no method is refused, with 400 or 401, although it holds good credentials.", keystone22).
		Specify(func(c *check.C) {
			login := asAccount(c)
			login.Identity.Methods = []string{}
			refuse(c, asAccount(c), login, http.StatusBadRequest, http.StatusUnauthorized)
		})

	s.Must("openstack-v3.login.every-method-counts",
		"A login with two methods is refused unless both succeed for the same user.", keystone22, check.World).
		It("one is wrong", func(c *check.C) {
			login := withAlsoToken(v3.AsUser(c.Account()), check.Token(check.UnknownID()))
			refuse(c, asAccount(c), login, http.StatusUnauthorized, http.StatusNotFound)
		}).
		It("two users", func(c *check.C) {
			login := withAlsoToken(v3.AsUser(c.Account()), shared(c, asStranger(c)).id)
			refuse(c, asAccount(c), login, http.StatusUnauthorized)
		})
}

// refuseWrongPassword logs in before, which a cache would remember, and after, which averts a lock-out.
func refuseWrongPassword(c *check.C, user check.User, login func(check.User) v3.Login) {
	refuse(c, login(user), login(c.WithWrongPassword(user, check.UnknownID())), http.StatusUnauthorized)
	logIn(c, login(user))
}

var barredUsers = check.Table(check.Named("user", check.DisabledUser), check.Named("domain", check.ClosedUser))

func withAlsoToken(login v3.Login, id check.Token) v3.Login {
	login.Identity.Methods = append(login.Identity.Methods, "token")
	login.Identity.Token = &v3.Ref{ID: string(id)}
	return login
}

type wrongDomain = check.Row[func(*check.C) check.Domain]

var wrongDomains = check.Table(
	check.Named("another domain", func(c *check.C) check.Domain { return c.Domain(check.OtherDomain) }),
	check.Named("an unknown domain", func(*check.C) check.Domain { return unknownDomain() }),
)

func unknownDomain() check.Domain {
	return check.Domain{ID: check.UnknownID(), Name: check.UnknownName()}
}

const methodHintsPath = "error.identity.methods"

var methodHints = &check.Feature{Name: "method-hints", Absent: func(c *check.C) string {
	if !askForMethods(c).At(methodHintsPath).Exists() {
		return "a refusal does not list the supported methods"
	}
	return ""
}}

func askForMethods(c *check.C) *check.Reply {
	return c.Send(postBody(`{"auth":{"identity":{"methods":["conformance"],"conformance":{}}}}`))
}
