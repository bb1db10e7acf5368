package openstackv2

import "github.com/keystone-conformance/keystone-conformance/specs/internal/check"

func describeDisabling(s *check.Suite) {
	s.Describe("disabling a user or a tenant", func() {
		rule := s.May(validation, "openstack-v2.disable.ends-tokens",
			"Once a user or a tenant is disabled, its tokens are refused, with 401, 403 or 404.", kilo, check.World, check.Disabling)
		for _, disabled := range []struct {
			name   string
			entity func(*check.C) check.Switchable
		}{
			{name: "user", entity: func(c *check.C) check.Switchable { return c.User(check.SwitchedUser) }},
			{name: "tenant", entity: func(c *check.C) check.Switchable { return c.Project(check.SwitchedProject) }},
		} {
			for _, use := range tokenUses((*check.C).AccountProject) {
				rule.It(disabled.name+", "+use.name, func(c *check.C) {
					c.NeedFeature(use.feature)
					admin, token := adminToken(c), tokenOf(c, check.SwitchedUser, check.SwitchedProject)
					use.expectWorks(c, admin, token)

					c.Disable(disabled.entity(c))

					use.send(c, admin, token).ExpectStatus(forEndedToken...)
				})
			}
		}
	})
}
