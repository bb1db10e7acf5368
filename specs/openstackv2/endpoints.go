package openstackv2

import (
	"net/http"

	"github.com/keystone-conformance/keystone-conformance/specs/internal/check"
	v2 "github.com/keystone-conformance/keystone-conformance/specs/internal/v2"
)

var tokenEndpoints = &check.Feature{Name: "v2-endpoints", Absent: listEndpoints.absent}

func endpointRules(s *check.Suite) {
	s.May(tokenEndpoints, "openstack-v2.endpoints.list",
		"An administrator gets the endpoints of a token's catalog, each with its service's name and type.", kilo, check.World).
		Specify(func(c *check.C) {
			reply := listEndpoints.succeed(c, admin(c), logIn(c, atHome(c)).ID)
			var listed []v2.Endpoint
			for _, endpoint := range reply.All("endpoints") {
				listed = append(listed, v2.ReadEndpoint(endpoint, endpoint))
			}
			expectEndpoints(c, reply, listed)
		})

	refused := s.May(tokenEndpoints, "openstack-v2.endpoints.refused",
		"An ordinary caller is refused with 403, one without a valid token with 401, and a token that was never issued with 404.", kilo, check.World).
		It("ordinary caller", func(c *check.C) { refuseEndpoints(c, stranger(c), logIn(c, atHome(c)).ID, http.StatusForbidden) }).
		It("caller of the same tenant", func(c *check.C) { refuseEndpoints(c, neighbour(c), logIn(c, atHome(c)).ID, http.StatusForbidden) }).
		It("no caller", func(c *check.C) { refuseEndpoints(c, "", logIn(c, atHome(c)).ID, http.StatusUnauthorized) })
	for _, dead := range deadTokens {
		refused.
			It(dead.Name+" caller", func(c *check.C) { refuseEndpoints(c, dead.Value(c), logIn(c, atHome(c)).ID, http.StatusUnauthorized) }).
			It(dead.Name+" token", func(c *check.C) { refuseEndpoints(c, admin(c), dead.Value(c), http.StatusNotFound) })
	}
}

func refuseEndpoints(c *check.C, caller, subject check.Token, status int) {
	listEndpoints.send(c, caller, subject).ExpectStatus(status).ExpectAbsent("endpoints")
	listEndpoints.succeed(c, admin(c), logIn(c, atHome(c)).ID)
}
