package openstackv2

import (
	"testing"

	"github.com/keystone-conformance/keystone-conformance/reports"
	"github.com/keystone-conformance/keystone-conformance/test/verification/mutation"
)

func TestEveryCheckCatchesItsMutants(t *testing.T) {
	t.Parallel()
	writtenMutants().ExpectCaught(t, reports.OpenStackV2)
}

func TestEveryAdvisoryNamesAMutant(t *testing.T) {
	t.Parallel()
	writtenMutants().ExpectAdvisoriesProved(t, reports.OpenStackV2)
}

func writtenMutants() *mutation.Mutants {
	var m mutation.Mutants
	for _, add := range []func(*mutation.Mutants){
		addLoginMutants, addLoginRefusalMutants, addLoginRequestMutants, addFaultMutants, addTokenBodyMutants, addCatalogMutants,
		addDiscoveryMutants, addTokenLoginMutants, addTenantMutants, addEC2Mutants,
		addValidationMutants, addEndpointMutants, addRevocationMutants, addDisablingMutants, addStatusMutants, addShapeMutants,
		addDomainMutants, addCrossVersionMutants, addWideningMutants, addTrustMutants, addChangeMutants, addAdvisoryMutants,
	} {
		add(&m)
	}
	return &m
}
