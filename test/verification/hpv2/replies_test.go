package hpv2

import (
	"net/http"
	"slices"

	"github.com/keystone-conformance/keystone-conformance/test/verification/mutation"
	"github.com/keystone-conformance/keystone-conformance/test/verification/tree"
)

func addReplyMutants(m *mutation.Mutants) {
	withoutCatalog := slices.Concat(pairs([]mutation.Condition{swift, validating, refreshing}, formats), []mutation.Condition{signing})
	withBody := slices.Concat(pairs([]mutation.Condition{byPassword, rescoping}, formats), withoutCatalog)

	m.Add("hp-v2.reply.no-cache", "sends no Cache-Control", dropHeaders("Cache-Control")).OncePer(slices.Concat(withBody, pairs([]mutation.Condition{revoking}, formats))...)
	m.Add("hp-v2.reply.no-cache", "lets a refusal be cached", mutation.After(func(_ *mutation.Call, r *mutation.Response) {
		if !r.OK() {
			r.Header.Del("Cache-Control")
		}
	}))
	m.Add("hp-v2.reply.no-cache", "sends no Pragma", dropHeaders("Pragma"))
	m.Add("hp-v2.reply.json-by-default", "prefers XML", mutation.PrefersXML).OncePer(swift, validating, refreshing, revoking).OncePer(mutation.AnyFormatAccepted...)
	m.Add("hp-v2.reply.json-by-default", "answers in plain text", mutation.PlainTextFor(http.StatusOK).Only(signing)).OncePer(mutation.AnyFormatAccepted...)
	m.Add("hp-v2.reply.no-gzip", "compresses", mutation.Compresses.Only(mutation.HeaderHas("Accept-Encoding", "gzip"))).OncePer(withBody...)
	m.Add("hp-v2.reply.optional-catalog", "sends the unscoped catalog", catalogOf("")).OncePer(withoutCatalog...)
	m.Add("hp-v2.reply.only-granted-roles", "adds admin", addAdminRole).OncePer(mutation.All(byPassword, toTenant), rescoping, swift, validating, refreshing, signing)
	m.Add("hp-v2.reply.escaped-xml", "does not escape names", mutation.LeavesXMLUnescaped).OncePer(swift, validating, refreshing)
	m.Add("hp-v2.reply.escaped-xml", "repeats a name in a fault as it is", mutation.Chain(mutation.LeavesXMLUnescaped, mutation.After(func(call *mutation.Call, r *mutation.Response) {
		r.Set("unauthorized.details", claimedName(call)+call.Get("auth.tenantName"))
	}))).OncePer(mutation.WithAndWithout(toTenant)...)
	m.Add("hp-v2.reply.unauthorized", "has one name for every fault", mutation.After(func(_ *mutation.Call, r *mutation.Response) {
		if !r.OK() {
			r.Children[0].Name = "identityFault"
		}
	})).OncePer(formats...)
}

func addShapeMutants(m *mutation.Mutants) {
	m.Add("hp-v2.shape.access", "sends an empty publicURL", emptiesPublicURL).OncePer(formats...)
	m.Add("hp-v2.shape.fault", "leaves out the code", mutation.After(func(_ *mutation.Call, r *mutation.Response) { r.Delete("itemNotFound.code") })).OncePer(formats...)
	m.Add("hp-v2.shape.media-type", "sends no Content-Type", mutation.DropsHeader("Content-Type")).OncePer(formats...)
}

var emptiesPublicURL = onEndpoints(func(service, endpoint *tree.Node, _ string) {
	if service.Get("type") == "conformance-dns" {
		endpoint.Set("publicURL", "")
	}
})
