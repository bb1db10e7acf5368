package openstackv3

import (
	"net/http"

	. "github.com/onsi/gomega"

	"github.com/keystone-conformance/keystone-conformance/reports"
	"github.com/keystone-conformance/keystone-conformance/specs/internal/check"
	"github.com/keystone-conformance/keystone-conformance/specs/internal/raw"
	"github.com/keystone-conformance/keystone-conformance/specs/schemas"
)

// authRoute tells callers what is available to them.
type authRoute struct {
	name    string
	request check.Request
	// rule judges the route's answer to a valid caller.
	rule reports.RequirementID
}

var (
	projectsRoute = authRoute{name: "projects", request: newRequest(http.MethodGet, "/v3/auth/projects", schemas.V3Projects), rule: "openstack-v3.available.projects"}
	domainsRoute  = authRoute{name: "domains", request: newRequest(http.MethodGet, "/v3/auth/domains", schemas.V3Domains), rule: "openstack-v3.available.domains"}
	catalogRoute  = authRoute{name: "catalog", request: newRequest(http.MethodGet, "/v3/auth/catalog", schemas.V3Catalog), rule: "openstack-v3.available.catalog"}
	systemRoute   = authRoute{name: "system", request: newRequest(http.MethodGet, "/v3/auth/system", schemas.V3System), rule: "openstack-v3.system.available"}

	availableRoutes = []authRoute{projectsRoute, domainsRoute, catalogRoute}
)

// cachedReply is the route's answer to the account.
func (route authRoute) cachedReply(c *check.C) *check.Reply {
	return c.SendCached(route.request.As(accountToken(c).id), check.KeepAny)
}

func (route authRoute) twinsReply(c *check.C) *check.Reply {
	return c.SendCached(route.request.As(twinToken(c)), check.KeepAny)
}

func (route authRoute) expectAnswer(c *check.C, reply *check.Reply) *check.Reply {
	return check.Given(c, route.rule, func() *check.Reply { return expectSuccess(reply, route.rule, http.StatusOK) })
}

// expectWorks asserts that the route answers the account.
func (route authRoute) expectWorks(c *check.C) *check.Reply {
	return route.expectAnswer(c, route.cachedReply(c))
}

// authRoutes counts as offered when any of its routes is.
var authRoutes = &check.Feature{Name: "auth-routes", Absent: func(c *check.C) (how string) {
	for _, route := range availableRoutes {
		if how = check.AbsentIfNoRoute(route.cachedReply(c)); how == "" {
			break
		}
	}
	return how
}}

