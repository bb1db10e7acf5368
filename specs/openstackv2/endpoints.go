package openstackv2

import (
	"net/http"

	"github.com/keystone-conformance/keystone-conformance/specs/internal/check"
	v2 "github.com/keystone-conformance/keystone-conformance/specs/internal/v2"
)

var tokenEndpoints = &check.Feature{Name: "v2-endpoints", Absent: listEndpoints.absent}

func describeEndpointList(s *check.Suite) {
	s.Describe("listing a token's endpoints", func() {
		s.May(tokenEndpoints, "openstack-v2.endpoints.list",
			"An administrator gets the endpoints of a token's catalog, each with its service's name and type.", kilo, check.World).
			Specify(func(c *check.C) {
				reply := listEndpoints.expectSuccess(c, adminToken(c), logIn(c, scopedLogin(c)).ID)

				var listed []v2.Endpoint
				for _, endpoint := range reply.All("endpoints") {
					listed = append(listed, v2.ReadEndpoint(endpoint, endpoint))
				}
				expectEndpoints(c, reply, listed)
			})

		rule := s.May(tokenEndpoints, "openstack-v2.endpoints.refused",
			"An ordinary caller is refused with 403, one without a valid token with 401, and a token that was never issued with 404.", kilo, check.World)
		for _, caller := range ordinaryCallers {
			rule.It(caller.name, func(c *check.C) {
				expectEndpointsRefused(c, caller.token(c), logIn(c, scopedLogin(c)).ID, http.StatusForbidden)
			})
		}
		rule.It("no caller", func(c *check.C) {
			expectEndpointsRefused(c, "", logIn(c, scopedLogin(c)).ID, http.StatusUnauthorized)
		})
		for _, forged := range forgedTokens {
			rule.It(forged.name+" caller", func(c *check.C) {
				expectEndpointsRefused(c, forged.token(c), logIn(c, scopedLogin(c)).ID, http.StatusUnauthorized)
			})
			rule.It(forged.name+" token", func(c *check.C) {
				expectEndpointsRefused(c, adminToken(c), forged.token(c), http.StatusNotFound)
			})
		}
	})
}

func expectEndpointsRefused(c *check.C, caller, subject check.Token, statuses ...int) {
	listEndpoints.send(c, caller, subject).ExpectStatus(statuses...).ExpectAbsent("endpoints")
	expectWorks(c, listEndpoints)
}
