package openstackv2

import (
	"net/http"
	"strings"
	"time"

	"github.com/keystone-conformance/keystone-conformance/test/verification/mutation"
	"github.com/keystone-conformance/keystone-conformance/test/verification/tree"
)

func shiftsTime(by time.Duration, path string) mutation.Bug {
	return mutation.OnSuccess(func(r *mutation.Response) { r.Shift(by, path) })
}

var sendsNoRoleIDs = editsRoles(func(role *tree.Node) { role.Delete("id") })

func addTokenBodyMutants(m *mutation.Mutants) {
	const prefix = "openstack-v2.token."
	m.Add(prefix+"expires", "subtracts the lifetime", shiftsTime(-2*time.Hour, expires)).OncePer(replyFormats...)
	m.Add(prefix+"time-precision", "writes nanoseconds", shiftsTime(123*time.Nanosecond, expires)).OncePer(replyFormats...)
	m.Add(prefix+"time-precision", "writes nanoseconds in issued_at", shiftsTime(123*time.Nanosecond, issuedAt))
	m.Add(prefix+"issued-at", "leaves it at zero", mutation.Sets(issuedAt, "1970-01-01T00:00:00.000000Z"))
	m.Add(prefix+"issued-at", "writes local time with a Z", shiftsTime(time.Hour/2, issuedAt))

	m.Add(prefix+"tenant", "does not name the tenant", mutation.Drops(tenant)).OncePer(replyFormats...)
	m.Add(prefix+"tenant", "gives the tenant's id for its name", mutation.Sets(tenant+".name", "8001"))
	m.Add(prefix+"role-ids", "sends names alone", sendsNoRoleIDs).OncePer(replyFormats...)
	m.Add(prefix+"no-roles", "leaves an empty list out", mutation.Drops("access.user.roles")).OncePer(wantsXML)
	m.Add(prefix+"no-roles", "sends null for an empty list",
		mutation.OnSuccess(func(r *mutation.Response) { r.SetJSON("access.user.roles", "null") }).Only(mutation.Not(wantsXML)))
	m.Add(prefix+"no-roles", "gives everyone a role", addsRole("4003", "conformance-member"))
}

func leavesPlaceholder(field string) func(*tree.Node) {
	return func(endpoint *tree.Node) {
		for _, url := range endpoint.Select(field) {
			url.Text = strings.ReplaceAll(url.Text, "8001", "%tenant_id%")
		}
	}
}

func addCatalogMutants(m *mutation.Mutants) {
	const prefix = "openstack-v2.catalog."
	m.Add(prefix+"present", "sends no catalog", mutation.Drops(catalog)).OncePer(replyFormats...)
	m.Add(prefix+"present", "sends services without endpoints", editsEndpoints((*tree.Node).Remove))

	for _, field := range []string{"publicURL", "internalURL", "adminURL"} {
		m.Add(prefix+"endpoints", "leaves the placeholder in "+field, editsEndpoints(leavesPlaceholder(field))).OncePer(replyFormats...)
		m.Add("openstack-v2.token-login.tenant", "leaves the placeholder in "+field, editsEndpoints(leavesPlaceholder(field))).OncePer(exchange)
		m.Add("openstack-v2.ec2.login", "leaves the placeholder in "+field, editsEndpoints(leavesPlaceholder(field))).OncePer(ec2Login)
	}
	for _, field := range []string{"adminURL", "region"} {
		drop := func(endpoint *tree.Node) { endpoint.Delete(field) }
		m.Add(prefix+"details", "sends no "+field, editsEndpoints(drop)).OncePer(loginMethods...)
		m.Add(prefix+"details", "sends no "+field, mutation.Chain(editsEndpoints(drop), editsEach("endpoints", drop))).OncePer(validation, endpointList)
	}
	m.Add(prefix+"endpoints", "leaves out a service with no tenant in its URL", editsEndpoints(func(endpoint *tree.Node) {
		if !endpoint.Has("tenantId") {
			endpoint.Remove()
		}
	}))
	m.Add(prefix+"endpoints", "gives the tenant's name for tenantId",
		editsEndpoints(func(endpoint *tree.Node) { endpoint.Set("tenantId", "conformance-alpha") }))

	m.Add(prefix+"disabled-endpoint", "lists disabled endpoints", listsDisabledEndpoint).OncePer(replyFormats...)
}

var listsDisabledEndpoint = editsEach(catalog, func(service *tree.Node) {
	const url = "https://west.dns.example.test/v1"
	if service.Get("type") != "conformance-dns" {
		return
	}
	if service.IsXML() {
		service.Append(tree.Parse(`<endpoint region="conformance-west" publicURL="` + url + `"/>`).Children[0])
	} else {
		service.Select("endpoints")[0].Append(tree.Parse(`{"region":"conformance-west","publicURL":"` + url + `"}`))
	}
})

func addDiscoveryMutants(m *mutation.Mutants) {
	const prefix = "openstack-v2.discovery."
	documents := mutation.Paths("/v2.0", "/v2.0/")
	m.Add(prefix+"version", "lists no media types", mutation.Drops("version.media-types")).OncePer(documents...)
	m.Add(prefix+"version", "leaves the v out of the id", mutation.Sets("version.id", "2.0"))
	m.Add(prefix+"version", "calls v2.0 experimental, which clients pass over", mutation.Sets("version.status", "experimental"))
	m.Add(prefix+"version", "has no route with the slash", mutation.Refuses(http.StatusNotFound)).OncePer(documents[1])
	m.Add(prefix+"status", "calls v2.0 alpha", mutation.Sets("version.status", "ALPHA"))
	m.Add(prefix+"self-link", "links to localhost", mutation.Sets("version.links.*.href", "http://localhost:5000/v2.0/")).OncePer(documents...)
	m.Add(prefix+"self-link", "links with the wrong scheme", mutation.Sets("version.links.*.href", "https://keystone.example.test/v2.0/"))
	m.Add(prefix+"extensions", "asks for a token", mutation.Refuses(http.StatusUnauthorized))
	m.Add(prefix+"extensions", "gives no aliases", mutation.Drops("extensions.values.*.alias"))
}
