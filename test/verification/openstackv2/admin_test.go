package openstackv2

import (
	"net/http"
	"strings"
	"time"

	"github.com/keystone-conformance/keystone-conformance/test/verification/mutation"
)

var (
	byStranger  = calledBy("conformance-stranger")
	byNeighbour = mutation.Where("called from the same tenant", func(c *call) bool {
		return c.LookUp(c.TokenIn(caller)).Get("token.project.id") == c.LookUp(c.TokenIn(subject)).Get("token.project.id")
	})
	// The two kinds of caller that have no business with another user's token.
	outsiders = []mutation.Condition{byStranger, mutation.WithoutHeader(caller)}

	describesCaller = mutation.Before(func(c *call) { c.PutToken(subject, c.TokenIn(caller)) })
)

func validationMutants(m *mutation.Mutants) {
	const prefix = "openstack-v2.validate."
	scopes := mutation.WithAndWithout(scoped(subject))
	misstates := shifts(time.Hour, expires)
	m.Add(prefix+"same-token", "promises a longer life than it gives", misstates).OncePer(origins...)
	m.Add(prefix+"unscoped", "promises a longer life than it gives", misstates).OncePer(origins[:3]...)
	for _, rule := range []id{prefix + "same-token", prefix + "unscoped"} {
		m.Add(rule, "describes the caller's token", describesCaller.Only(validation))
		m.Add(rule, "grants too much", grantsAdmin.Only(validation))
	}
	m.Add(prefix+"same-token", "leaves the placeholder in", editsEndpoints(leavesPlaceholder("publicURL")).Only(validation))
	m.Add(prefix+"same-token", "extends the token", restartsLifetime.Only(validation))
	m.Add(prefix+"same-token", "gives the present for issued_at", mutation.After(func(c *call, r *response) {
		r.Set(issuedAt, c.Fake.Now().UTC().Format(time.RFC3339))
	}).Only(validation))

	m.Add(prefix+"allowed", "does not know the role", mutation.Refuses(http.StatusForbidden)).
		OncePer(validations...).OncePer(calledBy("conformance-admin"), calledBy("conformance-service"))
	m.Add(prefix+"allowed", "has no HEAD", mutation.Refuses(http.StatusMethodNotAllowed).Only(check))
	m.Add(prefix+"forbidden", "checks no role", mutation.TrustsAnyone).OncePer(validations...).OncePer(byStranger, byNeighbour)
	m.Add(prefix+"forbidden", "checks belongsTo instead of the role", mutation.TrustsAnyone.Only(belongsTo)).OncePer(validations...)

	addHonouring(m, prefix+"caller", caller, forgeries, validations...)
	m.Add(prefix+"caller", "asks for no caller", mutation.TrustsAnyone.Only(mutation.WithoutHeader(caller))).OncePer(validations...)
	addHonouring(m, prefix+"dead-token", subject, forgeries, validations...)
	m.Add(prefix+"dead-token", "answers 401, as if the caller were at fault", mutation.ReplacesStatus(http.StatusNotFound, http.StatusUnauthorized))
	addHonouring(m, prefix+"expired", subject, expiry, validations...)
	addHonouring(m, prefix+"expired", caller, expiry, validations...)

	addHonouring(m, prefix+"expired", subject, expiry, mutation.All(validation, belongsTo), mutation.All(check, belongsTo))
	m.Add(prefix+"expired", "validates from a cache", mutation.CachesVerdicts(subject)).OncePer(validations...)
	m.Add(prefix+"belongs-to", "compares only the start of the id", mutation.IgnoresQuery("belongsTo").Only(mutation.BelongsToStartOf("8001"))).OncePer(validations...)
	m.Add(prefix+"belongs-to", "ignores belongsTo", mutation.IgnoresQuery("belongsTo")).OncePer(validations...).OncePer(scopes...)
	m.Add(prefix+"belongs-to", "compares belongsTo with the tenant's name", mutation.Refuses(http.StatusUnauthorized)).OncePer(belongsTo)

	m.Add(prefix+"forbidden", "refuses everyone", mutation.Refuses(http.StatusForbidden)).OncePer(validations...)
	m.Add(prefix+"caller", "refuses everyone", mutation.Refuses(http.StatusUnauthorized)).OncePer(validations...)
	m.Add(prefix+"dead-token", "finds no token", mutation.Refuses(http.StatusNotFound).Only(check))
}

