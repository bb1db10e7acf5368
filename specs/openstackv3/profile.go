// Package openstackv3 holds the specs of the openstack-v3 profile.
package openstackv3

import (
	"github.com/keystone-conformance/keystone-conformance/reports"
	"github.com/keystone-conformance/keystone-conformance/specs/internal/check"
)

const document check.Document = "OpenStack Identity API v3 (Kilo)"

var (
	authenticateSection = document.Section("1.1 Authenticate")
	validateSection     = document.Section("1.2 Validate token")
	checkSection        = document.Section("1.3 Check token")
	revokeSection       = document.Section("1.4 Revoke token")
	tokenSections       = document.Section("1.2 Validate token to 1.4 Revoke token")
)

// Keystone itself is cited where the document is silent.
const (
	keystone22      check.Citation = "Observed on Keystone 22"
	keystone22And27 check.Citation = "Observed on Keystone 22 and 27"
)

// tempest is cited where the document is silent, and a server that differs would fail OpenStack's own tests.
const tempest check.Citation = "Asserted by Tempest's identity v3 token tests"

// Declare adds the profile's requirements to the suite.
func Declare(s *check.Suite) {
	s.Profile(reports.OpenStackV3, func() {
		s.ShareWaits()
		describeDiscovery(s)
		describePasswordLogin(s)
		describeLoginRefusals(s)
		describeLoginMethods(s)
		describeLoginRequests(s)
		describeTokenBody(s)
		describeScopes(s)
		describeScopeRefusals(s)
		describeCatalog(s)
		describeRescoping(s)
		describeValidation(s)
		describeCallers(s)
		describeRevocation(s)
		describeDisabling(s)
		describeAvailableScopes(s)
		describeSystemScope(s)
		describeApplicationCredentials(s)
		describeAccessRules(s)
		describeEC2(s)
		describeEC2Limits(s)
		describeS3(s)
		describeRespelledTokens(s)
		describeAuditChain(s)
		describeAdminAPI(s)
		describeCredentialLimits(s)
		describeTrusts(s)
		describeTOTP(s)
		describeCatalogChanges(s)
		// The set-ups of the rules from here on run ahead, beside the rules above.
		describeDelegation(s)
		describeRedelegation(s)
		describeRoles(s)
		describeDefaultProject(s)
		describeUnusualLogins(s)
		describeChanges(s)
		describeBystanders(s)
		// Rules that wait for expiry come last, since the run stands still at the first of them until its wait ends.
		describeReceipts(s)
		describeServiceUser(s)
		describeExpiry(s)
		describeExpiryOfEveryKind(s)
		describeShapes(s)
	})
}
