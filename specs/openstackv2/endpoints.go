package openstackv2

import (
	"net/http"

	"github.com/keystone-conformance/keystone-conformance/specs/internal/check"
	v2 "github.com/keystone-conformance/keystone-conformance/specs/internal/v2"
)

var tokenEndpoints = &check.Feature{Name: "v2-endpoints", Absent: listEndpoints.absent}

// listedEndpoints reads a list in which each endpoint has its service's name and type.
func listedEndpoints(reply *check.Reply) func() []v2.CatalogEntry {
	return func() (entries []v2.CatalogEntry) {
		for _, endpoint := range reply.All("endpoints") {
			entries = append(entries, v2.CatalogEntry{Service: endpoint, Endpoint: endpoint})
		}
		return entries
	}
}

func describeEndpointList(s *check.Suite) {
	s.Describe("listing a token's endpoints", func() {
		s.May(tokenEndpoints, "openstack-v2.endpoints.list",
			"An administrator gets the endpoints of a token's catalog, each with its service's type.", kilo, check.World).
			Specify(func(c *check.C) {
				reply := listEndpoints.expectSuccess(c, adminToken(c), scopedToken(c))
				expectEndpoints(c, reply, listedEndpoints(reply))
			})

		rule := s.May(tokenEndpoints, "openstack-v2.endpoints.refused",
			"The list is refused to an ordinary caller and to one without a valid token, and for a token that was never issued.", kilo, check.World)
		for _, caller := range ordinaryCallers {
			rule.It(caller.name, func(c *check.C) {
				expectEndpointsRefused(c, caller.token(c), scopedToken(c), forOrdinaryCaller.either()...)
			})
		}
		rule.It("no caller", func(c *check.C) {
			expectEndpointsRefused(c, "", scopedToken(c), http.StatusUnauthorized)
		})
		for _, forged := range forgedTokens {
			rule.It(forged.name+" caller", func(c *check.C) {
				expectEndpointsRefused(c, forged.token(c), scopedToken(c), forDeadCaller.either()...)
			})
			rule.It(forged.name+" token", func(c *check.C) {
				expectEndpointsRefused(c, adminToken(c), forged.token(c), forDeadSubject.either()...)
			})
		}
	})
}

func expectEndpointsRefused(c *check.C, caller, subject check.Token, statuses ...int) {
	reply := listEndpoints.send(c, caller, subject)
	if reply.IsFault() {
		expectWorks(c, listEndpoints)
	}
	reply.ExpectStatus(statuses...).ExpectAbsent("endpoints")
}
