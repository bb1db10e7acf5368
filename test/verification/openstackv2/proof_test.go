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
		loginMutants, loginRefusalMutants, loginRequestMutants, faultMutants, tokenBodyMutants, catalogMutants,
		discoveryMutants, tokenLoginMutants, tenantMutants, ec2Mutants,
		validationMutants, endpointMutants, revocationMutants, disablingMutants, crossVersionMutants,
	} {
		add(&m)
	}
	m.ExpectCaught(t, reports.OpenStackV2)
}
