package openstackv3

import (
	"net/http"
	"time"

	"github.com/keystone-conformance/keystone-conformance/test/verification/mutation"
	"github.com/keystone-conformance/keystone-conformance/test/verification/tree"
)

// renewsLifetime gives a token a full lifetime from now.
var renewsLifetime = mutation.After(func(c *mutation.Call, r *mutation.Response) {
	if r.OK() {
		r.Set("token.expires_at", c.Fake.Now().Add(time.Hour).Format(time.RFC3339))
	}
})

func addRescopeMutants(m *mutation.Mutants) {
	m.Add("openstack-v3.rescope.token-method", "has no token method", mutation.Refuses(http.StatusUnauthorized)).OncePer(byToken)
	m.Add("openstack-v3.rescope.token-method", "does not store the new token",
		mutation.OnSuccess(func(r *mutation.Response) { r.Header.Set(subjectHeader, "0123456789abcdef0123456789abcdef") })).OncePer(byToken)

	const newScope = "openstack-v3.rescope.new-scope"
	m.Add(newScope, "grants too much", grantsAdmin.Only(byToken, mutation.BodyHas(project))).
		OncePer(scoped(tokenID, "no"), scoped(tokenID, "project"), scoped(tokenID, "domain"))
	m.Add(newScope, "ignores a domain scope", ignoresScope.Only(byToken, mutation.BodyHas(domain)))
	m.Add(newScope, "sends no catalog", mutation.Drops("token.catalog").Only(byToken)).OncePer(mutation.BodyHas(project), mutation.BodyHas(domain))
	m.Add(newScope, "stores more roles than it shows", grantsAdmin.Only(validation, obtainedBy("token"))).
		OncePer(scoped(subjectHeader, "project"), scoped(subjectHeader, "domain"))
	m.Add(newScope, "keeps the old scope when none is asked for", mutation.Before(scopeTo("conformance-alpha")).Only(byToken, unscoped))
	m.Add(newScope, "uses up the first token", mutation.After(func(c *mutation.Call, _ *mutation.Response) { _ = c.Fake.Revoke(c.Get(tokenID)) }).Only(byToken))

	m.Add("openstack-v3.rescope.keeps-expiry", "starts a new lifetime", renewsLifetime.Only(byToken)).OncePer(scopes...)
	m.Add("openstack-v3.rescope.methods", "forgets the first method",
		mutation.OnSuccess(func(r *mutation.Response) { r.SetJSON("token.methods", `["token"]`) })).OncePer(byToken)
	m.Add("openstack-v3.rescope.history", "starts a new audit chain", mutation.Sets("token.audit_ids.1", "AAAAAAAAAAAAAAAAAAAAAA"))

	addAcceptsToken(m, "openstack-v3.rescope.dead-token", tokenID, invalidStates, scopes...)
	m.Add("openstack-v3.rescope.dead-token", "refuses every token", mutation.Refuses(http.StatusNotFound)).OncePer(byToken)
}

// plainOperations leave out the short cut that a server may take for ?nocatalog.
var plainOperations = []mutation.Condition{mutation.All(validation, mutation.Not(noCatalog)), head, revocation}

