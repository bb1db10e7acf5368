// Package openstackv2 holds the specs of the openstack-v2 profile.
package openstackv2

import (
	"github.com/keystone-conformance/keystone-conformance/reports"
	"github.com/keystone-conformance/keystone-conformance/specs/internal/check"
)

const document check.Document = "OpenStack Identity API v2.0"

var (
	authenticateSection = document.Section("Authenticate")
	requestExamples     = document.Section("Authenticate, examples 3.1 and 3.2")
	replyExamples       = document.Section("Authenticate, examples 3.3 and 3.4")
	errorCodes          = document.Section("Authenticate, error response codes")
)

// kilo is cited where the document is silent, which is for everything but the login.
const kilo check.Citation = "Keystone's Kilo release"

// Declare adds the profile's requirements to the suite.
func Declare(s *check.Suite) {
	s.Profile(reports.OpenStackV2, func() {
		describeDiscovery(s)
		describeLogin(s)
		describeLoginRequests(s)
		describeLoginRefusals(s)
		describeFaults(s)
		describeTokenBody(s)
		describeCatalog(s)
		describeTokenLogin(s)
		describeTenantList(s)
		describeValidation(s)
		describeEndpointList(s)
		describeRevocation(s)
		describeDisabling(s)
		describeEC2(s)
		describeCrossVersion(s)
	})
}
