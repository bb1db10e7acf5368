package openstackv2

import (
	"net/http"
	"strings"

	"github.com/keystone-conformance/keystone-conformance/reports"
	"github.com/keystone-conformance/keystone-conformance/test/verification/mutation"
	"github.com/keystone-conformance/keystone-conformance/test/verification/tree"
)

func fieldIsNot(path string, kind tree.Kind) mutation.Condition {
	return mutation.Where("the wrong type at '"+path+"'", func(c *mutation.Call) bool { return c.Has(path) && c.Select(path)[0].Kind != kind })
}

var (
	takesForPost       = mutation.Before(func(c *mutation.Call) { c.Method = http.MethodPost })
	crashesOnLargeBody = mutation.ReplacesStatus(http.StatusRequestEntityTooLarge, http.StatusInternalServerError)
	hasNoLimit         = mutation.Before(func(c *mutation.Call) {
		if len(c.Get(password)) > 1000 {
			c.Set(password, "too long to be right")
		}
		c.Sent = c.Body()
	})
)

func addLoginRequestMutants(m *mutation.Mutants) {
	const prefix = "openstack-v2.login."
	declared := mutation.Where("a declaration", func(c *mutation.Call) bool { return strings.HasPrefix(c.Sent, "<?xml") })
	m.Add(prefix+"xml", "cannot parse the request", mutation.Refuses(http.StatusBadRequest)).OncePer(mutation.WithAndWithout(declared)...)
	m.Add(prefix+"xml", "answers in JSON", mutation.Before(func(c *mutation.Call) { c.Header.Del("Accept") }))
	m.Add(prefix+"xml", "uses the namespace of v1.1", mutation.Sets("access.xmlns", "http://docs.openstack.org/identity/api/v1.1"))

	m.Add(prefix+"xml-prefix", "matches tags as text", mutation.Refuses(http.StatusBadRequest).Only(mutation.Prefixed))
	m.Add(prefix+"json-by-default", "prefers XML", mutation.PrefersXML).
		OncePer(mutation.AnyFormatAccepted...)
	m.Add(prefix+"json-by-default", "prefers XML for a refusal", mutation.PrefersXML.
		Only(mutation.Where("an unknown user", func(c *mutation.Call) bool { return namedUser(c).ID == "" }))).OncePer(mutation.AnyFormatAccepted...)
	m.Add(prefix+"charset", "does not know the media type",
		mutation.Refuses(http.StatusBadRequest).Only(mutation.HeaderHas("Content-Type", ";"))).OncePer(requestFormats...)

	m.Add(prefix+"malformed", "crashes", crashesOnBadRequest).OncePer(requestFormats...).OncePer(mutation.FirstMatching(
		mutation.Where("no body", func(c *mutation.Call) bool { return c.Sent == "" }),
		mutation.Where("no markup", func(c *mutation.Call) bool { return !strings.ContainsAny(c.Sent, "{<") }),
		mutation.Where("bad syntax", func(c *mutation.Call) bool { return c.Node == nil }),
		mutation.Not(mutation.BodyHas("auth")), mutation.Not(mutation.BodyHas(credentials)),
		mutation.Not(mutation.BodyHas(username)), mutation.Not(mutation.BodyHas(password)),
	)...)
	m.Add(prefix+"mistyped", "crashes", crashesOnBadRequest).OncePer(mutation.FirstMatching(
		fieldIsNot("", tree.Object), fieldIs("auth", "null", tree.Literal), fieldIsNot("auth", tree.Object), fieldIsNot(credentials, tree.Object),
	)...)
	m.Add(prefix+"unknown-credentials", "answers 404, on which no client falls back",
		mutation.ReplacesStatus(http.StatusBadRequest, http.StatusNotFound)).OncePer(requestFormats...)
	m.Add(prefix+"unknown-credentials", "skips credentials that it does not know", mutation.AcceptsAsIf(logInAsMember))
	for _, refusal := range []string{"malformed", "mistyped", "unknown-credentials"} {
		m.Add(reports.RequirementID(prefix+refusal), "calls everything malformed", mutation.Refuses(http.StatusBadRequest))
	}

	m.Add(prefix+"wrong-method", "takes it for POST", takesForPost).OncePer(mutation.Methods(http.MethodPut, http.MethodPatch)...)
	m.Add(prefix+"wrong-method", "has no such route", mutation.Refuses(http.StatusNotFound))
	m.Add(prefix+"too-large", "crashes", crashesOnLargeBody).OncePer(requestFormats...)
	m.Add(prefix+"too-large", "finds everything too large", mutation.Refuses(http.StatusRequestEntityTooLarge))
}

func addFaultMutants(m *mutation.Mutants) {
	const prefix, general = "openstack-v2.fault.", "identityFault"
	m.Add(prefix+"bad-request", "answers 401", mutation.ReplacesStatus(http.StatusBadRequest, http.StatusUnauthorized)).
		OncePer(requestFormats...).OncePer(replyFormats...)
	m.Add(prefix+"bad-request", "calls the fault error", callsFaultsError.Only(mutation.Not(wantsXML)))
	m.Add(prefix+"unauthorized", "sends the general fault", renamesFault("unauthorized", general)).OncePer(requestFormats...).OncePer(replyFormats...)
	m.Add(prefix+"user-disabled", "calls the fault forbidden", renamesFault("userDisabled", "forbidden")).OncePer(requestFormats...).OncePer(replyFormats...)
	m.Add(prefix+"user-disabled", "answers 401", mutation.ReplacesStatus(http.StatusForbidden, http.StatusUnauthorized))
	m.Add(prefix+"item-not-found", "sends the general fault", renamesFault("itemNotFound", general)).OncePer(replyFormats...)
	m.Add(prefix+"item-not-found", "leaves it to the web server", mutation.PlainTextFor(http.StatusNotFound))
	m.Add(prefix+"bad-method", "sends the general fault", renamesFault("badMethod", general)).OncePer(replyFormats...)
	m.Add(prefix+"bad-method", "answers 404", mutation.ReplacesStatus(http.StatusMethodNotAllowed, http.StatusNotFound))
	m.Add(prefix+"over-limit", "has no limit", hasNoLimit).OncePer(requestFormats...)
	m.Add(prefix+"over-limit", "sends the general fault", renamesFault("overLimit", general)).OncePer(replyFormats...)
}
