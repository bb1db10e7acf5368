package openstackv2

import (
	"testing"

	"github.com/keystone-conformance/keystone-conformance/reports"
	"github.com/keystone-conformance/keystone-conformance/test/verification/mutation"
)

func TestEveryCheckCatchesItsMutants(t *testing.T) {
	t.Parallel()
	var m mutation.Mutants
	for _, add := range []func(*mutation.Mutants){
		addLoginMutants, addLoginRefusalMutants, addLoginRequestMutants, addFaultMutants, addTokenBodyMutants, addCatalogMutants,
		addDiscoveryMutants, addTokenLoginMutants, addTenantMutants, addEC2Mutants,
		addValidationMutants, addEndpointMutants, addRevocationMutants, addDisablingMutants, addStatusMutants, addShapeMutants,
		addDomainMutants, addCrossVersionMutants, addWideningMutants, addTrustMutants, addChangeMutants, addAdvisoryMutants,
	} {
		add(&m)
	}
	m.ExpectCaught(t, reports.OpenStackV2)
}