func describeAvailableScopes(s *check.Suite) {
	s.Describe("the projects, domains and catalog that are available to a caller", func() {
		rule := s.May(authRoutes, "openstack-v3.available.projects",
			"/v3/auth/projects lists the projects on which the caller has a role, and no others.", keystone22, check.World)
		rule.Specify(func(c *check.C) {
			reply := projectsRoute.twinsReply(c).ExpectStatus(http.StatusOK)
			var want, got []string
			for _, domain := range []check.DomainName{check.DefaultDomain, check.OtherDomain} {
				project := c.Project(check.TwinProject, domain)
				want = append(want, nameAndID(project.ID, project.Name)+" in "+project.Domain.ID+", enabled: true")
			}
			for _, project := range reply.All("projects") {
				got = append(got, nameAndIDOf(project)+" in "+project.At("domain_id").Text()+", enabled: "+project.At("enabled").Text())
			}
			reply.Expect("the projects", got).To(ConsistOf(want))
		})

		rule = s.May(authRoutes, "openstack-v3.available.domains",
			"/v3/auth/domains lists the domains on which the caller has a role, and no others.", keystone22, check.World)
		rule.Specify(func(c *check.C) {
			reply := domainsRoute.twinsReply(c).ExpectStatus(http.StatusOK)
			var got []string
			for _, domain := range reply.All("domains") {
				got = append(got, nameAndIDOf(domain)+", enabled: "+domain.At("enabled").Text())
			}
			other := c.Domain(check.OtherDomain)
			reply.Expect("the domains", got).To(ConsistOf(nameAndID(other.ID, other.Name) + ", enabled: true"))
		})

		rule = s.May(authRoutes, "openstack-v3.available.nothing", "A caller with no roles gets empty lists.", keystone22, check.World)
		for _, route := range []authRoute{projectsRoute, domainsRoute} {
			rule.It(route.name, func(c *check.C) {
				caller := cachedToken(c, passwordLogin(c, c.User(check.NoRoleOnDefaultUser))).id
				reply := route.expectAnswer(c, c.Send(route.request.As(caller)))
				reply.Expect(route.name, raw.Texts(reply.All(route.name), "name")).To(BeEmpty())
			})
		}

		rule = s.May(authRoutes, "openstack-v3.available.catalog",
			"/v3/auth/catalog returns the catalog of the caller's token.", keystone22, check.AccountProject)
		rule.Specify(func(c *check.C) {
			t := accountToken(c)
			c.Assuming(func(c *check.C) { givenCatalog(c, t) })
			reply := catalogRoute.expectWorks(c)
			expectCatalog(c, reply, "catalog")
			reply.Expect("the catalog", withoutVendorKeys(reply.At("catalog")).String()).To(Equal(withoutVendorKeys(t.At("token.catalog")).String()))
		})

		rule = s.May(authRoutes, "openstack-v3.available.catalog-needs-scope",
			"/v3/auth/catalog refuses an unscoped token with 403.", keystone22, check.World)
		rule.Specify(func(c *check.C) {
			catalogRoute.expectWorks(c)
			c.Send(catalogRoute.request.As(unscopedToken(c).id)).ExpectStatus(http.StatusForbidden)
		})

		rule = s.May(authRoutes, "openstack-v3.available.caller-required",
			"The /v3/auth routes refuse a token that is missing or not valid with 401.", keystone22, check.AccountProject)
		for _, route := range availableRoutes {
			rule.It(route.name, func(c *check.C) {
				route.expectWorks(c)
				expectInvalidCallersRefused(c, route.request)
			})
		}

		rule = s.Should("openstack-v3.available.head", "The /v3/auth routes answer HEAD with the status that GET has.",
			keystone22And27, check.AccountProject).OfFeature(authRoutes)
		for _, route := range availableRoutes {
			rule.It(route.name, func(c *check.C) {
				status, request := route.expectWorks(c).Status, route.request
				request.Method = http.MethodHead
				c.Send(request.As(accountToken(c).id)).ExpectStatus(status)
				c.Send(request).ExpectStatus(c.SendCached(route.request, check.KeepAny).Status)
			})
		}

		rule = s.May(federationLists, "openstack-v3.available.federation-lists",
			"/v3/OS-FEDERATION/projects and /domains list the same as their successors under /v3/auth.", keystone22And27, check.World).GuardsAccess()
		for _, route := range []authRoute{projectsRoute, domainsRoute} {
			rule.It(route.name, func(c *check.C) {
				ids := func(reply *check.Reply) []string { return raw.Texts(reply.All(route.name), "id") }
				successor := route.expectAnswer(c, route.twinsReply(c))
				reply := federationList(c, route).ExpectStatus(http.StatusOK)
				c.Given(route.rule, func() { reply.Expect("the ids of the "+route.name, ids(reply)).To(ConsistOf(ids(successor))) })
			})
		}
	})
}

var federationLists = &check.Feature{Name: "federation-lists", Absent: func(c *check.C) string {
	c.NeedFeature(authRoutes)
	// A server may keep these routes for federated users.
	return check.AbsentIf(federationList(c, projectsRoute),
		http.StatusUnauthorized, http.StatusForbidden, http.StatusNotFound, http.StatusMethodNotAllowed, http.StatusNotImplemented)
}}

// federationList is held to no schema, since only what it lists is judged.
func federationList(c *check.C, like authRoute) *check.Reply {
	request := check.Request{Method: http.MethodGet, Path: "/v3/OS-FEDERATION/" + like.name}.Accepting(check.JSON)
	return c.SendCached(request.As(twinToken(c)), check.KeepAny)
}

func expectInvalidCallersRefused(c *check.C, request check.Request) {
	c.Send(request).ExpectStatus(http.StatusUnauthorized)
	for _, invalid := range invalidTokens {
		c.Send(request.As(invalid.token(c))).ExpectStatus(http.StatusUnauthorized)
	}
}

// twinToken is that of a user with roles on a project in each of two domains, and on one of those domains.
func twinToken(c *check.C) check.Token {
	return cachedToken(c, passwordLogin(c, c.User(check.TwinUser, check.DefaultDomain))).id
}
