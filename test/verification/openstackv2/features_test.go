package openstackv2

import (
	"net/http"
	"time"

	"github.com/keystone-conformance/keystone-conformance/reports"
	"github.com/keystone-conformance/keystone-conformance/test/verification/mutation"
	"github.com/keystone-conformance/keystone-conformance/test/verification/tree"
)

// addAcceptedTokenMutants adds a mutant for each state of an invalid token, under each condition.
func addAcceptedTokenMutants(m *mutation.Mutants, breaks reports.RequirementID, place string, states []string, conditions ...mutation.Condition) {
	for _, state := range states {
		for _, condition := range conditions {
			m.Add(breaks, "accepts a token that is "+state+" ["+condition.Name+"]", mutation.AcceptsToken(place, state, condition))
		}
	}
}

var (
	forged  = []string{"unknown", "altered"}
	expired = []string{"expired"}
)

// restartsLifetime works the expiry out afresh.
var restartsLifetime = setsTimeAhead(expires, time.Hour)

func addTokenLoginMutants(m *mutation.Mutants) {
	const prefix = "openstack-v2.token-login."
	m.Add(prefix+"tenant", "ignores the tenant", ignoresTenant.Only(exchange)).OncePer(namings...)
	m.Add(prefix+"tenant", "grants too much", addsAdminRole.Only(exchange))
	m.Add(prefix+"tenant", "keeps the tenant of a scoped token", mutation.Before(func(c *mutation.Call) {
		c.Delete(tenantName)
		c.Set(tenantID, c.LookUp(c.Get(inLogin)).Get("token.project.id"))
	}).Only(exchange, scoped(inLogin)))
	m.Add(prefix+"same-expiry", "gives the new token a whole lifetime", restartsLifetime.Only(exchange)).OncePer(tenantChoices...)
	m.Add(prefix+"closed-tenant", "issues an unscoped token", fallsBackOnNoTenant.Only(exchange, mutation.Not(disabledTenant))).
		OncePer(mutation.WithAndWithout(knownTenant)...).OncePer(namings...)
	m.Add(prefix+"closed-tenant", "does not look whether the tenant is enabled",
		mutation.IgnoresDisabledProject.Only(exchange)).OncePer(namings...)

	addAcceptedTokenMutants(m, prefix+"dead-token", inLogin, forged, tenantChoices...)
	addAcceptedTokenMutants(m, prefix+"expired", inLogin, expired, tenantChoices...)
	m.Add(prefix+"audit-chain", "keeps the audit id of the token presented", mutation.After(func(c *mutation.Call, r *mutation.Response) {
		r.Set(auditIDs+".0", presentedToken(c).Get("token.audit_ids.0"))
	}).Only(exchange))
	m.Add(prefix+"no-id", "crashes", crashesOnBadRequest)
	for _, refusal := range []string{"closed-tenant", "dead-token", "expired"} {
		m.Add(reports.RequirementID(prefix+refusal), "refuses every token", mutation.Refuses(http.StatusUnauthorized).Only(exchange))
	}
}

func addTenantMutants(m *mutation.Mutants) {
	const prefix = "openstack-v2.tenants."
	m.Add(prefix+"own", "lists nothing", editsEach("tenants", (*tree.Node).Remove)).OncePer(mutation.WithAndWithout(scoped(caller))...)
	m.Add(prefix+"own", "issues tokens that do not work", mutation.After(func(c *mutation.Call, r *mutation.Response) {
		_ = c.Fake.Revoke(r.Get(tokenID)) // most responses have none
	}))
	m.Add(prefix+"only-own", "lists every tenant", mutation.OnSuccess(func(r *mutation.Response) {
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
		Only(mutation.Where("a limit", func(c *mutation.Call) bool { return c.Query.Has("limit") })))

	addAcceptedTokenMutants(m, prefix+"caller", caller, forged, tenantList)
	m.Add(prefix+"caller", "lists tenants to anyone", mutation.TrustsAnyone.Only(tenantList, mutation.WithoutHeader(caller)))
	m.Add(prefix+"caller", "answers 403, so that no client logs in again", mutation.ReplacesStatus(http.StatusUnauthorized, http.StatusForbidden))
	addAcceptedTokenMutants(m, prefix+"expired-caller", caller, expired, tenantList)
	for _, refusal := range []string{"caller", "expired-caller"} {
		m.Add(reports.RequirementID(prefix+refusal), "refuses every token", mutation.Refuses(http.StatusUnauthorized).Only(tenantList))
	}
}

// ignoresSignature answers a refused EC2 login as if it were the member's password.
var ignoresSignature = mutation.AcceptsAsIf(func(c *mutation.Call) {
	c.Path = tokensPath
	logInAsMember(c)
})

var knowsOneEC2Root = mutation.Refuses(http.StatusBadRequest).Only(ec2Login, mutation.BodyHas("credentials"))

func addEC2Mutants(m *mutation.Mutants) {
	const prefix = "openstack-v2.ec2."
	refuses := mutation.Refuses(http.StatusUnauthorized).Only(ec2Login)
	unsigned := fieldIs("credentials.signature", "empty", tree.String)
	m.Add(prefix+"login", "gets the signature wrong", refuses).
		OncePer(mutation.SignatureVersions()...).OncePer(mutation.BodyHas("credentials"), mutation.BodyHas("ec2Credentials"))
	m.Add(prefix+"credentials-root", "knows only the other root", knowsOneEC2Root)
	m.Add(prefix+"login", "grants too much", addsAdminRole.Only(ec2Login))
	m.Add(prefix+"tampered", "accepts a signature that it has seen", mutation.CachesBy("credentials.signature")).
		OncePer(mutation.SignatureVersions()...)
	m.Add(prefix+"refused", "accepts a key that it has seen", mutation.CachesBy("credentials.access")).OncePer(mutation.Not(unsigned))
	m.Add(prefix+"refused", "checks no signature under the other root", ignoresSignature.Only(mutation.BodyHas("ec2Credentials.signature")))
	m.Add(prefix+"refused", "verifies a signature only if there is one", ignoresSignature.Only(unsigned))
	m.Add(prefix+"refused", "lets a disabled user in", mutation.IgnoresDisabledUser)
	m.Add(prefix+"refused", "crashes on a key that it lacks", mutation.Refuses(http.StatusInternalServerError)).OncePer(mutation.UnknownKey)
	m.Add(prefix+"tampered", "refuses every signature", refuses)
	m.Add(prefix+"refused", "refuses every signature", refuses)
}
