package openstackv2

import (
	"net/http"
	"strings"
	"time"

	"github.com/keystone-conformance/keystone-conformance/reports"
	"github.com/keystone-conformance/keystone-conformance/test/verification/mutation"
	"github.com/keystone-conformance/keystone-conformance/test/verification/tree"
)

var (
	byStranger   = calledBy("conformance-stranger")
	bySameTenant = mutation.Where("called from the same tenant", func(c *mutation.Call) bool {
		return c.LookUp(c.TokenIn(caller)).Get("token.project.id") == c.LookUp(c.TokenIn(subject)).Get("token.project.id")
	})
	// The two kinds of caller that have no business with another user's token.
	unauthorizedCallers = []mutation.Condition{byStranger, mutation.WithoutHeader(caller)}

	describesCaller = mutation.Before(func(c *mutation.Call) { c.PutToken(subject, c.TokenIn(caller)) })
)

func addValidationMutants(m *mutation.Mutants) {
	const prefix = "openstack-v2.validate."
	scopes := mutation.WithAndWithout(scoped(subject))
	overstatesExpiry := shiftsTime(time.Hour, expires)
	m.Add(prefix+"same-token", "promises a longer life than it gives", overstatesExpiry).OncePer(loginMethods...)
	m.Add(prefix+"unscoped", "promises a longer life than it gives", overstatesExpiry).OncePer(loginMethods[:3]...)
	for _, rule := range []reports.RequirementID{prefix + "same-token", prefix + "unscoped"} {
		m.Add(rule, "describes the caller's token", describesCaller.Only(validation))
		m.Add(rule, "grants too much", addsAdminRole.Only(validation))
	}
	m.Add(prefix+"same-token", "leaves the placeholder in", editsEndpoints(leavesPlaceholder("publicURL")).Only(validation))
	m.Add(prefix+"same-token", "extends the token", restartsLifetime.Only(validation))
	m.Add(prefix+"same-token", "gives the present for issued_at", setsTimeAhead(issuedAt, 0).Only(validation))

	m.Add(prefix+"allowed", "does not know the role", mutation.Refuses(http.StatusForbidden)).
		OncePer(validations...).OncePer(calledBy("conformance-admin"), calledBy("conformance-service"))
	m.Add(prefix+"allowed", "has no HEAD", mutation.Refuses(http.StatusMethodNotAllowed).Only(head))
	m.Add(prefix+"forbidden", "checks no role", mutation.TrustsAnyone).OncePer(validations...).OncePer(byStranger, bySameTenant)
	m.Add(prefix+"forbidden", "checks belongsTo instead of the role", mutation.TrustsAnyone.Only(belongsTo)).OncePer(validations...)

	addAcceptedTokenMutants(m, prefix+"caller", caller, forged, validations...)
	m.Add(prefix+"caller", "asks for no caller", mutation.TrustsAnyone.Only(mutation.WithoutHeader(caller))).OncePer(validations...)
	addAcceptedTokenMutants(m, prefix+"dead-token", subject, forged, validations...)
	addAcceptedTokenMutants(m, prefix+"expired", subject, expired, validations...)
	for _, route := range validations {
		expiredCaller := mutation.Where("an expired caller", func(c *mutation.Call) bool { return c.TokenState(c.TokenIn(caller)) == "expired" })
		m.Add(prefix+"expired", "obeys an expired caller ["+route.Name+"]", mutation.Chain(mutation.RecordsTokens, mutation.TrustsAnyone.Only(route, expiredCaller)))
	}

	addAcceptedTokenMutants(m, prefix+"expired", subject, expired, mutation.All(validation, belongsTo), mutation.All(head, belongsTo))
	m.Add(prefix+"expired", "validates from a cache", mutation.CachesVerdicts(subject)).OncePer(validations...)
	m.Add(prefix+"belongs-to", "compares only the start of the id", mutation.IgnoresQuery("belongsTo").Only(mutation.BelongsToStartOf("8001"))).OncePer(validations...)
	m.Add(prefix+"belongs-to", "ignores belongsTo", mutation.IgnoresQuery("belongsTo")).OncePer(validations...).OncePer(scopes...)
	m.Add(prefix+"belongs-to", "compares belongsTo with the tenant's name", mutation.Refuses(http.StatusUnauthorized)).OncePer(belongsTo)

	m.Add(prefix+"forbidden", "refuses everyone", mutation.Refuses(http.StatusForbidden)).OncePer(validations...)
	m.Add(prefix+"caller", "refuses everyone", mutation.Refuses(http.StatusUnauthorized)).OncePer(validations...)
	m.Add(prefix+"dead-token", "finds no token", mutation.Refuses(http.StatusNotFound).Only(head))
}

