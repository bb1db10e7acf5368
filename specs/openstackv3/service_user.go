package openstackv3

import (
	"net/http"
	"slices"

	"github.com/keystone-conformance/keystone-conformance/fixtures"
	"github.com/keystone-conformance/keystone-conformance/specs/internal/check"
)

var serviceUser = &check.Feature{Name: "service-user", Absent: func(c *check.C) string {
	if !slices.ContainsFunc(c.World().Users, func(user fixtures.User) bool { return c.IsNamed(user.Name, string(check.ServiceUser)) }) {
		return "the target's world has no user with the role service, which the server may lack"
	}
	return check.AbsentIf(c.SendCached(validate.request(serviceToken(c), accountToken(c).id), check.KeepAny), http.StatusForbidden)
}}

func describeServiceUser(s *check.Suite) {
	s.Describe("a caller with the role service", func() {
		// Keystone's policy lets such a user validate with GET alone.
		s.May(serviceUser, "openstack-v3.service.validates",
			"A service user is told what an administrator is: the body of a valid token, and 404 for a revoked one.", keystone22And27, check.World).
			Specify(func(c *check.C) {
				expectWorks(c, validate)
				subject := accountToken(c)
				expectSameToken(validate.expectSuccess(c, serviceToken(c), subject.id), subject)
				expectNoSuchToken(validate.send(c, serviceToken(c), revokedToken(c)))
			})

		s.May(allowExpired, "openstack-v3.service.allow-expired",
			"With ?allow_expired=1 a service user can validate a token that has just expired, and without it cannot.", keystone22And27, check.Clock, check.World).
			Specify(func(c *check.C) {
				c.NeedFeature(serviceUser)
				expired := expiredToken(c, expiringLogin(c))
				request := validate.request(serviceToken(c), expired.id)
				expectSameToken(validate.expectDone(c.Send(request.Query("allow_expired", "1"))), expired)
				expectNoSuchToken(c.Send(request))
			})
	})
}

func serviceToken(c *check.C) check.Token {
	return cachedToken(c, projectLogin(c, c.User(check.ServiceUser), c.Project(check.AdminProject))).id
}
