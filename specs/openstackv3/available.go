package openstackv3

import (
	"net/http"

	. "github.com/onsi/gomega"

	"github.com/keystone-conformance/keystone-conformance/specs/internal/check"
	"github.com/keystone-conformance/keystone-conformance/specs/internal/raw"
	v3 "github.com/keystone-conformance/keystone-conformance/specs/internal/v3"
	"github.com/keystone-conformance/keystone-conformance/specs/schemas"
)

var (
	listProjects = request(http.MethodGet, "/v3/auth/projects", schemas.V3Projects)
	listDomains  = request(http.MethodGet, "/v3/auth/domains", schemas.V3Domains)
	showCatalog  = request(http.MethodGet, "/v3/auth/catalog", schemas.V3Catalog)
)

type authRoute = check.Row[check.Request]

var availableRoutes = check.Table(check.Named("projects", listProjects), check.Named("domains", listDomains), check.Named("catalog", showCatalog))

// authRoutes counts as offered when any of its routes is.
var authRoutes = &check.Feature{Name: "auth-routes", Absent: func(c *check.C) (how string) {
	for _, route := range availableRoutes {
		reply := c.SendCached(route.Value.As(shared(c, asAccount(c)).id), check.KeepAny)
		if how = check.AbsentIfNoRoute(reply); how == "" {
			break
		}
	}
	return how
}}

func availableScopeRules(s *check.Suite) {
	s.May(authRoutes, "openstack-v3.available.projects",
		"/v3/auth/projects lists the projects on which the caller has a role, and no others.", keystone22, check.World).
		Specify(func(c *check.C) {
			reply := c.Send(listProjects.As(twinsToken(c))).ExpectStatus(http.StatusOK)
			var want, got []string
			for _, domain := range []check.DomainName{check.DefaultDomain, check.OtherDomain} {
				project := c.Project(check.TwinProject, domain)
				want = append(want, label(project.ID, project.Name)+" in "+project.Domain.ID+", enabled: true")
			}
			for _, project := range reply.All("projects") {
				got = append(got, labelOf(project)+" in "+project.At("domain_id").Text()+", enabled: "+project.At("enabled").Text())
			}
			reply.Expect("the projects", got).To(ConsistOf(want))
		})

	s.May(authRoutes, "openstack-v3.available.domains",
		"/v3/auth/domains lists the domains on which the caller has a role, and no others.", keystone22, check.World).
		Specify(func(c *check.C) {
			reply, other := c.Send(listDomains.As(twinsToken(c))).ExpectStatus(http.StatusOK), c.Domain(check.OtherDomain)
			var got []string
			for _, domain := range reply.All("domains") {
				got = append(got, labelOf(domain)+", enabled: "+domain.At("enabled").Text())
			}
			reply.Expect("the domains", got).To(ConsistOf(label(other.ID, other.Name) + ", enabled: true"))
		})

	check.Each(s.May(authRoutes, "openstack-v3.available.nothing",
		"A caller with no roles gets empty lists.", keystone22, check.World),
		availableRoutes[:2], func(c *check.C, route authRoute) {
			reply := c.Send(route.Value.As(shared(c, v3.AsUser(c.User(check.NoRoleOnDefaultUser))).id)).ExpectStatus(http.StatusOK)
			reply.Expect(route.Name, raw.Texts(reply.All(route.Name), "name")).To(BeEmpty())
		})

	s.May(authRoutes, "openstack-v3.available.catalog",
		"/v3/auth/catalog returns the catalog of the caller's token.", keystone22, check.AccountProject).
		Specify(func(c *check.C) {
			t := shared(c, asAccount(c))
			reply := c.SendCached(showCatalog.As(t.id), check.KeepAny).ExpectStatus(http.StatusOK)
			expectCatalog(c, reply, "catalog")
			reply.Expect("the catalog", documented(reply.At("catalog")).String()).To(Equal(documented(t.At("token.catalog")).String()))
		})

	s.May(authRoutes, "openstack-v3.available.catalog-needs-scope",
		"/v3/auth/catalog refuses an unscoped token with 403.", keystone22, check.World).
		Specify(func(c *check.C) {
			c.SendCached(showCatalog.As(shared(c, asAccount(c)).id), check.KeepAny).ExpectStatus(http.StatusOK)
			c.Send(showCatalog.As(parentToken(c).id)).ExpectStatus(http.StatusForbidden)
		})

	check.Each(s.May(authRoutes, "openstack-v3.available.caller-required",
		"The /v3/auth routes refuse a token that is missing or not valid with 401.", keystone22, check.AccountProject),
		availableRoutes, func(c *check.C, route authRoute) {
			c.SendCached(route.Value.As(shared(c, asAccount(c)).id), check.KeepAny).ExpectStatus(http.StatusOK)
			refuseBadCallers(c, route.Value)
		})
}

func refuseBadCallers(c *check.C, route check.Request) {
	c.Send(route).ExpectStatus(http.StatusUnauthorized)
	for _, dead := range deadTokens {
		c.Send(route.As(dead.Value(c))).ExpectStatus(http.StatusUnauthorized)
	}
}

func twinsToken(c *check.C) check.Token {
	return shared(c, v3.AsUser(c.User(check.TwinUser, check.DefaultDomain))).id
}