func addEndpointMutants(m *mutation.Mutants) {
	const prefix = "openstack-v2.endpoints."
	m.Add(prefix+"list", "lists the caller's endpoints", describesCaller.Only(endpointList))
	m.Add(prefix+"list", "leaves the placeholder in", editsEach("endpoints", leavesPlaceholder("publicURL")))
	m.Add(prefix+"list", "gives no types", mutation.Drops("endpoints.*.type"))
	m.Add(prefix+"refused", "lists them to anyone", mutation.TrustsAnyone.Only(endpointList)).OncePer(unauthorizedCallers...)
	m.Add(prefix+"refused", "lists them to the users of the tenant", mutation.TrustsAnyone.Only(endpointList, bySameTenant))
	addAcceptedTokenMutants(m, prefix+"refused", subject, forged, endpointList)
	addAcceptedTokenMutants(m, prefix+"refused", caller, forged, endpointList)
	m.Add(prefix+"refused", "refuses everyone", mutation.Refuses(http.StatusForbidden).Only(endpointList))
	addAcceptedTokenMutants(m, prefix+"expired", subject, expired, endpointList)
}

// acceptsRespelled takes another spelling of a revoked token for a live one.
func acceptsRespelled(respell func(string) string) mutation.Bug {
	return mutation.Before(func(c *mutation.Call) {
		switch token := c.TokenIn(subject); {
		case revocation.Holds(c):
			c.Memory[respell(token)] = "revoked"
		case c.Memory[token] != "":
			c.PutToken(subject, c.AdminToken())
		}
	})
}

func addRevocationMutants(m *mutation.Mutants) {
	const prefix = "openstack-v2.revoke."
	revoked := []string{"revoked"}
	m.Add(prefix+"ends-token", "says 204 and does nothing", mutation.PretendsSuccess(http.StatusNoContent).Only(revocation))
	m.Add(prefix+"ends-token", "answers 200", mutation.ReplacesStatus(http.StatusNoContent, http.StatusOK).Only(revocation))
	m.Add(prefix+"ends-token", "revokes every token", mutation.After(func(c *mutation.Call, _ *mutation.Response) { c.Fake.RevokeAll() }).Only(revocation))
	addAcceptedTokenMutants(m, prefix+"ends-token", subject, revoked, belongsTo, head, endpointList)
	wasScoped := mutation.Where("a token that had a tenant", func(c *mutation.Call) bool { return strings.Contains(c.Memory[c.TokenIn(subject)], "tenantId") })
	addAcceptedTokenMutants(m, prefix+"ends-token", subject, revoked, mutation.All(validation, mutation.Not(belongsTo), wasScoped))
	m.Add(prefix+"ends-token", "keeps a cache for each caller", mutation.CachesVerdicts(caller, subject)).OncePer(validation, head, endpointList)
	addAcceptedTokenMutants(m, prefix+"ends-token", caller, revoked, tenantList)
	addAcceptedTokenMutants(m, prefix+"ends-token", inLogin, revoked, mutation.All(exchange, mutation.Not(namings[0])), namings[0])
	addAcceptedTokenMutants(m, prefix+"ends-token", inV3Login, revoked, v3Exchange)
	addAcceptedTokenMutants(m, prefix+"ends-token", caller, revoked, validation)
	m.Add(prefix+"ends-token", "finds tokens by their tenant", mutation.PretendsSuccess(http.StatusNoContent).Only(revocation, mutation.Not(scoped(subject))))

	m.Add(prefix+"other-spelling", "looks for the revoked token as spelled, and then ignores its case", acceptsRespelled(strings.ToUpper))
	m.Add(prefix+"keeps-source", "revokes the whole chain", mutation.Chain(mutation.RecordsTokens, mutation.After(func(c *mutation.Call, _ *mutation.Response) {
		_ = c.Fake.Revoke(tree.Parse(c.Memory[c.TokenIn(subject)]).Get(inLogin)) // most tokens have no source
	}).Only(revocation)))

	addAcceptedTokenMutants(m, prefix+"dead-token", subject, []string{"unknown", "revoked"}, revocation)
	m.Add(prefix+"refused", "lets anyone revoke", mutation.TrustsAnyone.Only(revocation)).OncePer(unauthorizedCallers...)
	m.Add(prefix+"refused", "lets the users of a tenant revoke each other's tokens", mutation.TrustsAnyone.Only(revocation, bySameTenant))
	addAcceptedTokenMutants(m, prefix+"refused", caller, forged, revocation)
	m.Add(prefix+"refused", "checks the caller after the work is done", mutation.After(func(c *mutation.Call, _ *mutation.Response) {
		_ = c.Fake.Revoke(c.TokenIn(subject)) // it may be dead already
	}).Only(revocation)).OncePer(unauthorizedCallers...)
	m.Add(prefix+"refused", "refuses everyone", mutation.Refuses(http.StatusForbidden).Only(revocation))
}

