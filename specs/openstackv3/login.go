package openstackv3

import (
	. "github.com/onsi/gomega"

	"github.com/keystone-conformance/keystone-conformance/specs/internal/check"
	v3 "github.com/keystone-conformance/keystone-conformance/specs/internal/v3"
)

func describePasswordLogin(s *check.Suite) {
	s.Describe("a login that succeeds", func() {
		rule := s.Must("openstack-v3.login.token-in-header",
			"A login answers 201, with the token in X-Subject-Token and not in the body.", authenticateSection)
		rule.Specify(func(c *check.C) {
			t := accountToken(c)
			t.ExpectAbsent("token.id")
			t.Expect("the body", string(t.Body)).To(check.Be("one without the token", Not(ContainSubstring(string(t.id)))))
		})

		rule = s.Must("openstack-v3.login.password",
			"A user logs in by id, or by name with a domain id or name, and the token identifies that user.",
			document.Section("1.1.1 Request, examples 1 to 3"), check.Password)
		for _, naming := range v3.Namings {
			rule.It(naming.Name, func(c *check.C) {
				cachedToken(c, v3.AsUserNamed(c.Account(), naming)).expectUser(c.Account()).expectMethods("password")
			})
		}

		rule = s.Must("openstack-v3.login.user-name-per-domain",
			"Two users of the same name are told apart by their domains.", authenticateSection, check.World)
		for _, naming := range v3.QualifiedNames {
			rule.It(naming.Name, func(c *check.C) {
				for _, domain := range []check.DomainName{check.DefaultDomain, check.OtherDomain} {
					twin := c.User(check.TwinUser, domain)
					logIn(c, v3.AsUserNamed(twin, naming)).expectUser(twin)
				}
			})
		}

		rule = s.Must("openstack-v3.login.non-ascii",
			"Names and passwords outside ASCII work, raw or as JSON escapes, and the names come back intact.", keystone22, check.World)
		for _, spelling := range check.Spellings {
			rule.It(spelling.Name, func(c *check.C) {
				user, project := c.User(check.UnicodeUser), c.Project(check.UnicodeProject)
				login := v3.AsUserNamed(user, qualifiedNaming(c)).ToProjectNamed(project, qualifiedNaming(c))
				c.Assuming(func(c *check.C) {
					c.Given(projectRule, func() { accountToken(c).expectUser(c.Account()).expectProject(c.AccountProject()) })
				})
				reply := assumingPlainLoginsWork(c.Send(rawLoginRequest(spelling.Apply(login.JSON(), check.JSON))), login)
				expectIssued(reply).expectUser(user).expectProject(project)
			})
		}

		rule = s.Should("openstack-v3.login.new-token", "Every login issues a new token.", keystone22)
		rule.Specify(func(c *check.C) {
			first, second := accountToken(c), logIn(c, accountLogin(c))
			second.Expect("the second token", second.id).NotTo(Equal(first.id))
		})
	})
}
