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

const tempest check.Citation = "Tempest's tests of the Identity API v2.0"

// advisory cites an OpenStack security advisory, by which Keystone's maintainers called a behaviour a bug.
func advisory(id string) check.Citation { return check.Citation("OpenStack's security advisory " + id) }

// The requirements that judge what others build on.
const (
	passwordRule      reports.RequirementID = "openstack-v2.login.password"
	tenantRule        reports.RequirementID = "openstack-v2.login.tenant"
	unscopedRule      reports.RequirementID = "openstack-v2.login.unscoped"
	xmlRule           reports.RequirementID = "openstack-v2.login.xml"
	expiresRule       reports.RequirementID = "openstack-v2.token.expires"
	catalogRule       reports.RequirementID = "openstack-v2.catalog.endpoints"
	versionRule       reports.RequirementID = "openstack-v2.discovery.version"
	extensionsRule    reports.RequirementID = "openstack-v2.discovery.extensions"
	tokenLoginRule    reports.RequirementID = "openstack-v2.token-login.tenant"
	sameExpiryRule    reports.RequirementID = "openstack-v2.token-login.same-expiry"
	tenantListRule    reports.RequirementID = "openstack-v2.tenants.own"
	expiredCallerRule reports.RequirementID = "openstack-v2.tenants.expired-caller"
	validationRule    reports.RequirementID = "openstack-v2.validate.allowed"
	sameTokenRule     reports.RequirementID = "openstack-v2.validate.same-token"
	belongsToRule     reports.RequirementID = "openstack-v2.validate.belongs-to"
	endpointListRule  reports.RequirementID = "openstack-v2.endpoints.list"
	revocationRule    reports.RequirementID = "openstack-v2.revoke.ends-token"
	ec2Rule           reports.RequirementID = "openstack-v2.ec2.login"
	v2TokenInV3Rule   reports.RequirementID = "openstack-v2.cross-version.v2-token"
	v3TokenInV2Rule   reports.RequirementID = "openstack-v2.cross-version.v3-token"
)

// Declare adds the profile's requirements to the suite.
func Declare(s *check.Suite) {
	s.Profile(reports.OpenStackV2, func() {
		s.ShareWaits()
		describeDiscovery(s)
		describeLogin(s)
		describeLoginRequests(s)
		describeLoginRefusals(s)
		describeDomains(s)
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
		describeCrossVersionAccess(s)
		describeChanges(s)
		describeTrusts(s)
		describeStatuses(s)
		describeExpiry(s)
		describeShapes(s)
	})
}
