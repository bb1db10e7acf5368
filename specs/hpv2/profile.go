// Package hpv2 holds the specs of the hp-v2 profile.
package hpv2

import (
	"github.com/keystone-conformance/keystone-conformance/reports"
	"github.com/keystone-conformance/keystone-conformance/specs/internal/check"
	"github.com/keystone-conformance/keystone-conformance/specs/internal/hp"
)

const document check.Document = "HP Cloud Token Operations"

var (
	authenticateSection  = document.Section("Authenticate")
	authenticateErrors   = document.Section("Authenticate, Error Response Codes")
	authenticateExamples = document.Section("Authenticate, Examples")
	generationSection    = document.Section("Authenticate, Token Generation")
	catalogSections      = document.Section("Authenticate and Re-scope Token, Service Catalog")
	swiftSection         = document.Section("Authenticate v1.0/v1.1 (Swift)")
	swiftErrors          = document.Section("Authenticate v1.0/v1.1 (Swift), Error Response Codes")
	validateSection      = document.Section("Validate Token")
	validateSections     = document.Section("Validate Token and Quick Validation of Token")
	filterSection        = document.Section("Validate Token, Filter Roles")
	ec2Section           = document.Section("EC2 Signature")
	ec2Errors            = document.Section("EC2 Signature, Error Response Codes")
	signatureSection     = document.Section("EC2 Signature, Signature Details")
	refreshSection       = document.Section("Refresh Token")
	rescopeSection       = document.Section("Re-scope Token")
	revokeSection        = document.Section("Revoke Token")
	everySection         = document.Section("every operation")
)

// Declare adds the profile's requirements to the suite.
func Declare(s *check.Suite) {
	s.Profile(reports.HPV2, func() {
		s.ShareWaitsWith(hp.LastWaiter)
		describeLogin(s)
		describeLoginRequests(s)
		describeLoginRefusals(s)
		describeLease(s)
		describeLeaseEnds(s)
		describeCatalog(s)
		describeSwift(s)
		describeSwiftRefusals(s)
		describeSwiftKeys(s)
		describeValidation(s)
		describeValidationRefusals(s)
		describeValidationFilters(s)
		describeEC2(s)
		describeEC2Signatures(s)
		describeEC2Refusals(s)
		describeEC2Filters(s)
		describeRefresh(s)
		describeRescope(s)
		describeRescopeRefusals(s)
		describeRevocation(s)
		describeRevocationRefusals(s)
		describeReplies(s)
		describeShapes(s)
	})
}
