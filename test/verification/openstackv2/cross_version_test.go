package openstackv2

import (
	"net/http"
	"time"

	"github.com/keystone-conformance/keystone-conformance/test/verification/mutation"
	"github.com/keystone-conformance/keystone-conformance/test/verification/tree"
)

// letsInAsMember answers a refused login as if it were the member's, with no tenant.
var letsInAsMember = mutation.AcceptsAsIf(logInAsMember)

func addDomainMutants(m *mutation.Mutants) {
	const prefix = "openstack-v2.login."
	m.Add(prefix+"default-domain", "tries the password on each user of that name", mutation.AcceptsAsIf(func(c *mutation.Call) {
		c.Set(password, string(namedUser(c).Password))
	})).OncePer(requestFormats...)
	m.Add(prefix+"default-domain", "takes the last tenant of that name", mutation.Chain(
		mutation.Sets(tenant+".id", "8007"), addsRole("4004", "conformance-storage")))

	namesDomain := mutation.Where("a domain's name", func(c *mutation.Call) bool { return c.Get(tenantName) == "conformance-other" })
	m.Add(prefix+"other-domain", "looks the name up in every domain", letsInAsMember).OncePer(loginOf("conformance-lodger"), namesDomain)
	m.Add(prefix+"other-domain", "looks the tenant's name up in every domain", letsInAsMember.Only(namings[1], mutation.Not(namesDomain))).
		OncePer(passwordLogin, exchange)
}

// setsTimeAhead gives a time that lies a while after the reply.
func setsTimeAhead(path string, ahead time.Duration) mutation.Bug {
	return mutation.After(func(c *mutation.Call, r *mutation.Response) {
		r.Set(path, c.Fake.Now().Add(ahead).UTC().Format(time.RFC3339))
	})
}

func addCrossVersionMutants(m *mutation.Mutants) {
	const prefix = "openstack-v2.cross-version."
	m.Add(prefix+"v2-token", "does not know the token in v3", mutation.Refuses(http.StatusNotFound)).OncePer(v3Exchange)
	m.Add(prefix+"v3-token", "does not know the token in v2.0", mutation.Chain(mutation.RecordsTokens,
		mutation.Refuses(http.StatusNotFound).Only(validation, mutation.Where("issued by v3", func(c *mutation.Call) bool {
			return tree.Parse(c.Memory[c.TokenIn(subject)]).Has("auth.identity")
		}))))

	m.Add(prefix+"same-times", "gives the token a whole lifetime", restartsLifetime).OncePer(exchange, validation)
	m.Add(prefix+"same-times", "gives the token a whole lifetime", setsTimeAhead("token.expires_at", time.Hour)).OncePer(v3Exchange, v3Validation)

	m.Add(prefix+"revoked", "keeps its revocations apart", mutation.PretendsSuccess(http.StatusNoContent)).
		OncePer(revocation, mutation.OnRoute(http.MethodDelete, v3Path))
	addAcceptedTokenMutants(m, prefix+"expired", inV3Login, expired, v3Exchange)
}

// showsWithRole describes a token with a role that it lacks, whether the fake accepts it or not.
var showsWithRole = mutation.Chain(addsRole("4005", "conformance-compute"), mutation.AcceptsAsIf(func(c *mutation.Call) {
	if c.Method == http.MethodPost {
		logInAsMember(c)
	} else {
		c.PutToken(subject, c.AdminToken())
	}
}))

func asksForTenant(id string) mutation.Condition {
	return mutation.Where("for the tenant "+id, func(c *mutation.Call) bool { return c.Get(tenantID) == id })
}

func addWideningMutants(m *mutation.Mutants) {
	const v2Rule, v3Rule = "openstack-v2.cross-version.v2-token-not-widened", "openstack-v2.cross-version.v3-token-not-widened"
	m.Add(v2Rule, "checks no role", mutation.AcceptsAsIf(func(c *mutation.Call) { c.Delete("auth.scope") }).Only(v3Exchange)).
		OncePer(mutation.BodyHas("auth.scope.project"), mutation.BodyHas("auth.scope.domain"), mutation.BodyHas("auth.scope.system"))
	m.Add(v2Rule, "grants too much", mutation.Sets("token.roles.0.id", "4001").Only(v3Exchange))

	byCredential := tokenHas("application_credential")
	m.Add(v3Rule, "checks no role", letsInAsMember.Only(exchange, asksForTenant("8003")))
	m.Add(v3Rule, "keeps the roles of the old scope", addsRole("4004", "conformance-storage").Only(exchange, asksForTenant("8002")))
	m.Add(v3Rule, "shows more roles than v2.0 can scope", showsWithRole.Only(validation)).OncePer(tokenHas("domain"), tokenHas("system"), byCredential)
	m.Add(v3Rule, "forgets the credential's limits", showsWithRole.Only(exchange, byCredential)).OncePer(asksForTenant("8001"), asksForTenant("8002"), asksForTenant(""))
}

func addTrustMutants(m *mutation.Mutants) {
	const rule = "openstack-v2.trust.not-widened"
	byTrust := tokenHas("OS-TRUST:trust")
	m.Add(rule, "gives the trustor's other roles", showsWithRole).OncePer(
		mutation.All(withTrustID, forTrustsTenant), mutation.All(validation, byTrust), mutation.All(exchange, byTrust, forTrustsTenant))
	m.Add(rule, "lets the token be exchanged for any tenant", letsInAsMember.Only(exchange, byTrust, mutation.Not(forTrustsTenant)))
}

var (
	withTrustID = mutation.BodyHas("auth.trust_id")

	forTrustsTenant = mutation.Where("for the trust's tenant", func(c *mutation.Call) bool {
		if withTrustID.Holds(c) {
			trust := c.AskFake(http.MethodGet, "/v3/OS-TRUST/trusts/"+c.Get("auth.trust_id"), "", caller, c.AdminToken())
			return trust.Get("trust.project_id") == c.Get(tenantID)
		}
		return presentedToken(c).Get("token.project.id") == c.Get(tenantID)
	})
)
