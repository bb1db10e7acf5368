package openstackv3

import (
	"net/http"

	. "github.com/onsi/gomega"

	"github.com/keystone-conformance/keystone-conformance/reports"
	"github.com/keystone-conformance/keystone-conformance/specs/internal/check"
	v3 "github.com/keystone-conformance/keystone-conformance/specs/internal/v3"
)

var disabledUsers = []struct {
	what string
	name check.UserName
}{
	{what: "user", name: check.DisabledUser},
	{what: "domain", name: check.ClosedUser},
}

var wrongDomains = []struct {
	name   string
	domain func(*check.C) check.Domain
}{
	{name: "another domain", domain: func(c *check.C) check.Domain { return c.Domain(check.OtherDomain) }},
	{name: "an unknown domain", domain: func(*check.C) check.Domain { return unknownDomain() }},
}

func unknownDomain() check.Domain {
	return check.Domain{ID: check.UnknownID(), Name: check.UnknownName()}
}

func describeLoginRefusals(s *check.Suite) {
	s.Describe("a login with the wrong password", func() {
		rule := s.Must("openstack-v3.login.wrong-password",
			"A wrong password is refused with 401.", authenticateSection, check.Password, check.WrongPassword)
		for _, naming := range v3.Namings {
			rule.It(naming.Name, func(c *check.C) {
				intruder := c.WithWrongPassword(c.Account(), check.UnknownID())
				expectRefused(sendLogin(c, v3.AsUserNamed(intruder, naming)), http.StatusUnauthorized)
				// Last and never cached, since a success resets the count of failures that leads to a lock-out.
				logIn(c, v3.AsUserNamed(c.Account(), naming))
			})
		}

		rule = s.Must("openstack-v3.login.exact-password",
			"Only the whole password, in its own case, is accepted.", authenticateSection, check.World)
		for _, miss := range check.NearMisses {
			rule.It(miss.Name, func(c *check.C) {
				intruder := c.WithWrongPassword(c.Account(), miss.Apply(c.Account().Password))
				expectRefused(sendLogin(c, passwordLogin(c, intruder)).Assuming(expectPasswordChecked), http.StatusUnauthorized)
				logIn(c, unscopedLogin(c))
			})
		}

		rule = s.Must("openstack-v3.login.empty-password",
			"An empty password is refused, with 400 or 401.", authenticateSection, check.World)
		rule.Specify(func(c *check.C) {
			intruder := c.WithWrongPassword(c.Account(), "")
			expectRefused(sendLogin(c, passwordLogin(c, intruder)).Assuming(expectPasswordChecked), http.StatusBadRequest, http.StatusUnauthorized)
			logIn(c, unscopedLogin(c))
		})
	})

	s.Describe("a login by a user who may not log in", func() {
		rule := s.Must("openstack-v3.login.unknown-user", "An unknown user is refused with 401.", authenticateSection)
		for _, naming := range v3.Namings {
			rule.It(naming.Name, func(c *check.C) {
				expectLoginRefused(c, accountLogin(c), v3.AsUserNamed(c.UnknownUser(), naming), http.StatusUnauthorized)
			})
		}

		rule = s.Must("openstack-v3.login.wrong-domain",
			"A user's name and password do not work in another domain.", authenticateSection, check.World)
		for _, naming := range v3.QualifiedNames {
			for _, wrong := range wrongDomains {
				rule.It(naming.Name+", "+wrong.name, func(c *check.C) {
					misplaced := c.Account()
					misplaced.Domain = wrong.domain(c)
					expectLoginRefused(c, v3.AsUserNamed(c.Account(), naming), v3.AsUserNamed(misplaced, naming), http.StatusUnauthorized)
				})
			}
		}

		rule = s.Must("openstack-v3.login.disabled-user",
			"A disabled user, or a user of a disabled domain, is refused, with 401 or 403.", keystone22, check.World)
		for _, disabled := range disabledUsers {
			for _, naming := range v3.Namings {
				rule.It(disabled.what+", "+naming.Name, func(c *check.C) {
					refused := v3.AsUserNamed(c.User(disabled.name), naming)
					expectLoginRefused(c, v3.AsUserNamed(c.Account(), naming), refused, forbiddenOrUnauthorized...)
				})
			}
		}

		rule = s.Should("openstack-v3.login.disabled-user-status",
			"A disabled user, or a user of a disabled domain, is refused with 401, like one whose password is wrong.", keystone22, check.World)
		for _, disabled := range disabledUsers {
			rule.It(disabled.what, func(c *check.C) {
				expectUnauthorized(c, "openstack-v3.login.disabled-user", passwordLogin(c, c.User(disabled.name)))
			})
		}

		rule = s.Should("openstack-v3.login.challenge", "A 401 carries a WWW-Authenticate header.", keystone22)
		rule.Specify(func(c *check.C) {
			refusal := sendLogin(c, passwordLogin(c, c.UnknownUser()))
			c.Given(unknownUserRule, func() { refusal.ExpectStatus(http.StatusUnauthorized) })
			refusal.ExpectHeader("WWW-Authenticate").NotTo(BeEmpty())
		})
	})

	s.Describe("a scoped login with bad credentials", func() {
		rule := s.Must("openstack-v3.login.refused-with-scope",
			"A wrong password, a disabled user or domain, or a revoked token is refused in a login that has a scope too.", keystone22, check.World)
		for _, scope := range projectAndDomain {
			rule.It("wrong password, "+scope.name, func(c *check.C) {
				expectWrongPasswordRefused(c, scope.login(c))
			})
		}
		rule.It("wrong password, all by name", func(c *check.C) {
			login := v3.AsUserNamed(c.Account(), v3.ByNameAndDomainName).ToProjectNamed(c.AccountProject(), v3.ByNameAndDomainName)
			expectWrongPasswordRefused(c, login)
		})
		rule.It("wrong password, default project", func(c *check.C) {
			expectWrongPasswordRefused(c, passwordLogin(c, c.User(check.DefaultProjectUser)))
		})
		rule.It("wrong password, system scope", func(c *check.C) {
			c.NeedFeature(systemScope)
			expectWrongPasswordRefused(c, systemLogin(c, c.User(check.Admin)))
		})
		for _, disabled := range disabledUsers {
			rule.It("disabled "+disabled.what, func(c *check.C) {
				expectLoginRefused(c, accountLogin(c), projectLogin(c, c.User(disabled.name), c.AccountProject()), forbiddenOrUnauthorized...)
			})
		}
		rule.It("revoked token", func(c *check.C) {
			expectRescopeRefused(c, revokedToken(c), projectScope)
		})
	})
}

