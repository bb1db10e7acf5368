package hpv2

import (
	"net/http"

	"github.com/keystone-conformance/keystone-conformance/test/verification/mutation"
)

func replyMutants(m *mutants) {
	withoutCatalog := oneOf(oneOf(swift, validating, refreshing).and(formats), signing)
	withBody := oneOf(oneOf(byPassword, rescoping).and(formats), withoutCatalog)

	m.add("hp-v2.reply.no-cache", "sends no Cache-Control", dropHeaders("Cache-Control"), oneOf(withBody, revoking.and(formats)))
	m.add("hp-v2.reply.no-cache", "lets a refusal be cached", mutation.After(func(_ *mutation.Call, r *mutation.Response) {
		if !r.OK() {
			r.Header.Del("Cache-Control")
		}
	}))
	m.add("hp-v2.reply.no-cache", "sends no Pragma", dropHeaders("Pragma"))
	m.add("hp-v2.reply.json-by-default", "prefers XML", mutation.PrefersXML, oneOf(swift, validating, refreshing, revoking), mutation.AnyFormatAccepted)
	m.add("hp-v2.reply.json-by-default", "answers in plain text", mutation.PlainTextFor(http.StatusOK), signing, mutation.AnyFormatAccepted)
	m.add("hp-v2.reply.no-gzip", "compresses", mutation.Compresses, headerHas("Accept-Encoding", "gzip"), withBody)
	m.add("hp-v2.reply.optional-catalog", "sends the unscoped catalog", catalogOf(""), withoutCatalog)
	m.add("hp-v2.reply.unauthorized", "has one name for every fault", mutation.After(func(_ *mutation.Call, r *mutation.Response) {
		if !r.OK() {
			r.Children[0].Name = "identityFault"
		}
	}), formats)
}
