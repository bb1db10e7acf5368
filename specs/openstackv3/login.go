package openstackv3

import (
	. "github.com/onsi/gomega"

	"github.com/keystone-conformance/keystone-conformance/specs/internal/check"
	v3 "github.com/keystone-conformance/keystone-conformance/specs/internal/v3"
)

func passwordRules(s *check.Suite) {
	s.Must("openstack-v3.login.token-in-header",
		"A login answers 201, with the token in X-Subject-Token and not in the body.", authenticateSection).
		Specify(func(c *check.C) {
			t := shared(c, asAccount(c))
			t.ExpectAbsent("token.id")
			t.Expect("the body", string(t.Body)).To(check.Be("one without the token", Not(ContainSubstring(string(t.id)))))
		})

	check.Each(s.Must("openstack-v3.login.password",
		"A user logs in by id, or by name with a domain id or name, and the token identifies that user.",
		document.Section("1.1.1 Request, examples 1 to 3"), check.Password),
		v3.Namings, func(c *check.C, naming v3.Naming) {
			shared(c, v3.AsUserNamed(c.Account(), naming)).expectUser(c.Account()).expectMethods("password")
		})

	check.Each(s.Must("openstack-v3.login.user-name-per-domain",
		"Two users of the same name are told apart by their domains.", authenticateSection, check.World),
		v3.QualifiedNames, func(c *check.C, naming v3.Naming) {
			for _, domain := range []check.DomainName{check.DefaultDomain, check.OtherDomain} {
				twin := c.User(check.TwinUser, domain)
				logIn(c, v3.AsUserNamed(twin, naming)).expectUser(twin)
			}
		})

	check.Each(s.Must("openstack-v3.login.non-ascii",
		"Names and passwords outside ASCII work, raw or as JSON escapes, and the names come back intact.", keystone22, check.World),
		check.Spellings, func(c *check.C, spelling check.Spelling) {
			user, project := c.User(check.UnicodeUser), c.Project(check.UnicodeProject)
			login := v3.AsUserNamed(user, v3.ByNameAndDomainID).ToProjectNamed(project, v3.ByNameAndDomainID)
			issued(c.Send(postBody(spelling.Apply(login.JSON(), check.JSON)))).expectUser(user).expectProject(project)
		})

	s.Should("openstack-v3.login.new-token",
		"Every login issues a new token.", keystone22).
		Specify(func(c *check.C) {
			first, second := shared(c, asAccount(c)), logIn(c, asAccount(c))
			second.Expect("the second token", second.id).NotTo(Equal(first.id))
		})
}
