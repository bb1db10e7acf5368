package openstackv3

import (
	"fmt"
	"net/http"

	"github.com/keystone-conformance/keystone-conformance/test/verification/mutation"
	"github.com/keystone-conformance/keystone-conformance/test/verification/tree"
)

const trustID = "auth.scope.OS-TRUST:trust.id"

// recordsTrusts keeps the request for each trust under its id.
var recordsTrusts = mutation.After(func(c *mutation.Call, r *mutation.Response) { c.Memory[r.Get("trust.id")] = c.Body() }).Only(makesTrust)

func addTrustMutants(m *mutation.Mutants) {
	const prefix = "openstack-v3.trust."
	for kind, wrongUser := range map[*tokenKind]string{&trusteeToken: ".trustor_user.id", &trustorToken: ".trustee_user.id"} {
		m.Add(prefix+"login", "mixes up the users of "+kind.name, kind.edit(func(r *mutation.Response) {
			r.Set("token.user.id", r.Get(trustInToken+wrongUser))
		}).Only(byPassword))
		m.Add(prefix+"roles", "gives the trustor's other role to "+kind.name, kind.edit(func(r *mutation.Response) {
			if !r.Has("token.roles.1") {
				addsRole(r)
			}
		})).OncePer(login, validation)
		m.Add(prefix+"no-rescope", "re-scopes "+kind.name, letsIn.Only(presents(tokenID, *kind))).OncePer(mutation.WithAndWithout(mutation.BodyHas(trustID))...)
	}
	m.Add(prefix+"login", "takes only a password", mutation.Refuses(http.StatusUnauthorized).Only(byToken, mutation.BodyHas(trustID)))
	m.Add(prefix+"roles", "leaves out an implied role", trustToken.edit(dropsImpliedRole))
	for _, impersonation := range []string{"true", "false"} {
		m.Add(prefix+"trustee-only", "lets anyone use a trust [impersonation "+impersonation+"]", mutation.Chain(recordsTrusts,
			letsIn.Only(mutation.BodyHas(trustID), mutation.Where("", func(c *mutation.Call) bool {
				return tree.Parse(c.Memory[c.Get(trustID)]).Get("trust.impersonation") == impersonation
			}))))
	}
	m.Add(prefix+"no-rescope", "lets a project beside the trust win", letsIn.Only(mutation.BodyHas(trustID), mutation.BodyHas(project)))

	m.Add(prefix+"trustors-own", "takes the trustor from the request", mutation.AcceptsAsIf(func(c *mutation.Call) {
		trustors, _ := c.Fake.Token(c.Get("trust.trustor_user_id"), c.Get("trust.project_id"))
		c.PutToken(callerHeader, trustors)
	}).Only(makesTrust))
	m.Add(prefix+"trustors-own", "delegates any role", mutation.AcceptsAsIf(func(c *mutation.Call) {
		asAdmin(c, http.MethodPut, fmt.Sprintf("/v3/projects/%s/users/%s/roles/%s", c.Get("trust.project_id"), c.Get("trust.trustor_user_id"), c.Get("trust.roles.0.id")))
	}).Only(makesTrust))
	m.Add(prefix+"malformed", "crashes on a trust that is no object", crashesOnBadRequest)
	m.Add(prefix+"revoke", "does not revoke a trust's token", doesNothing.Only(revocation, presents(subjectHeader, trustToken)))
	m.Add(prefix+"revoke", "ends the trust with its token", since(revocation, mutation.Refuses(http.StatusUnauthorized).Only(mutation.BodyHas(trustID))))
	m.Add(prefix+"uses", "does not count", mutation.Ignores("trust.remaining_uses"))
	m.Add(prefix+"uses", "counts a refused login", mutation.Before(func(c *mutation.Call) { c.SetJSON("trust.remaining_uses", "1") }).Only(mutation.BodyHas("trust.remaining_uses")))
	m.Add(prefix+"expiry", "ignores the trust's expiry", mutation.Ignores("trust.expires_at"))
	m.Add(prefix+"expiry-ends-tokens", "lets the token outlast the trust", mutation.CachesVerdicts(subjectHeader).Only(validation))
}

func addRedelegationMutants(m *mutation.Mutants) {
	const prefix = "openstack-v3.trust."
	passesOn := mutation.All(makesTrust, presents(callerHeader, trustToken))
	m.Add(prefix+"redelegation", "adds a role on the way", trustToken.edit(addsRole))
	m.Add(prefix+"redelegation", "gives the last trustee all the roles of the first trust", mutation.Before(func(c *mutation.Call) {
		c.SetJSON("trust.roles", `[{"name":"conformance-storage"},{"name":"conformance-member"}]`)
	}).Only(passesOn))
	m.Add(prefix+"redelegation-limits", "lets every trust be passed on", mutation.Before(func(c *mutation.Call) {
		c.SetJSON("trust.allow_redelegation", "true")
	}).Only(makesTrust)).OncePer(mutation.WithAndWithout(presents(callerHeader, trustToken))...)
	m.Add(prefix+"redelegation-limits", "does not count", mutation.Ignores("trust.redelegation_count"))
	m.Add(prefix+"redelegation-limits", "checks against the trustor, and not the first trust", ignoresCallersLimits.Only(passesOn)).OncePer(
		mutation.BodyHas("trust.roles.1"), mutation.BodyHas("trust.expires_at"), presents(callerHeader, trusteeToken))
	breaks := []mutation.Condition{trustDeleted, disabling("user"), deletion("user"), projectGrantWithdrawn}
	m.Add(prefix+"broken-chain", "looks only at the ends of the chain", doesNothing).OncePer(breaks...)
	for _, loss := range breaks {
		addOutlives(m, prefix+"broken-chain", loss, anyToken)
	}
}
