package openstackv2

import (
	"net/http"
	"time"

	"github.com/keystone-conformance/keystone-conformance/test/verification/mutation"
	"github.com/keystone-conformance/keystone-conformance/test/verification/tree"
)

// addHonouring adds a mutant for each way of being dead, in each corner.
func addHonouring(m *mutation.Mutants, breaks id, place string, fates []string, corners ...mutation.Condition) {
	for _, fate := range fates {
		for _, corner := range corners {
			m.Add(breaks, "honours a token that is "+fate+" ["+corner.Name+"]", mutation.AcceptsToken(place, fate, corner))
		}
	}
}

var (
	forgeries = []string{"unknown", "altered"}
	expiry    = []string{"expired"}
)

// restartsLifetime works the expiry out afresh.
var restartsLifetime = mutation.After(func(c *call, r *response) {
	r.Set(expires, c.Fake.Now().Add(time.Hour).UTC().Format(time.RFC3339))
})

func tokenLoginMutants(m *mutation.Mutants) {
	const prefix = "openstack-v2.token-login."
	m.Add(prefix+"tenant", "ignores the tenant", ignoresTenant.Only(exchange)).OncePer(namings...)
	m.Add(prefix+"tenant", "grants too much", grantsAdmin.Only(exchange))
	m.Add(prefix+"tenant", "keeps the tenant of a scoped token", mutation.Before(func(c *call) {
		c.Delete(tenantName)
		c.Set(tenantID, c.LookUp(c.Get(presented)).Get("token.project.id"))
	}).Only(exchange, scoped(presented)))
	m.Add(prefix+"same-expiry", "gives the new token a whole lifetime", restartsLifetime.Only(exchange)).OncePer(tenantChoices...)
	m.Add(prefix+"closed-tenant", "issues an unscoped token", fallsBackOnNoTenant.Only(exchange, mutation.Not(disabledTenant))).
		OncePer(mutation.WithAndWithout(knownTenant)...).OncePer(namings...)
	m.Add(prefix+"closed-tenant", "does not look whether the tenant is enabled",
		mutation.IgnoresDisabledProject.Only(exchange)).OncePer(namings...)

	addHonouring(m, prefix+"dead-token", presented, forgeries, tenantChoices...)
	addHonouring(m, prefix+"expired", presented, expiry, tenantChoices...)
	m.Add(prefix+"no-id", "crashes", crashesOnBadRequest)
	for _, refusal := range []string{"closed-tenant", "dead-token", "expired"} {
		m.Add(id(prefix+refusal), "refuses every token", mutation.Refuses(http.StatusUnauthorized).Only(exchange))
	}
}

func tenantMutants(m *mutation.Mutants) {
	const prefix = "openstack-v2.tenants."
	m.Add(prefix+"own", "lists nothing", editsEach("tenants", (*tree.Node).Remove)).OncePer(mutation.WithAndWithout(scoped(caller))...)
	m.Add(prefix+"own", "issues tokens that do not work", mutation.After(func(c *call, r *response) {
		_ = c.Fake.Revoke(r.Get("access.token.id")) // most responses have none
	}))
	m.Add(prefix+"only-own", "lists every tenant", mutation.OnSuccess(func(r *response) {
		r.Select("tenants")[0].Append(tree.Parse(`{"id":"8003","name":"conformance-foreign","enabled":true}`))
	}).Only(tenantList))
	m.Add(prefix+"only-own", "lists only the token's tenant", editsEach("tenants", func(listed *tree.Node) {
		if listed.Get("id") != "8001" {
			listed.Remove()
		}
	}))

	for _, parameter := range []string{"limit", "marker"} {
		m.Add(prefix+"paging", "ignores "+parameter, mutation.IgnoresQuery(parameter))
	}
	m.Add(prefix+"paging", "ignores marker when there is a limit", mutation.IgnoresQuery("marker").
		Only(mutation.Where("a limit", func(c *call) bool { return c.Query.Has("limit") })))

	addHonouring(m, prefix+"caller", caller, forgeries, tenantList)
	m.Add(prefix+"caller", "lists tenants to anyone", mutation.TrustsAnyone.Only(tenantList, mutation.WithoutHeader(caller)))
	m.Add(prefix+"caller", "answers 403, so that no client logs in again", mutation.ReplacesStatus(http.StatusUnauthorized, http.StatusForbidden))
	addHonouring(m, prefix+"expired-caller", caller, expiry, tenantList)
	for _, refusal := range []string{"caller", "expired-caller"} {
		m.Add(id(prefix+refusal), "refuses every token", mutation.Refuses(http.StatusUnauthorized).Only(tenantList))
	}
}

// waivesSignature answers a refused EC2 login as if it were the member's password.
var waivesSignature = mutation.AcceptsAsIf(func(c *call) {
	c.Path = tokensPath
	anybody(c)
})

func ec2Mutants(m *mutation.Mutants) {
	const prefix = "openstack-v2.ec2."
	refuses := mutation.Refuses(http.StatusUnauthorized).Only(ec2Login)
	unsigned := holds("credentials.signature", "empty", tree.String)
	m.Add(prefix+"login", "gets the signature wrong", refuses).
		OncePer(mutation.SignatureVersions()...).OncePer(mutation.BodyHas("credentials"), mutation.BodyHas("ec2Credentials"))
	m.Add(prefix+"login", "grants too much", grantsAdmin.Only(ec2Login))
	m.Add(prefix+"tampered", "accepts a signature that it has seen", mutation.CachesBy("credentials.signature")).
		OncePer(mutation.SignatureVersions()...)
	m.Add(prefix+"refused", "accepts a key that it has seen", mutation.CachesBy("credentials.access")).OncePer(mutation.Not(unsigned))
	m.Add(prefix+"refused", "checks no signature under the other root", waivesSignature.Only(mutation.BodyHas("ec2Credentials.signature")))
	m.Add(prefix+"refused", "verifies a signature only if there is one", waivesSignature.Only(unsigned))
	m.Add(prefix+"refused", "lets a disabled user in", mutation.IgnoresDisabledUser)
	m.Add(prefix+"refused", "crashes on a key that it lacks", mutation.Refuses(http.StatusInternalServerError)).OncePer(mutation.UnknownKey)
	m.Add(prefix+"tampered", "refuses every signature", refuses)
	m.Add(prefix+"refused", "refuses every signature", refuses)
}

func crossVersionMutants(m *mutation.Mutants) {
	const prefix = "openstack-v2.cross-version."
	m.Add(prefix+"v2-token", "does not know the token in v3", mutation.Refuses(http.StatusNotFound)).OncePer(v3Exchange)
	m.Add(prefix+"v3-token", "does not know the token in v2.0", mutation.Chain(mutation.RecordsTokens,
		mutation.Refuses(http.StatusNotFound).Only(validation, mutation.Where("issued by v3", func(c *call) bool {
			return tree.Parse(c.Memory[c.TokenIn(subject)]).Has("auth.identity")
		}))))
}
