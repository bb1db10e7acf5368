package openstackv3

import (
	"testing"

	"github.com/keystone-conformance/keystone-conformance/reports"
	"github.com/keystone-conformance/keystone-conformance/test/verification/mutation"
)

func TestEveryCheckCatchesItsMutants(t *testing.T) {
	t.Parallel()
	var m mutation.Mutants
	for _, add := range []func(*mutation.Mutants){
		discoveryMutants, passwordMutants, loginRefusalMutants, loginRequestMutants, tokenBodyMutants,
		scopeMutants, scopeRefusalMutants, catalogMutants, tokenLoginMutants,
		validationMutants, callerMutants, revocationMutants, expiryMutants, disablingMutants,
		availableScopeMutants, systemScopeMutants, applicationCredentialMutants, ec2Mutants,
	} {
		add(&m)
	}
	m.ExpectCaught(t, reports.OpenStackV3)
}
