package openstackv2

import (
	"net/http"

	"github.com/keystone-conformance/keystone-conformance/specs/internal/check"
	v2 "github.com/keystone-conformance/keystone-conformance/specs/internal/v2"
)

// refusalStatuses are the answers to one kind of refusal on the routes that the document leaves out.
type refusalStatuses struct {
	// usual is Kilo's answer, which clients expect, and older that of Keystone 2011.3. Both conform.
	usual, older int
}

func (s refusalStatuses) either() []int { return []int{s.usual, s.older} }

var (
	forOrdinaryCaller = refusalStatuses{usual: http.StatusForbidden, older: http.StatusUnauthorized}
	// forDeadCaller and forDeadSubject are for a token that is revoked or was never issued.
	forDeadCaller     = refusalStatuses{usual: http.StatusUnauthorized, older: http.StatusNotFound}
	forDeadSubject    = refusalStatuses{usual: http.StatusNotFound, older: http.StatusUnauthorized}
	forExpiredCaller  = refusalStatuses{usual: http.StatusUnauthorized, older: http.StatusForbidden}
	forExpiredSubject = refusalStatuses{usual: http.StatusNotFound, older: http.StatusForbidden}
)

// forEndedToken is for a token or login whose user or tenant has changed. Releases differ from route to route.
var forEndedToken = []int{http.StatusUnauthorized, http.StatusForbidden, http.StatusNotFound}

func describeStatuses(s *check.Suite) {
	s.Describe("the status of a refusal on the other routes", func() {
		ordinaryCaller := s.Should("openstack-v2.status.ordinary-caller",
			"A caller who lacks the role is answered with 403, so that it does not log in again in vain.", kilo, check.World)
		deadCaller := s.Should("openstack-v2.status.dead-caller",
			"A caller whose token was never issued is answered with 401, on which clients log in again.", kilo, check.World)
		deadSubject := s.Should("openstack-v2.status.dead-token",
			"A token that was never issued is answered with 404, since the caller is not at fault.", kilo, check.World)
		for _, op := range []operation{validate, head, listEndpoints, revoke} {
			ordinaryCaller.It(op.name, func(c *check.C) {
				expectWorks(c, op)
				op.send(c, strangerToken(c), op.sampleSubject(c)).ExpectStatus(forOrdinaryCaller.usual)
			})
			deadCaller.It(op.name, func(c *check.C) {
				expectWorks(c, op)
				op.send(c, v2.UnknownToken(), op.sampleSubject(c)).ExpectStatus(forDeadCaller.usual)
			})
			deadSubject.It(op.name, func(c *check.C) {
				expectWorks(c, op)
				op.send(c, adminToken(c), v2.UnknownToken()).ExpectStatus(forDeadSubject.usual)
			})
		}
		deadCaller.It("tenant list", func(c *check.C) {
			c.NeedFeature(tenantList)
			expectTenantListRefused(c, v2.UnknownToken(), forDeadCaller.usual)
		})
	})
}
