package openstackv3

import (
	"testing"

	"github.com/keystone-conformance/keystone-conformance/reports"
	"github.com/keystone-conformance/keystone-conformance/test/verification/mutation"
)

func TestEveryCheckCatchesItsMutants(t *testing.T) {
	t.Parallel()
	writtenMutants().ExpectCaught(t, reports.OpenStackV3)
}

func TestEveryAdvisoryNamesAMutant(t *testing.T) {
	t.Parallel()
	writtenMutants().ExpectAdvisoriesProved(t, reports.OpenStackV3)
}

func writtenMutants() *mutation.Mutants {
	var m mutation.Mutants
	for _, add := range []func(*mutation.Mutants){
		addDiscoveryMutants, addPasswordMutants, addLoginRefusalMutants, addLoginRequestMutants, addTokenBodyMutants,
		addScopeMutants, addScopeRefusalMutants, addCatalogMutants, addRescopeMutants,
		addValidationMutants, addCallerMutants, addRevocationMutants, addExpiryMutants, addDisablingMutants,
		addAvailableScopeMutants, addSystemScopeMutants, addApplicationCredentialMutants, addEC2Mutants, addShapeMutants,
		addChangeMutants, addBystanderMutants, addLifetimeMutants, addRoleMutants, addChangingCatalogMutants, addUnusualLoginMutants,
		addCredentialLimitMutants, addSignatureLimitMutants, addServiceUserMutants, addTrustMutants, addRedelegationMutants,
		addDelegationMutants, addTOTPMutants, addReceiptMutants,
	} {
		add(&m)
	}
	return &m
}
