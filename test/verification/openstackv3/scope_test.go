package openstackv3

import (
	"fmt"
	"net/http"
	"strings"

	"github.com/keystone-conformance/keystone-conformance/reports"
	"github.com/keystone-conformance/keystone-conformance/test/verification/mutation"
	"github.com/keystone-conformance/keystone-conformance/test/verification/tree"
)

var ignoresScope = mutation.Before(func(c *mutation.Call) { c.Delete("auth.scope") })

func scopeTo(name string) func(*mutation.Call) {
	return func(c *mutation.Call) {
		c.SetJSON("auth.scope", fmt.Sprintf(`{"project":{"id":%q}}`, projectCalled(name).ID))
	}
}

var (
	unscoped          = mutation.Not(mutation.BodyHas("auth.scope"))
	hasDefaultProject = mutation.Where("a default project", func(c *mutation.Call) bool { return namedUser(c).DefaultProject != "" })
)

func addScopeMutants(m *mutation.Mutants) {
	for _, field := range []string{"catalog", "roles"} {
		m.Add("openstack-v3.scope.unscoped", "always sends "+field, mutation.OnSuccess(func(r *mutation.Response) { r.SetJSON("token."+field, "[]") }))
	}
	m.Add("openstack-v3.scope.unscoped", "picks a project itself", mutation.Before(scopeTo("conformance-alpha")))

	m.Add("openstack-v3.scope.project", "ignores the scope", ignoresScope).OncePer(namings(project)...)
	m.Add("openstack-v3.scope.project", "names no domain for the project", mutation.Drops("token.project.domain"))
	m.Add("openstack-v3.scope.project-name-per-domain", "looks in the user's domain", ignoresDomainOf(project)).OncePer(namings(project)[1:]...)

	m.Add("openstack-v3.scope.project-roles", "grants too much", grantsAdmin)
	m.Add("openstack-v3.scope.project-roles", "loses the second role", mutation.Drops("token.roles.1"))
	m.Add("openstack-v3.scope.project-roles", "gives the roles of all the user's projects", mutation.After(func(c *mutation.Call, r *mutation.Response) {
		other := c.Clone()
		scopeTo("conformance-alpha")(other)
		r.Put("token.roles", other.Forward().Select("token.roles")[0])
	}))

	m.Add("openstack-v3.scope.domain", "ignores the scope", ignoresScope).OncePer(domainNamings...)
	m.Add("openstack-v3.scope.domain", "grants too much", grantsAdmin).OncePer(domainNamings...)
	m.Add("openstack-v3.scope.domain", "shows the user's domain for the scope",
		mutation.OnSuccess(func(r *mutation.Response) { r.Put("token.domain", r.Select("token.user.domain")[0]) }))

	m.Add("openstack-v3.scope.default-project", "ignores the default project",
		mutation.Before(func(c *mutation.Call) { c.Set("auth.scope", "unscoped") }).Only(unscoped)).OncePer(loginMethods...)
	m.Add("openstack-v3.scope.default-project", "leaves out the catalog", mutation.Drops("token.catalog")).OncePer(unscoped)
	m.Add("openstack-v3.scope.default-project", "stores the token without it", mutation.Drops("token.project").Only(validation))
	m.Add("openstack-v3.scope.explicit-beats-default", "prefers the default project", ignoresScope).OncePer(hasDefaultProject)
	m.Add("openstack-v3.scope.default-project-needs-role", "insists on the default project", mutation.Before(func(c *mutation.Call) {
		c.SetJSON("auth.scope", fmt.Sprintf(`{"project":{"id":%q}}`, namedUser(c).DefaultProject))
	}))
	m.Add("openstack-v3.scope.explicit-unscoped", "takes it for no scope", ignoresScope)
	m.Add("openstack-v3.scope.implied-roles", "follows one implication only", mutation.OnSuccess(func(r *mutation.Response) {
		for _, role := range r.Select("token.roles.*") {
			if role.Get("name") == "conformance-member" {
				role.Remove()
			}
		}
	}))
}

