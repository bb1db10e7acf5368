package hpv2

import (
	"net/http"
	"slices"

	"github.com/keystone-conformance/keystone-conformance/test/verification/mutation"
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
	m.Add("hp-v2.reply.unauthorized", "has one name for every fault", mutation.After(func(_ *mutation.Call, r *mutation.Response) {
		if !r.OK() {
			r.Children[0].Name = "identityFault"
		}
	})).OncePer(formats...)
}
