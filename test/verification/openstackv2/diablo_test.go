package openstackv2

import (
	"net/http"
	"strconv"
	"time"

	"github.com/keystone-conformance/keystone-conformance/reports"
	"github.com/keystone-conformance/keystone-conformance/test/verification/mutation"
	"github.com/keystone-conformance/keystone-conformance/test/verification/tree"
)

// diablo is Keystone 2011.3, which the document describes. Its only failures are its own 500s.
var diablo = release{
	name: "2011.3",
	differs: mutation.Chain(
		diabloFaults, validatesAtAdminURLOnly, atBothURLs, mutation.Refuses(http.StatusNotFound).Only(inV3),
		diabloBodies, mutation.RecordsTokens, diabloStatuses, diabloLogins, reusesTokens,
		crashesOnBareText,
		mutation.Refuses(http.StatusInternalServerError).Only(mutation.Where("a marker", func(c *mutation.Call) bool { return c.Query.Has("marker") })),
		func(c *mutation.Call) *mutation.Response {
			if r := c.Forward(); !r.OK() || !endpointList.Holds(c) {
				return r
			}
			return mutation.Refuses(http.StatusInternalServerError)(c)
		},
	),
	outcome: outcome{
		failed: []string{"login.malformed", "tenants.paging", "endpoints.list"},
		warned: []string{
			"discovery.status", "login.xml-entities", "fault.bad-method", "fault.over-limit", "catalog.disabled-endpoint", "ec2.credentials-root",
			"status.ordinary-caller", "status.dead-caller", "status.dead-token", "status.expired-token",
			"shape.access", "shape.extensions", "shape.tenants", "shape.fault",
		},
		lacks: []reports.Feature{"v2-issued-at", "v2-audit-ids", "v2-with-v3", "admin-api", "trusts"},
	},
}

var validatesAtAdminURLOnly = mutation.Refuses(http.StatusNotFound).
	Only(mutation.Where("a token at the public URL", func(c *mutation.Call) bool { return c.TokenIn(subject) != "" }))

var diabloFaults = mutation.Chain(renamesFault("identityFault", "IdentityFault"), mutation.After(func(_ *mutation.Call, r *mutation.Response) {
	if !r.OK() && r.Node != nil && !r.IsXML() {
		r.Children[0].Set("code", strconv.Itoa(r.Status))
	}
}))

var diabloLogins = mutation.Chain(
	hasNo405, readsDoctype, hasNoLimit, knowsOneEC2Root,
	mutation.Refuses(http.StatusBadRequest).Only(fieldIs(password, "empty", tree.String)),
	mutation.Chain(renamesFault("forbidden", "tenantDisabled"), mutation.Refuses(http.StatusForbidden)).Only(disabledTenant),
	mutation.ReplacesStatus(http.StatusNotFound, http.StatusUnauthorized).Only(ec2Login),
	mutation.Chain(renamesFault("forbidden", "userDisabled"), mutation.Refuses(http.StatusForbidden)).
		Only(mutation.Where("a disabled user's key", func(c *mutation.Call) bool { return c.Get("ec2Credentials.access") == "CONFORMANCEDISABLED" })),
	mutation.OnSuccess(func(r *mutation.Response) { // a default tenant needs no role
		r.SetJSON(tenant, `{"id":"8003","name":"conformance-foreign"}`)
		r.SetJSON(catalog, `[{"name":"Identity","type":"identity","endpoints":[{"region":"RegionOne",`+
			`"publicURL":"`+mutation.Root+`","internalURL":"`+mutation.Root+`","adminURL":"`+mutation.Root+adminPrefix+`"}]}]`)
	}).Only(loginOf("conformance-homeless")),
)

// diabloStatuses changes a refusal by what is wrong with the call's tokens.
var diabloStatuses = mutation.After(func(c *mutation.Call, r *mutation.Response) {
	presented, validated := c.TokenIn(caller)+c.Get(inLogin), c.TokenIn(subject)
	if r.OK() || presented == "" {
		return
	}
	switch state := c.TokenState(presented); {
	case state == "expired":
		r.SetStatus(http.StatusForbidden)
	case state != "live":
		r.SetStatus(http.StatusNotFound)
	case r.Status == http.StatusForbidden && validated != "":
		r.SetStatus(http.StatusUnauthorized)
	case r.Status != http.StatusNotFound || !mutation.Any(validations...).Holds(c):
	case c.TokenState(validated) == "expired":
		r.SetStatus(http.StatusForbidden)
	default:
		r.SetStatus(http.StatusUnauthorized)
	}
})

// reusesTokens hands a user's live token for a tenant back, by any method of login.
var reusesTokens = mutation.After(func(c *mutation.Call, r *mutation.Response) {
	if c.Method != http.MethodPost || !r.Has(tokenID) {
		return
	}
	key := "held by " + r.Get("access.user.id") + " on " + r.Get(tenant+".id")
	if held := c.Memory[key]; held != "" && c.IsLive(held) {
		r.Set(tokenID, held)
		r.Set(expires, c.LookUp(held).Get("token.expires_at"))
	}
	c.Memory[key] = r.Get(tokenID)
})

var diabloBodies = mutation.Chain(
	mutation.Rewrites(func(text string) string {
		instant, _ := time.Parse(time.RFC3339, text) // the fake writes no other form
		return instant.UTC().Format("2006-01-02T15:04:05.000000")
	}, expires),
	mutation.OnSuccess(func(r *mutation.Response) {
		if !r.Has(tenant + ".id") {
			r.Delete(tenant, catalog)
		}
	}),
	mutation.OnSuccess(func(r *mutation.Response) {
		r.Delete(catalog)
		for _, name := range r.Select("access.user.name") {
			name.Name = "username"
		}
	}).Only(validation),
	mutation.Drops(issuedAt, auditIDs, "access.metadata", "access.user.username", "access.user.roles_links",
		tenant+".enabled", tenant+".description", catalog+".*.endpoints_links", "tenants_links"),
	dropsEndpointExtras, editsEndpoints(func(endpoint *tree.Node) { endpoint.Delete("id") }), listsDisabledEndpoint,
	mutation.Sets("version.status", "ALPHA"),
	editsEach("extensions.values", func(item *tree.Node) { item.SetJSON("", `{"extension":`+item.String()+`}`) }),
	mutation.OnSuccess(func(r *mutation.Response) {
		for _, list := range r.Select("tenants") {
			list.SetJSON("", `{"values":`+list.String()+`,"links":[]}`)
		}
	}).Only(mutation.Not(wantsXML)),
)
