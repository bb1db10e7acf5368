package hpv2

import (
	"net/http"
	"slices"
	"strings"

	"github.com/keystone-conformance/keystone-conformance/fixtures"
	"github.com/keystone-conformance/keystone-conformance/test/verification/mutation"
	"github.com/keystone-conformance/keystone-conformance/test/verification/tree"
)

// trustSeen accepts a request that differs from the last good one only in the ways that mend puts right.
func trustSeen(mend func(call *mutation.Call, good *tree.Node)) mutation.Bug {
	return func(call *mutation.Call) *mutation.Response {
		if good := tree.Parse(call.Memory["good request"]); good != nil {
			mend(call, good)
		}
		response := call.Forward()
		if response.OK() {
			call.Memory["good request"] = call.Body()
		}
		return response
	}
}

// leavesOut is a cache of verified requests whose key lacks some fields.
func leavesOut(fields ...string) mutation.Bug {
	return trustSeen(func(call *mutation.Call, good *tree.Node) {
		for _, field := range fields {
			call.Set(signedRequest+"."+field, good.Get(signedRequest+"."+field))
		}
	})
}

func addEC2RefusalMutants(m *mutation.Mutants) {
	for field, signedBy := range map[string][]mutation.Condition{
		"params.Action": schemes, "params.Timestamp": schemes, "verb": version2, "host": version2, "path": version2,
	} {
		m.Add("hp-v2.ec2.tampered", "trusts a signature it has seen, whatever the "+field, leavesOut(field)).OncePer(signedBy...)
	}
	m.Add("hp-v2.ec2.tampered", "compares only as much signature as was sent", leavesOut("signature")).OncePer(schemes...)
	m.Add("hp-v2.ec2.tampered", "overlooks an added parameter", trustSeen(func(call *mutation.Call, good *tree.Node) {
		for _, parameter := range call.Select(parameters)[0].Children {
			if !good.Has(parameters + "." + parameter.Name) {
				parameter.Remove()
			}
		}
	})).OncePer(parameterSchemes...)
	m.Add("hp-v2.ec2.tampered", "refuses everything", rejectsSignature.Only(signing))
	m.Add("hp-v2.ec2.prefix-signed", "leaves the tenant out of what it verifies", leavesOut("access", "params.AWSAccessKeyId")).OncePer(parameterSchemes...)

	addRefusalMutants(m, "hp-v2.ec2.invalid-key", "an invalid key", signing, http.StatusUnauthorized).OncePer(invalidKeys...).OncePer(schemes...)
	addRefusalMutants(m, "hp-v2.ec2.dead-key", "a dead key", signing, http.StatusUnauthorized).OncePer(deadKeys...).OncePer(schemes...)
	addRefusalMutants(m, "hp-v2.ec2.no-tenant", "any tenant", signing, http.StatusUnauthorized).OncePer(mutation.WithAndWithout(signedField("known tenant", "access", func(access string) bool {
		return slices.ContainsFunc(mutation.World.Projects, func(p fixtures.Project) bool { return strings.HasPrefix(access, string(p.ID)+":") })
	}))...)
	addRefusalMutants(m, "hp-v2.ec2.no-prefix", "a bare key", signing, http.StatusUnauthorized)
	addRefusalMutants(m, "hp-v2.ec2.unknown-version", "an unknown version", signing, http.StatusUnauthorized)
	addRefusalMutants(m, "hp-v2.ec2.missing-method", "a missing method", signing, http.StatusUnauthorized)
	addRefusalMutants(m, "hp-v2.ec2.unknown-scheme", "an unknown scheme", signing, http.StatusUnauthorized).OncePer(mutation.WithAndWithout(mutation.BodyHas(parameters + ".SignatureVersion"))...)

	acceptsOtherHash := acceptsDespite(http.StatusUnauthorized)
	m.Add("hp-v2.ec2.wrong-hash", "accepts HmacSHA256", acceptsOtherHash).
		OncePer(version0, version1).OncePer(mutation.WithAndWithout(mutation.BodyHas(parameters + ".SignatureMethod"))...)
	m.Add("hp-v2.ec2.wrong-hash", "tries both hashes", acceptsOtherHash.Only(is(parameters+".SignatureVersion", "2"))).OncePer(version2...)

	incomplete := []mutation.Condition{
		mutation.Not(mutation.BodyHas(signedRequest + ".access")),
		mutation.Not(mutation.BodyHas(signedRequest + ".signature")),
		mutation.Not(mutation.BodyHas(parameters)),
		is(parameters, "null"),
		ofKind(parameters, tree.Array),
		mutation.All(ofKind(parameters, tree.Object), mutation.Not(version0)),
	}
	addRefusalMutants(m, "hp-v2.ec2.incomplete", "an incomplete request", signing, http.StatusBadRequest).OncePer(incomplete...)
	m.Add("hp-v2.ec2.incomplete", "answers 401", mutation.ReplacesStatus(http.StatusBadRequest, http.StatusUnauthorized)).OncePer(incomplete...)
	addRefusalMutants(m, "hp-v2.ec2.malformed", "a malformed body", signing, http.StatusBadRequest).OncePer(emptyBody, cutShort, ofKind("", tree.Object))
	addDisablingMutants(m, "hp-v2.ec2.disabled", signing)
}
