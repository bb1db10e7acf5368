// Package hpv3 holds the specs of the hp-v3 profile.
package hpv3

import (
	"github.com/keystone-conformance/keystone-conformance/reports"
	"github.com/keystone-conformance/keystone-conformance/specs/internal/check"
	"github.com/keystone-conformance/keystone-conformance/specs/internal/hp"
)

const document check.Document = "HP Cloud Identity Services API"

var (
	catalogSection      = document.Section("2.3 Service Catalog")
	projectsSection     = document.Section("3.4.1.1 List Projects")
	tokensSection       = document.Section("3.4.2 Tokens")
	authenticateSection = document.Section("3.4.2.1 Authenticate")
	rescopeSection      = document.Section("3.4.2.2 Rescope Token")
	revokeSection       = document.Section("3.4.2.3 Revoke Token")
	versionsSection     = document.Section("3.4.3.1 GET Versions")
)

// Declare adds the profile's requirements to the suite.
func Declare(s *check.Suite) {
	s.Profile(reports.HPV3, func() {
		s.ShareWaitsWith(hp.LastWaiter)
		describeVersions(s)
		describeLogin(s)
		describeLoginRefusals(s)
		describeLoginRequests(s)
		describeToken(s)
		describeScope(s)
		describeScopeRefusals(s)
		describeCatalog(s)
		describeRescope(s)
		describeRevocation(s)
		describeRevocationCaller(s)
		describeValidation(s)
		describeCrossVersion(s)
		describeProjects(s)
		describeProjectsCaller(s)
		describeProjectFilters(s)
		describeProjectPaging(s)
		describeShapes(s)
	})
}
