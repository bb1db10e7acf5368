package openstackv2

import (
	"net/http"

	"github.com/keystone-conformance/keystone-conformance/specs/internal/check"
	v2 "github.com/keystone-conformance/keystone-conformance/specs/internal/v2"
)

// closedTenant is one that the account may not log in to.
type closedTenant = check.Row[func(*check.C) check.Project]

var (
	unknownTenant = check.Named("unknown tenant", func(*check.C) check.Project { return v2.UnknownTenant() })
	foreignTenant = check.Named("no role", func(c *check.C) check.Project {
		c.Need(check.World)
		return c.Project(check.ForeignProject)
	})
)

func loginRefusalRules(s *check.Suite) {
	check.Each(s.Must("openstack-v2.login.wrong-password",
		"A wrong password is refused with 401.", errorCodes, check.Password, check.WrongPassword),
		v2.AllFormats, func(c *check.C, f v2.Formats) {
			refuseLogin(c, f, v2.AsUser(c.WithWrongPassword(c.Account(), check.UnknownID())), http.StatusUnauthorized)
		})

	check.Cross(s.Must("openstack-v2.login.exact-password",
		"Only the whole password, in its own case, is accepted.", authenticateSection, check.World),
		check.NearMisses, v2.BothFormats, func(c *check.C, miss check.NearMiss, f v2.Formats) {
			intruder := c.WithWrongPassword(c.Account(), miss.Apply(c.Account().Password))
			refuseLogin(c, f, v2.AsUser(intruder), http.StatusUnauthorized)
		})

	check.Each(s.Must("openstack-v2.login.empty-password",
		"An empty password is refused, with 400 or 401.", authenticateSection, check.World),
		v2.BothFormats, func(c *check.C, f v2.Formats) {
			refuseLogin(c, f, v2.AsUser(c.WithWrongPassword(c.Account(), "")), http.StatusBadRequest, http.StatusUnauthorized)
		})

	check.Each(s.Must("openstack-v2.login.unknown-user",
		"An unknown user is refused with 401.", errorCodes, check.Password),
		v2.AllFormats, func(c *check.C, f v2.Formats) {
			refuseLogin(c, f, v2.AsUser(c.UnknownUser()), http.StatusUnauthorized)
		})

	check.Cross(s.Must("openstack-v2.login.unknown-tenant",
		"A login to an unknown tenant is refused with 401.", errorCodes, check.Password),
		v2.Namings, v2.BothFormats, func(c *check.C, naming v2.Naming, f v2.Formats) {
			refuseLogin(c, f, asAccount(c).ToNamed(v2.UnknownTenant(), naming), http.StatusUnauthorized)
		})

	check.Cross(s.Must("openstack-v2.login.no-role",
		"A login to a tenant on which the user has no role is refused with 401.", errorCodes, check.World),
		v2.Namings, v2.BothFormats, func(c *check.C, naming v2.Naming, f v2.Formats) {
			refuseLogin(c, f, asAccount(c).ToNamed(c.Project(check.ForeignProject), naming), http.StatusUnauthorized)
		})

	check.Cross(s.Must("openstack-v2.login.disabled-tenant",
		"A login to a disabled tenant is refused, with 401 or 403.", errorCodes, check.World),
		v2.Namings, v2.BothFormats, func(c *check.C, naming v2.Naming, f v2.Formats) {
			login := asAccount(c).ToNamed(c.Project(check.DisabledProject), naming)
			refuseLogin(c, f, login, http.StatusUnauthorized, http.StatusForbidden)
		})

	check.Each(s.Must("openstack-v2.login.disabled-user",
		"A disabled user is refused, with 403 or 401.", errorCodes, check.World),
		v2.BothFormats, func(c *check.C, f v2.Formats) {
			refuseLogin(c, f, v2.AsUser(c.User(check.DisabledUser)), http.StatusForbidden, http.StatusUnauthorized)
		})

	withScope := s.Must("openstack-v2.login.refused-with-scope",
		"A wrong password or a disabled user is refused in a login that has a tenant too.", errorCodes, check.World)
	check.Cross(withScope, v2.Namings, v2.BothFormats, func(c *check.C, naming v2.Naming, f v2.Formats) {
		logInWith(c, f, asAccount(c).ToNamed(c.AccountProject(), naming)) // which a cache would remember
		intruder := c.WithWrongPassword(c.Account(), check.UnknownID())
		refuseLogin(c, f, v2.AsUser(intruder).ToNamed(c.AccountProject(), naming), http.StatusUnauthorized)
		refuseLogin(c, f, v2.AsUser(c.User(check.DisabledUser)).ToNamed(c.AccountProject(), naming), http.StatusForbidden, http.StatusUnauthorized)
	})
	withScope.It("default tenant", func(c *check.C) {
		user := c.User(check.DefaultProjectUser)
		refuseLogin(c, v2.JSON, v2.AsUser(c.WithWrongPassword(user, check.UnknownID())), http.StatusUnauthorized)
		logIn(c, v2.AsUser(user))
	})
}
