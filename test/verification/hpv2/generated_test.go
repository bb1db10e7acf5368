package hpv2

import (
	"testing"

	"github.com/keystone-conformance/keystone-conformance/reports"
	"github.com/keystone-conformance/keystone-conformance/test/verification/mutation"
)

var generated = mutation.Generated{
	Profile: reports.HPV2, Kind: kindOf, Permitted: permitted,
	NoUsableToken: `^(every reply|.*(login|re-scope|EC2|refresh) 200( XML)?): access(\.token(\.id)?)? |: header X-Auth-Token `,
}

func TestGeneratedMutants(t *testing.T) {
	t.Parallel()
	generated.ExpectCaught(t)
}

func TestOneFlawIsOneFinding(t *testing.T) {
	t.Parallel()
	generated.ExpectOneFinding(t)
}

var routes = map[string]mutation.Condition{
	"login": mutation.All(posting, mutation.Not(rescoping)), "re-scope": rescoping, "Swift": swift, "validation": validating,
	"EC2": signing, "refresh": refreshing, "revocation": revoking,
}

func kindOf(call *mutation.Call, response *mutation.Response) string {
	for route, condition := range routes {
		if !condition.Holds(call) {
			continue
		}
		if response.Has(idPath) && !response.Has(tenantIDPath) {
			route = "unscoped " + route
		}
		return mutation.RouteKind(call, route, response)
	}
	return ""
}

var permitted = []mutation.Permit{
	{Pattern: `\.(message changed|details (changed|dropped))$`, Reason: "a fault's texts are free, and its details optional"},
	{Pattern: `header Date `, Reason: "without a usable Date, our own clock is taken"},
	{Pattern: `header Expires `, Reason: "only the examples have Expires, and Cache-Control overrides it"},
	{
		Pattern: `( 4\d\d( XML)?|unscoped .*|^HEAD .*): header (Cache-Control|Pragma) `,
		Reason:  "only the examples have the no-cache headers, which warn once per operation and format, and once on a refusal",
	},
	{Pattern: `^HEAD .*: header (Content-Type|Http_x_user_id|Http_x_tenant_name) `, Reason: "the document shows none of these on HEAD"},
	{Pattern: `endpoints\.\*\.(id|info|list|versionId|versionInfo|versionList) dropped$`, Reason: "one spelling of an endpoint's version is enough"},
	{Pattern: `unscoped .*: access\.token\.tenant dropped$`, Reason: "an unscoped token's tenant may be empty or absent"},
	{Pattern: `refresh 200( XML)?: access\.user dropped$`, Reason: "the document's refresh replies have no user"},
	{Pattern: `revocation 401( XML)?: status swapped$`, Reason: "a revocation without a valid caller is 401 or 403"},
}