func addScopeRefusalMutants(m *mutation.Mutants) {
	targets := append(namings(project), domainNamings...)
	fallsBack := mutation.AcceptsAsIf(func(c *mutation.Call) { c.Delete("auth.scope") })
	notFound := mutation.ReplacesStatus(http.StatusUnauthorized, http.StatusNotFound)

	m.Add("openstack-v3.scope.project-and-domain", "lets the project win", mutation.AcceptsAsIf(func(c *mutation.Call) { c.Delete(domain) })).OncePer(loginMethods...)
	m.Add("openstack-v3.scope.project-name-needs-domain", "assumes the default domain", ignoresDomainOf(project)).OncePer(loginMethods...)

	scopeStartsWith := func(json string) mutation.Condition {
		return mutation.Where(json, func(c *mutation.Call) bool { return strings.Contains(c.Body(), `"scope":`+json) })
	}
	m.Add("openstack-v3.scope.malformed", "crashes", crashesOnBadRequest).OncePer(scopeStartsWith(`{"project":{}`), scopeStartsWith(`{"domain":{}`), scopeStartsWith(`{"project":"`))
	m.Add("openstack-v3.scope.empty", "takes it for no scope", ignoresScope).OncePer(scopeStartsWith("{}"), scopeStartsWith("null"))

	m.Add("openstack-v3.scope.unknown-project", "answers 404", notFound).OncePer(namings(project)...)
	m.Add("openstack-v3.scope.unknown-project", "issues an unscoped token", fallsBack)
	m.Add("openstack-v3.scope.unknown-domain", "answers 404", notFound).OncePer(domainNamings...)
	m.Add("openstack-v3.scope.project-in-wrong-domain", "falls back on the default domain", ignoresDomainOf(project)).
		OncePer(namings(project)[1:]...).OncePer(domainIs(project)...)

	m.Add("openstack-v3.scope.no-role", "crashes", mutation.ReplacesStatus(http.StatusUnauthorized, http.StatusInternalServerError)).
		OncePer(loginMethods...).OncePer(targets...)
	m.Add("openstack-v3.scope.no-role", "issues an unscoped token", fallsBack).OncePer(loginMethods...).OncePer(targets...)
	m.Add("openstack-v3.scope.no-role", "refuses every scope", mutation.Refuses(http.StatusUnauthorized)).OncePer(mutation.BodyHas("auth.scope"))

	toDisabled := mutation.Where("a disabled project", func(c *mutation.Call) bool {
		return c.Get(project+".id") == string(projectCalled("conformance-disabled").ID)
	})
	m.Add("openstack-v3.scope.refusal-status", "answers 403", forbidsInstead).
		OncePer(mutation.FirstMatching(toDisabled, mutation.BodyHas(project), mutation.BodyHas(domain), mutation.BodyHas(system))...)

	m.Add("openstack-v3.scope.disabled", "overlooks a disabled project", mutation.IgnoresDisabledProject).
		OncePer(loginMethods...).OncePer(namings(project)...)
	m.Add("openstack-v3.scope.disabled", "overlooks a disabled domain", mutation.IgnoresDisabledDomain).
		OncePer(loginMethods...).OncePer(targets...)
}

// editsEndpoints edits each endpoint of a token's catalog.
func editsEndpoints(edit func(*tree.Node)) mutation.Bug {
	return mutation.OnSuccess(func(r *mutation.Response) {
		for _, endpoint := range r.Select("token.catalog.*.endpoints.*") {
			edit(endpoint)
		}
	})
}

func addCatalogMutants(m *mutation.Mutants) {
	for id, scope := range map[reports.RequirementID]string{"openstack-v3.catalog.project": project, "openstack-v3.catalog.domain": domain} {
		m.Add(id, "sends no catalog", mutation.Drops("token.catalog")).OncePer(mutation.BodyHas(scope))
		m.Add(id, "sends null for a list", mutation.OnSuccess(func(r *mutation.Response) { r.SetJSON("token.catalog.-1.endpoints", "null") }))
		m.Add(id, "spells the key Catalog", mutation.OnSuccess(func(r *mutation.Response) { r.Select("token.catalog")[0].Name = "Catalog" }))
	}

	m.Add("openstack-v3.catalog.interfaces", "lists one endpoint per service", mutation.Drops("token.catalog.*.endpoints.1"))
	m.Add("openstack-v3.catalog.interfaces", "calls every endpoint public", mutation.Sets("token.catalog.*.endpoints.*.interface", "public"))
	m.Add("openstack-v3.catalog.interfaces", "leaves the placeholder in admin URLs", editsEndpoints(func(endpoint *tree.Node) {
		if endpoint.Get("interface") == "admin" {
			endpoint.Set("url", strings.ReplaceAll(endpoint.Get("url"), string(projectCalled("conformance-alpha").ID), "$(project_id)s"))
		}
	}))

	m.Add("openstack-v3.catalog.disabled-endpoint", "lists a disabled endpoint", mutation.OnSuccess(func(r *mutation.Response) {
		for _, service := range r.Select("token.catalog.*") {
			if service.Get("type") == "conformance-dns" {
				service.Select("endpoints")[0].Append(tree.Parse(
					`{"id":"1302","interface":"public","region":"conformance-west","url":"https://west.dns.example.test/v1"}`))
			}
		}
	})).OncePer(mutation.BodyHas(project), mutation.BodyHas(domain))

	m.Add("openstack-v3.catalog.region-and-region-id", "sends only region_id", mutation.Drops("token.catalog.*.endpoints.*.region"))
	m.Add("openstack-v3.catalog.region-and-region-id", "loses region_id on a second endpoint", mutation.Drops("token.catalog.0.endpoints.1.region_id"))

	m.Add("openstack-v3.catalog.nocatalog", "ignores the parameter", mutation.Before(func(c *mutation.Call) { c.Query.Del("nocatalog") })).OncePer(login, validation)
	m.Add("openstack-v3.catalog.nocatalog", "loses a role with the catalog", mutation.Drops("token.roles.1").Only(noCatalog)).OncePer(login, validation)
}
