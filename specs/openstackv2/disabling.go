package openstackv2

import (
	"net/http"

	"github.com/keystone-conformance/keystone-conformance/specs/internal/check"
)

// outage is something that the switched user's token for the switched tenant depends on.
type outage = check.Row[func(*check.C) check.Switchable]

var outages = check.Table(
	check.Named("user", func(c *check.C) check.Switchable { return c.User(check.SwitchedUser) }),
	check.Named("tenant", func(c *check.C) check.Switchable { return c.Project(check.SwitchedProject) }),
)

func disablingRules(s *check.Suite) {
	check.Cross(s.May(validation, "openstack-v2.disable.ends-tokens",
		"Once a user or a tenant is disabled, its tokens are refused, with 401, 403 or 404.", kilo, check.World, check.Disabling),
		outages, uses, func(c *check.C, o outage, u use) {
			c.NeedFeature(u.feature)
			caller, t := admin(c), tokenOf(c, check.SwitchedUser, check.SwitchedProject)
			u.expectAlive(c, caller, t)
			c.Disable(o.Value(c))
			u.send(c, caller, t).ExpectStatus(http.StatusUnauthorized, http.StatusForbidden, http.StatusNotFound)
		})
}