func endpointMutants(m *mutation.Mutants) {
	const prefix = "openstack-v2.endpoints."
	m.Add(prefix+"list", "lists the caller's endpoints", describesCaller.Only(endpointList))
	m.Add(prefix+"list", "leaves the placeholder in", editsEach("endpoints", leavesPlaceholder("publicURL")))
	m.Add(prefix+"list", "gives no types", mutation.Drops("endpoints.*.type"))
	m.Add(prefix+"refused", "lists them to anyone", mutation.TrustsAnyone.Only(endpointList)).OncePer(outsiders...)
	m.Add(prefix+"refused", "lists them to the users of the tenant", mutation.TrustsAnyone.Only(endpointList, byNeighbour))
	addHonouring(m, prefix+"refused", subject, forgeries, endpointList)
	addHonouring(m, prefix+"refused", caller, forgeries, endpointList)
	m.Add(prefix+"refused", "refuses everyone", mutation.Refuses(http.StatusForbidden).Only(endpointList))
}

func revocationMutants(m *mutation.Mutants) {
	const prefix = "openstack-v2.revoke."
	revoked := []string{"revoked"}
	m.Add(prefix+"ends-token", "says 204 and does nothing", mutation.PretendsSuccess(http.StatusNoContent).Only(revocation))
	m.Add(prefix+"ends-token", "answers 200", mutation.ReplacesStatus(http.StatusNoContent, http.StatusOK).Only(revocation))
	m.Add(prefix+"ends-token", "revokes every token", mutation.After(func(c *call, _ *response) { c.Fake.RevokeAll() }).Only(revocation))
	addHonouring(m, prefix+"ends-token", subject, revoked, belongsTo, check, endpointList)
	wasScoped := mutation.Where("a token that had a tenant", func(c *call) bool { return strings.Contains(c.Memory[c.TokenIn(subject)], "tenantId") })
	addHonouring(m, prefix+"ends-token", subject, revoked, mutation.All(validation, mutation.Not(belongsTo), wasScoped))
	m.Add(prefix+"ends-token", "keeps a cache for each caller", mutation.CachesVerdicts(caller, subject)).OncePer(validation, check, endpointList)
	addHonouring(m, prefix+"ends-token", caller, revoked, tenantList)
	addHonouring(m, prefix+"ends-token", presented, revoked, mutation.All(exchange, mutation.Not(namings[0])), namings[0])
	addHonouring(m, prefix+"ends-token", inV3, revoked, v3Exchange)
	addHonouring(m, prefix+"ends-token", caller, revoked, validation)
	m.Add(prefix+"ends-token", "finds tokens by their tenant", mutation.PretendsSuccess(http.StatusNoContent).Only(revocation, mutation.Not(scoped(subject))))

	addHonouring(m, prefix+"dead-token", subject, []string{"unknown", "revoked"}, revocation)
	m.Add(prefix+"refused", "lets anyone revoke", mutation.TrustsAnyone.Only(revocation)).OncePer(outsiders...)
	m.Add(prefix+"refused", "lets the users of a tenant revoke each other's tokens", mutation.TrustsAnyone.Only(revocation, byNeighbour))
	addHonouring(m, prefix+"refused", caller, forgeries, revocation)
	m.Add(prefix+"refused", "checks the caller after the work is done", mutation.After(func(c *call, _ *response) {
		_ = c.Fake.Revoke(c.TokenIn(subject)) // it may be dead already
	}).Only(revocation)).OncePer(outsiders...)
	m.Add(prefix+"refused", "refuses everyone", mutation.Refuses(http.StatusForbidden).Only(revocation))
}

func disablingMutants(m *mutation.Mutants) {
	const rule = "openstack-v2.disable.ends-tokens"
	// trusts takes a token of the switched user for a live one.
	trusts := func(place string, where mutation.Condition) mutation.Bug {
		return mutation.Chain(mutation.RecordsTokens, mutation.Before(func(c *call) {
			if strings.Contains(c.Memory[c.TokenIn(place)], "conformance-switched") {
				live, _ := c.Fake.Token("conformance-member", "conformance-alpha")
				c.PutToken(place, live)
			}
		}).Only(where))
	}
	for _, entity := range []string{"users/9009", "projects/8005"} {
		disabled := mutation.Where(entity+" is disabled", func(c *call) bool {
			return c.AskFake(http.MethodGet, "/v3/"+entity, "", caller, c.AdminToken()).Children[0].Get("enabled") == "false"
		})
		for _, use := range []struct {
			place string
			where mutation.Condition
		}{
			{subject, validation}, {subject, check}, {subject, endpointList}, {caller, tenantList},
			{presented, mutation.All(exchange, mutation.Not(namings[0]))}, {presented, mutation.All(exchange, namings[0])},
		} {
			corner := mutation.All(use.where, disabled)
			m.Add(rule, "trusts what it has issued ["+corner.Name+"]", trusts(use.place, corner))
		}
	}
	m.Add(rule, "finds no token", mutation.Refuses(http.StatusNotFound).Only(check))
}