// expectUnauthorized asserts the status of a refusal. Whether the login is refused at all is for the judge to say.
func expectUnauthorized(c *check.C, judge reports.RequirementID, login v3.Login) {
	refusal := sendLogin(c, login)
	c.Given(judge, func() { refusal.ExpectStatus(forbiddenOrUnauthorized...) })
	refusal.ExpectStatus(http.StatusUnauthorized)
}

// expectPasswordChecked is the control of the finer rules on passwords. It logs in last, which prevents a lock-out.
func expectPasswordChecked(c *check.C) {
	refusal := sendLogin(c, passwordLogin(c, c.WithWrongPassword(c.Account(), check.UnknownID())))
	sendLogin(c, unscopedLogin(c))
	c.Given(wrongPasswordRule, func() { refusal.ExpectStatus(http.StatusUnauthorized) })
}

// expectWrongPasswordRefused puts a wrong password into a login that works. It logs in before, which a cache would
// remember, and after, which prevents a lock-out.
func expectWrongPasswordRefused(c *check.C, working v3.Login) {
	wrong := c.WithWrongPassword(c.Account(), check.UnknownID()).Password
	c.Assuming(expectPasswordChecked)
	expectLoginRefused(c, working, working.WithPassword(wrong), http.StatusUnauthorized)
	logIn(c, working)
}
