package openstackv3

import (
	"fmt"
	"net/http"
	"time"

	"github.com/keystone-conformance/keystone-conformance/test/verification/mutation"
)

func addExpiryMutants(m *mutation.Mutants) {
	expired := []string{"expired"}
	m.Add("openstack-v3.expiry.valid-until-then", "expires tokens ten minutes before it says",
		mutation.OnSuccess(func(r *mutation.Response) { r.Shift(10*time.Minute, "token.expires_at") }))
	m.Add("openstack-v3.expiry.valid-until-then", "extends a token that is used", renewsLifetime).OncePer(validation)

	addAcceptsToken(m, "openstack-v3.expiry.subject", subjectHeader, expired, append(plainOperations, noCatalog)...)
	m.Add("openstack-v3.expiry.subject", "validates from a cache", mutation.CachesVerdicts(subjectHeader)).OncePer(validations...)
	m.Add("openstack-v3.expiry.subject", "allows a minute's grace",
		mutation.OnSuccess(func(r *mutation.Response) { r.Shift(-time.Minute, "token.expires_at") }))
	addAcceptsToken(m, "openstack-v3.expiry.caller", callerHeader, expired, operations...)
	m.Add("openstack-v3.expiry.caller", "accepts any caller that is its own subject", acceptsOwnSubjectAsCaller).OncePer(operations...)
	m.Add("openstack-v3.expiry.subject", "finds no token", mutation.Refuses(http.StatusNotFound)).OncePer(head, revocation)
	m.Add("openstack-v3.expiry.caller", "refuses every caller", mutation.Refuses(http.StatusUnauthorized)).OncePer(head, revocation)
	addAcceptsToken(m, "openstack-v3.expiry.token-login", tokenID, expired, scopes...)

	allowing := mutation.Where("?allow_expired", func(c *mutation.Call) bool { return c.Query.Has("allow_expired") })
	allows := mutation.Before(func(c *mutation.Call) { c.Query.Set("allow_expired", "1") })
	m.Add("openstack-v3.expiry.allow-expired", "does not read the parameter's value", allows.Only(allowing)).OncePer(validations...)
	m.Add("openstack-v3.expiry.allow-expired", "allows it unasked", allows).OncePer(validations...)
	m.Add("openstack-v3.expiry.allow-expired-limits", "brings back revoked tokens", mutation.AcceptsToken(subjectHeader, "revoked", allowing))
	m.Add("openstack-v3.expiry.allow-expired-limits", "applies it to the caller", mutation.AcceptsToken(callerHeader, "expired", allowing))
}

func addDisablingMutants(m *mutation.Mutants) {
	const id = "openstack-v3.disable.ends-tokens"
	// A server that has cached a login goes on trusting the token, and does not look at the entity again.
	trusts := func(place, name, field string, where mutation.Condition) mutation.Bug {
		remembers := mutation.After(func(c *mutation.Call, r *mutation.Response) {
			if r.OK() && r.Get(field) == name {
				c.Memory[r.Header.Get(subjectHeader)] = "trusted"
			}
		}).Only(login)
		return mutation.Chain(remembers, mutation.Before(func(c *mutation.Call) {
			if c.Memory[c.TokenIn(place)] != "" {
				c.PutToken(place, c.AdminToken())
			}
		}).Only(where))
	}
	for _, entity := range []struct{ kind, field, name string }{
		{"project", "token.project.name", "conformance-switched"},
		{"domain", "token.user.domain.name", "conformance-switched"},
	} {
		for _, where := range validations {
			m.Add(id, "validates the tokens of a disabled "+entity.kind+" ["+where.Name+"]", trusts(subjectHeader, entity.name, entity.field, where))
		}
		m.Add(id, "obeys a caller of a disabled "+entity.kind, trusts(callerHeader, entity.name, entity.field, validation))
		m.Add(id, "exchanges the tokens of a disabled "+entity.kind, trusts(tokenID, entity.name, entity.field, unscoped))
		m.Add(id, "re-scopes the tokens of a disabled "+entity.kind, mutation.Chain(
			trusts(tokenID, entity.name, entity.field, mutation.BodyHas(project)), mutation.AcceptsAsIf(scopeTo("conformance-admin")).Only(byToken)))
	}
	for _, scope := range []string{"", "conformance-alpha"} {
		m.Add(id, fmt.Sprintf("validates a disabled user's token for the project %q", scope), trusts(subjectHeader, scope, "token.project.name", validation).
			Only(mutation.Where("of the user", func(c *mutation.Call) bool { return !login.Holds(c) || namedUser(c).Name == "conformance-switched" })))
	}
	m.Add(id, "answers 404 to a disabled user", mutation.ReplacesStatus(http.StatusUnauthorized, http.StatusNotFound).Only(validation))
	m.Add(id, "lets a user who has been disabled log in", mutation.AcceptsAsIf(func(c *mutation.Call) {
		_ = c.Fake.SetUserEnabled(string(namedUser(c).ID), true)
	}).Only(byPassword))
	m.Add(id, "keeps refusing once enabled", mutation.Bug(func(c *mutation.Call) *mutation.Response {
		if c.Memory[c.Body()] != "" {
			return mutation.Refuses(http.StatusUnauthorized)(c)
		}
		r := c.Forward()
		if !r.OK() {
			c.Memory[c.Body()] = "refused"
		}
		return r
	}).Only(login))
}
