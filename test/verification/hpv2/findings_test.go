package hpv2

import (
	"net/http"
	"testing"

	"github.com/keystone-conformance/keystone-conformance/reports"
	"github.com/keystone-conformance/keystone-conformance/test/verification/mutation"
)

func TestOneCauseFailsOneRequirement(t *testing.T) {
	t.Parallel()
	unknown := mutation.Refuses(http.StatusUnauthorized)
	for _, cause := range []mutation.Cause{
		{Name: "an empty publicURL on one endpoint", Bug: emptiesPublicURL, Fails: "hp-v2.shape.access", PassedAtLeast: 0.9},
		{Name: "tenants by name only", Bug: unknown.Only(mutation.BodyHas("auth.tenantId"), byPassword), Fails: "hp-v2.login.tenant", PassedAtLeast: 0.9},
		{Name: "no HmacSHA256", Bug: unknown.Only(version2[1]), Fails: "hp-v2.ec2.login", PassedAtLeast: 0.85},
		{Name: "no Swift login at /v1.0", Bug: mutation.Refuses(http.StatusNotFound).Only(swiftPaths[0]), Fails: "hp-v2.swift.login", PassedAtLeast: 0.85},
		{Name: "a revocation that does nothing", Bug: mutation.PretendsSuccess(http.StatusNoContent).Only(revoking), Fails: "hp-v2.revoke.own", PassedAtLeast: 0.85},
	} {
		t.Run(cause.Name, func(t *testing.T) { cause.ExpectOneFailure(t, reports.HPV2) })
	}
}

func TestTheRulesOnExpiryShareOneWait(t *testing.T) {
	t.Parallel()
	mutation.ExpectOneWait(t, reports.HPV2, lifetime)
}