func addValidationMutants(m *mutation.Mutants) {
	const sameBody = "openstack-v3.validate.same-body"
	m.Add(sameBody, "drops the catalog", mutation.Drops("token.catalog")).OncePer(validation)
	m.Add(sameBody, "extends the token", renewsLifetime).OncePer(validation)
	m.Add(sameBody, "stamps issued_at anew", mutation.After(func(c *mutation.Call, r *mutation.Response) {
		r.Set("token.issued_at", c.Fake.Now().Format(time.RFC3339))
	})).OncePer(validation)
	m.Add(sameBody, "describes the caller's token", mutation.Before(func(c *mutation.Call) { c.Header.Set(subjectHeader, c.Header.Get(callerHeader)) }))

	subjects := []mutation.Condition{scoped(subjectHeader, "no"), scoped(subjectHeader, "project"), scoped(subjectHeader, "domain")}
	m.Add("openstack-v3.validate.keeps-scope", "shows the caller's roles", mutation.After(func(c *mutation.Call, r *mutation.Response) {
		r.Put("token.roles", c.LookUp(c.Header.Get(callerHeader)).Select("token.roles")[0])
	}).Only(validation)).OncePer(subjects...)

	echoesCaller := mutation.After(func(c *mutation.Call, r *mutation.Response) { r.Header.Set(subjectHeader, c.Header.Get(callerHeader)) })
	m.Add("openstack-v3.validate.subject-header", "sends no token", mutation.DropsHeader(subjectHeader)).OncePer(validation)
	m.Add("openstack-v3.validate.subject-header", "echoes the caller's token", echoesCaller).OncePer(validation)

	m.Add("openstack-v3.validate.head", "has no HEAD", mutation.Refuses(http.StatusMethodNotAllowed)).OncePer(head)
	m.Add("openstack-v3.validate.head", "revokes on HEAD, as the document's table says",
		mutation.Before(func(c *mutation.Call) { c.Method = http.MethodDelete })).OncePer(head)
	m.Add("openstack-v3.validate.head-like-get", "answers 204", mutation.ReplacesStatus(http.StatusOK, http.StatusNoContent)).OncePer(head)
	m.Add("openstack-v3.validate.head-like-get", "echoes the caller's token", echoesCaller).OncePer(head)
	liveSubject := mutation.Where("a live subject", func(c *mutation.Call) bool { return c.IsLive(c.Header.Get(subjectHeader)) })
	m.Add("openstack-v3.validate.head-no-body", "answers HEAD as it does GET, body and all", mutation.Chain(
		mutation.Before(func(c *mutation.Call) { c.Method = http.MethodGet }),
		mutation.After(func(_ *mutation.Call, r *mutation.Response) { r.BodyAfterHead = true }),
	).Only(head)).OncePer(mutation.WithAndWithout(liveSubject)...)
	m.Add("openstack-v3.validate.json-by-default", "prefers XML", answersInXML.Only(validation)).OncePer(mutation.AnyFormatAccepted...)

	addAcceptsToken(m, "openstack-v3.validate.dead-subject", subjectHeader, invalidStates, plainOperations...)
	addAcceptsToken(m, "openstack-v3.validate.dead-subject", subjectHeader, invalidStates, noCatalog)
	m.Add("openstack-v3.validate.dead-subject", "finds no token at all", mutation.Refuses(http.StatusNotFound)).OncePer(operations...)
	m.Add("openstack-v3.validate.dead-subject", "answers 401", mutation.ReplacesStatus(http.StatusNotFound, http.StatusUnauthorized)).OncePer(operations...)

	m.Add("openstack-v3.validate.subject-required", "falls back on the caller's token",
		mutation.AcceptsAsIf(func(c *mutation.Call) { c.Header.Set(subjectHeader, c.Header.Get(callerHeader)) })).OncePer(operations...)
}

// actsThenRefuses checks the caller only after the work is done.
var actsThenRefuses = mutation.After(func(c *mutation.Call, r *mutation.Response) {
	if !r.OK() {
		_ = c.Fake.Revoke(c.Header.Get(subjectHeader))
	}
}).Only(revocation)

func ownerOf(c *mutation.Call, header string) string {
	return c.LookUp(c.Header.Get(header)).Get("token.user.id")
}

var ownToken = mutation.Where("own token", func(c *mutation.Call) bool { return ownerOf(c, callerHeader) == ownerOf(c, subjectHeader) })

// haveSame holds if the caller's token and the subject have a field in common.
func haveSame(path string) mutation.Condition {
	return mutation.Where("the same "+path, func(c *mutation.Call) bool {
		callers := c.LookUp(c.Header.Get(callerHeader)).Get(path)
		return callers != "" && callers == c.LookUp(c.Header.Get(subjectHeader)).Get(path)
	})
}

// acceptsOwnSubjectAsCaller takes a caller that is its own subject for the owner, and looks no further.
var acceptsOwnSubjectAsCaller = mutation.Before(func(c *mutation.Call) {
	live, _ := c.Fake.Token("conformance-member", "conformance-alpha")
	c.Header.Set(callerHeader, live)
	c.Header.Set(subjectHeader, live)
}).Only(itself, mutation.Where("a caller that is not valid", func(c *mutation.Call) bool { return !c.IsLive(c.Header.Get(callerHeader)) }))