func addStatusMutants(m *mutation.Mutants) {
	const prefix = "openstack-v2.status."
	routes := []mutation.Condition{validation, head, endpointList, revocation}
	m.Add(prefix+"ordinary-caller", "answers 401", mutation.ReplacesStatus(http.StatusForbidden, http.StatusUnauthorized)).OncePer(routes...)
	m.Add(prefix+"dead-caller", "answers 404", mutation.ReplacesStatus(http.StatusUnauthorized, http.StatusNotFound)).
		OncePer(append(routes, tenantList)...)
	m.Add(prefix+"dead-token", "answers 401, as if the caller were at fault", mutation.ReplacesStatus(http.StatusNotFound, http.StatusUnauthorized)).
		OncePer(routes...)
	m.Add(prefix+"expired-token", "answers 403", mutation.Chain(
		mutation.ReplacesStatus(http.StatusUnauthorized, http.StatusForbidden), mutation.ReplacesStatus(http.StatusNotFound, http.StatusForbidden),
	)).OncePer(tenantList, exchange, validation)
}

func addDisablingMutants(m *mutation.Mutants) {
	const rule = "openstack-v2.disable.ends-tokens"
	// trusts takes a token of the switched user for a live one.
	trusts := func(place string, where mutation.Condition) mutation.Bug {
		return mutation.Chain(mutation.RecordsTokens, mutation.Before(func(c *mutation.Call) {
			if strings.Contains(c.Memory[c.TokenIn(place)], "conformance-switched") {
				live, _ := c.Fake.Token("conformance-member", "conformance-alpha")
				c.PutToken(place, live)
			}
		}).Only(where))
	}
	for _, entity := range []string{"users/9009", "projects/8005"} {
		disabled := mutation.Where(entity+" is disabled", func(c *mutation.Call) bool {
			return c.AskFake(http.MethodGet, "/v3/"+entity, "", caller, c.AdminToken()).Children[0].Get("enabled") == "false"
		})
		for _, use := range []struct {
			place string
			where mutation.Condition
		}{
			{subject, validation}, {subject, head}, {subject, endpointList}, {caller, tenantList},
			{inLogin, mutation.All(exchange, mutation.Not(namings[0]))}, {inLogin, mutation.All(exchange, namings[0])},
		} {
			condition := mutation.All(use.where, disabled)
			m.Add(rule, "trusts what it has issued ["+condition.Name+"]", trusts(use.place, condition))
		}
	}
	m.Add(rule, "finds no token", mutation.Refuses(http.StatusNotFound).Only(head))
}
