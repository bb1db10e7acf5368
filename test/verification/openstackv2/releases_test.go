package openstackv2

import (
	"net/http"
	"strings"

	"github.com/keystone-conformance/keystone-conformance/fakeserver"
	"github.com/keystone-conformance/keystone-conformance/reports"
	"github.com/keystone-conformance/keystone-conformance/specs"
	"github.com/keystone-conformance/keystone-conformance/specs/target"
	"github.com/keystone-conformance/keystone-conformance/test/verification/mutation"
	"github.com/keystone-conformance/keystone-conformance/test/verification/tree"
)

// The two servers that the profile must both accept, as their source shows them.

var ignoresAccept = mutation.Before(func(c *mutation.Call) { c.Header.Del("Accept") })

var kiloFaults = mutation.After(func(_ *mutation.Call, r *mutation.Response) {
	if !r.OK() && r.Node != nil {
		r.Children[0].Name = "error"
		r.Set("error.title", http.StatusText(r.Status))
	}
})

var kiloBodies = mutation.Chain(
	editsRoles(func(role *tree.Node) { role.Delete("id", "tenantId") }),
	editsEndpoints(func(endpoint *tree.Node) { endpoint.Delete("tenantId", "versionId", "versionInfo", "versionList") }),
	mutation.Rewrites(func(text string) string { return strings.TrimSuffix(text, "Z") }, issuedAt),
	mutation.Drops(catalog).Only(validation),
	mutation.OnSuccess(func(r *mutation.Response) { r.SetJSON(tenant+".description", "null") }),
	editsEach("endpoints", func(endpoint *tree.Node) {
		for _, url := range []string{"internalURL", "adminURL"} {
			if !endpoint.Has(url) {
				endpoint.SetJSON(url, "null")
			}
		}
	}),
)

const adminPrefix = "/admin"

// keepsAdminApart serves the operations on a token at the administrative URL, and nothing else there.
func keepsAdminApart(c *mutation.Call) *mutation.Response {
	path, atAdmin := strings.CutPrefix(c.Path, adminPrefix)
	if c.Path = path; atAdmin != strings.HasPrefix(path, subject) {
		return mutation.Refuses(http.StatusNotFound)(c)
	}
	return c.Forward()
}

func kilo() mutation.Variation {
	signedWithSHA1 := mutation.Where("SHA-1", func(c *mutation.Call) bool { return strings.Contains(c.Sent, "HmacSHA1") })
	return mutation.Variation{
		Name:    "Kilo",
		Prepare: func(_ *fakeserver.Fake, t *target.Target) { t.AdminURL = t.URL + adminPrefix },
		Differs: mutation.Chain(
			ignoresAccept, mutation.PlainTextFor(http.StatusRequestEntityTooLarge), kiloFaults, keepsAdminApart, kiloBodies,
			mutation.Refuses(http.StatusBadRequest).Only(sendsXML),
			mutation.Refuses(http.StatusUnauthorized).Only(signedWithSHA1),
			mutation.ReplacesStatus(http.StatusForbidden, http.StatusUnauthorized).Only(mutation.Method(http.MethodPost)),
			mutation.ReplacesStatus(http.StatusMethodNotAllowed, http.StatusNotFound),
			mutation.ReplacesStatus(http.StatusOK, http.StatusNoContent).Only(head),
			prefersTenantField(tenantName),
		),
		Warned: []reports.RequirementID{
			"openstack-v2.login.id-and-name-refused", "openstack-v2.token.role-ids",
			"openstack-v2.fault.bad-request", "openstack-v2.fault.unauthorized", "openstack-v2.fault.user-disabled",
			"openstack-v2.fault.item-not-found", "openstack-v2.fault.bad-method", "openstack-v2.fault.over-limit",
		},
		Unsupported: onlyInXML,
	}
}

// of2011 has the document's login, and nothing else.
func of2011() mutation.Variation {
	variation := mutation.Variation{
		Name: "the 2011 server, with the login alone",
		Differs: mutation.Chain(
			mutation.After(func(_ *mutation.Call, r *mutation.Response) {
				if !r.OK() && !r.IsXML() {
					r.Children[0].Set("code", r.Children[0].Get("code"))
				}
			}),
			mutation.Refuses(http.StatusNotFound).Only(mutation.Not(mutation.Paths(tokensPath)[0])),
			mutation.Refuses(http.StatusBadRequest).Only(exchange),
			mutation.Drops(tenant, issuedAt, "access.token.audit_ids", "access.metadata", "access.user.username"),
			addsRole("4007", "conformance-global").Only(mutation.Where("the member", func(c *mutation.Call) bool {
				return namedUser(c).ID == mutation.World.Users[0].ID
			})),
		),
		Warned:      []reports.RequirementID{"openstack-v2.token.tenant"},
		Unsupported: []reports.RequirementID{"openstack-v2.discovery.self-link"},
	}
	for _, requirement := range specs.Requirements(reports.OpenStackV2) {
		if requirement.Level == reports.May && requirement.ID != "openstack-v2.login.xml" {
			variation.Unsupported = append(variation.Unsupported, requirement.ID)
		}
	}
	return variation
}
