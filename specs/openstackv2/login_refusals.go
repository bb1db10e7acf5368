package openstackv2

import (
	"net/http"

	"github.com/keystone-conformance/keystone-conformance/specs/internal/check"
	v2 "github.com/keystone-conformance/keystone-conformance/specs/internal/v2"
)

func describeLoginRefusals(s *check.Suite) {
	s.Describe("a login with wrong credentials", func() {
		rule := s.Must("openstack-v2.login.wrong-password",
			"A wrong password is refused with 401.", errorCodes, check.Password, check.WrongPassword)
		for _, f := range v2.AllFormats {
			rule.It(f.String(), func(c *check.C) {
				expectAuthRefused(c, f, v2.AsUser(c.WithWrongPassword(c.Account(), check.UnknownID())), http.StatusUnauthorized)
			})
		}

		rule = s.Must("openstack-v2.login.exact-password",
			"Only the whole password, in its own case, is accepted.", authenticateSection, check.World)
		for _, miss := range check.NearMisses {
			for _, f := range v2.BothFormats {
				rule.It(miss.Name+", "+f.String(), func(c *check.C) {
					intruder := c.WithWrongPassword(c.Account(), miss.Apply(c.Account().Password))
					expectAuthRefused(c, f, v2.AsUser(intruder), http.StatusUnauthorized)
				})
			}
		}

		rule = s.Must("openstack-v2.login.empty-password",
			"An empty password is refused, with 400 or 401.", authenticateSection, check.World)
		for _, f := range v2.BothFormats {
			rule.It(f.String(), func(c *check.C) {
				expectAuthRefused(c, f, v2.AsUser(c.WithWrongPassword(c.Account(), "")), http.StatusBadRequest, http.StatusUnauthorized)
			})
		}

		rule = s.Must("openstack-v2.login.unknown-user",
			"An unknown user is refused with 401.", errorCodes, check.Password)
		for _, f := range v2.AllFormats {
			rule.It(f.String(), func(c *check.C) {
				expectAuthRefused(c, f, v2.AsUser(c.UnknownUser()), http.StatusUnauthorized)
			})
		}
	})

	s.Describe("a login that is not allowed", func() {
		rule := s.Must("openstack-v2.login.unknown-tenant",
			"A login to an unknown tenant is refused with 401.", errorCodes, check.Password)
		for _, naming := range v2.Namings {
			for _, f := range v2.BothFormats {
				rule.It(naming.Name+", "+f.String(), func(c *check.C) {
					expectAuthRefused(c, f, accountLogin(c).ToNamed(v2.UnknownTenant(), usableNaming(c, naming)), http.StatusUnauthorized)
				})
			}
		}

		rule = s.Must("openstack-v2.login.no-role",
			"A login to a tenant on which the user has no role is refused with 401.", errorCodes, check.World)
		for _, naming := range v2.Namings {
			for _, f := range v2.BothFormats {
				rule.It(naming.Name+", "+f.String(), func(c *check.C) {
					expectAuthRefused(c, f, accountLogin(c).ToNamed(c.Project(check.ForeignProject), usableNaming(c, naming)), http.StatusUnauthorized)
				})
			}
		}

		rule = s.Must("openstack-v2.login.disabled-tenant",
			"A login to a disabled tenant is refused, with 401 or 403.", errorCodes, check.World)
		for _, naming := range v2.Namings {
			for _, f := range v2.BothFormats {
				rule.It(naming.Name+", "+f.String(), func(c *check.C) {
					login := accountLogin(c).ToNamed(c.Project(check.DisabledProject), usableNaming(c, naming))
					expectAuthRefused(c, f, login, http.StatusUnauthorized, http.StatusForbidden)
				})
			}
		}

		rule = s.Must("openstack-v2.login.disabled-user",
			"A disabled user is refused, with 403 or 401.", errorCodes, check.World)
		for _, f := range v2.BothFormats {
			rule.It(f.String(), func(c *check.C) {
				expectAuthRefused(c, f, v2.AsUser(c.User(check.DisabledUser)), http.StatusForbidden, http.StatusUnauthorized)
			})
		}

		rule = s.Must("openstack-v2.login.refused-with-scope",
			"A wrong password or a disabled user is refused in a login that has a tenant too.", errorCodes, check.World)
		for _, naming := range v2.Namings {
			for _, f := range v2.BothFormats {
				rule.It(naming.Name+", "+f.String(), func(c *check.C) {
					tenant, naming := c.AccountProject(), usableNaming(c, naming)
					logInWith(c, f, accountLogin(c).ToNamed(tenant, naming)) // so that a cache would hold it
					intruder, disabled := c.WithWrongPassword(c.Account(), check.UnknownID()), c.User(check.DisabledUser)

					expectAuthRefused(c, f, v2.AsUser(intruder).ToNamed(tenant, naming), http.StatusUnauthorized)
					expectAuthRefused(c, f, v2.AsUser(disabled).ToNamed(tenant, naming), http.StatusForbidden, http.StatusUnauthorized)
				})
			}
		}
		rule.It("default tenant", func(c *check.C) {
			user := c.User(check.DefaultProjectUser)
			working := loginRequest(c, v2.JSON, v2.AsUser(user))
			refused := loginRequest(c, v2.JSON, v2.AsUser(c.WithWrongPassword(user, check.UnknownID())))
			expectLoginRefused(c, working, refused, http.StatusUnauthorized)
		})
	})
}