func addCallerMutants(m *mutation.Mutants) {
	m.Add("openstack-v3.caller.bootstrap-token", "keeps the token ADMIN", mutation.TrustsAnyone.Only(mutation.HeaderHas(callerHeader, "ADMIN")))
	forbids := mutation.Refuses(http.StatusForbidden)
	m.Add("openstack-v3.caller.admin", "lets only the owner", forbids.Only(mutation.Not(ownToken))).OncePer(operations...)
	m.Add("openstack-v3.caller.owner", "lets only an administrator", forbids.Only(ownToken)).OncePer(operations...)
	m.Add("openstack-v3.caller.owner", "says 204 and does nothing", mutation.PretendsSuccess(http.StatusNoContent).Only(revocation, ownToken))

	m.Add("openstack-v3.caller.stranger", "lets anyone", mutation.TrustsAnyone.Only(mutation.Not(noCatalog))).OncePer(operations...).OncePer(mutation.FirstMatching(
		haveSame("token.project.id"), haveSame("token.user.name"), scoped(callerHeader, "domain"), mutation.Not(ownToken),
	)...)
	m.Add("openstack-v3.caller.stranger", "takes a short cut past its policy", mutation.TrustsAnyone).OncePer(noCatalog)
	m.Add("openstack-v3.caller.stranger", "lets nobody", forbids).OncePer(operations...)
	m.Add("openstack-v3.caller.stranger", "revokes before it refuses", actsThenRefuses)

	m.Add("openstack-v3.caller.required", "needs no caller", mutation.TrustsAnyone).OncePer(validations...)

	m.Add("openstack-v3.caller.challenge", "sends no challenge", mutation.DropsHeader("WWW-Authenticate")).OncePer(operations...)

	addAcceptsToken(m, "openstack-v3.caller.dead", callerHeader, invalidStates, operations...)
	m.Add("openstack-v3.caller.dead", "accepts any caller that is its own subject", acceptsOwnSubjectAsCaller).OncePer(operations...)
	m.Add("openstack-v3.caller.dead", "answers 403", mutation.ReplacesStatus(http.StatusUnauthorized, http.StatusForbidden)).OncePer(operations...)
	m.Add("openstack-v3.caller.dead", "revokes before it refuses", actsThenRefuses)
}

// revokesAlso revokes other tokens that were issued, along with the one asked for.
func revokesAlso(related func(c *mutation.Call, subject, other string) bool) mutation.Bug {
	return mutation.Chain(mutation.RecordsTokens, mutation.After(func(c *mutation.Call, _ *mutation.Response) {
		for other := range c.Memory {
			if related(c, c.Header.Get(subjectHeader), other) {
				_ = c.Fake.Revoke(other)
			}
		}
	}).Only(revocation))
}

func addRevocationMutants(m *mutation.Mutants) {
	skipsRevocation := doesNothing.Only(revocation)
	m.Add("openstack-v3.revoke.immediate", "says 204 and does nothing", skipsRevocation)
	m.Add("openstack-v3.revoke.immediate", "answers 200", mutation.ReplacesStatus(http.StatusNoContent, http.StatusOK))
	m.Add("openstack-v3.revoke.immediate", "validates from a cache", mutation.CachesVerdicts(subjectHeader)).OncePer(validations...)
	m.Add("openstack-v3.revoke.any-scope", "says 204 and does nothing", skipsRevocation).OncePer(
		scoped(subjectHeader, "no"), scoped(subjectHeader, "domain"), scoped(subjectHeader, "system"),
		obtainedBy("token"), obtainedBy("application_credential"),
	)
	m.Add("openstack-v3.revoke.itself", "spares the caller's token", skipsRevocation).OncePer(itself)
	m.Add("openstack-v3.revoke.without-caller", "says 204 and does nothing", skipsRevocation)
	m.Add("openstack-v3.revoke.without-caller", "refuses every caller", mutation.Refuses(http.StatusUnauthorized)).OncePer(revocation)
	m.Add("openstack-v3.revoke.without-caller", "revokes before it refuses", actsThenRefuses)

	m.Add("openstack-v3.revoke.spares-others", "revokes all tokens of the user and project",
		revokesAlso(func(c *mutation.Call, subject, other string) bool { return c.Memory[subject] == c.Memory[other] }))
	parentOf := func(c *mutation.Call, token string) string { return tree.Parse(c.Memory[token]).Get(tokenID) }
	m.Add("openstack-v3.revoke.spares-relatives", "revokes the children",
		revokesAlso(func(c *mutation.Call, subject, other string) bool { return parentOf(c, other) == subject }))
	m.Add("openstack-v3.revoke.spares-parent", "revokes the parent",
		revokesAlso(func(c *mutation.Call, subject, other string) bool { return parentOf(c, subject) == other }))
}
