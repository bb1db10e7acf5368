package openstackv2

import (
	"net/http"
	"slices"

	. "github.com/onsi/gomega"

	"github.com/keystone-conformance/keystone-conformance/specs/internal/check"
	"github.com/keystone-conformance/keystone-conformance/specs/internal/raw"
	v2 "github.com/keystone-conformance/keystone-conformance/specs/internal/v2"
	"github.com/keystone-conformance/keystone-conformance/specs/schemas"
)

var tenantsRequest = request(http.MethodGet, "/v2.0/tenants", schemas.V2Tenants)

var tenantList = &check.Feature{Name: "v2-tenants", Absent: func(c *check.C) string {
	return check.AbsentIfNoRoute(c.Send(tenantsRequest.As(logIn(c, asAccount(c)).ID)))
}}

// listTenants returns a reply with the ids in it.
func listTenants(c *check.C, request check.Request) (*check.Reply, []string) {
	reply := c.Send(request).ExpectStatus(http.StatusOK)
	return reply, raw.Texts(reply.All("tenants"), "id")
}

func tenantRules(s *check.Suite) {
	check.Each(s.May(tenantList, "openstack-v2.tenants.own",
		"A token in X-Auth-Token, scoped or not, lists the user's tenants.", authenticateSection, check.Password, check.AccountProject),
		check.Table(check.Named("unscoped", asAccount), check.Named("scoped", atHome)),
		func(c *check.C, login check.Row[func(*check.C) v2.Login]) {
			reply, ids := listTenants(c, tenantsRequest.As(logIn(c, login.Value(c)).ID))
			reply.Expect("the tenants' ids", ids).To(ContainElement(c.AccountProject().ID))
			home := reply.All("tenants")[slices.Index(ids, c.AccountProject().ID)]
			reply.Expect("the tenant's name", home.At("name").Text()).To(check.BeNamed(c.AccountProject().Name))
			reply.Expect("the tenant's enabled", home.At("enabled").Text()).To(Equal("true"))
		})

	s.May(tenantList, "openstack-v2.tenants.only-own",
		"The list has every enabled tenant on which the user has a role, and none on which it has no role.", kilo, check.World).
		Specify(func(c *check.C) {
			reply, ids := listTenants(c, tenantsRequest.As(logIn(c, atHome(c)).ID))
			reply.Expect("the tenants' ids", ids).To(ContainElements(c.AccountProject().ID, c.Project(check.Beta).ID))
			for _, id := range ids {
				roles := c.GrantedRoles(c.Account(), check.OnProject(check.Project{ID: id}))
				reply.Expect("the user's roles on the listed tenant "+id, roles).NotTo(BeEmpty())
			}
		})

	s.May(tenantList, "openstack-v2.tenants.paging",
		"limit cuts the list short, and marker starts it after that tenant.", kilo, check.World).
		Specify(func(c *check.C) {
			list := tenantsRequest.As(logIn(c, asAccount(c)).ID)
			whole, all := listTenants(c, list)
			whole.Expect("the number of tenants", len(all)).To(BeNumerically(">=", 2))
			first, ids := listTenants(c, list.Query("limit", "1"))
			first.Expect("the first page", ids).To(Equal(all[:1]))
			rest, ids := listTenants(c, list.Query("marker", all[0]))
			rest.Expect("the tenants after the marker", ids).To(Equal(all[1:]))
			second, ids := listTenants(c, list.Query("marker", all[0]).Query("limit", "1"))
			second.Expect("the second page", ids).To(Equal(all[1:2]))
		})

	check.Each(s.May(tenantList, "openstack-v2.tenants.caller",
		"A request without a valid token is refused with 401.", authenticateSection, check.Password),
		badCallers, func(c *check.C, caller deadToken) {
			listTenants(c, tenantsRequest.As(logIn(c, asAccount(c)).ID))
			c.Send(tenantsRequest.As(caller.Value(c))).ExpectStatus(http.StatusUnauthorized)
		})

	s.May(tenantList, "openstack-v2.tenants.expired-caller",
		"A request with an expired token is refused with 401.", kilo, check.Password, check.Clock).
		Specify(func(c *check.C) {
			c.Send(tenantsRequest.As(expired(c))).ExpectStatus(http.StatusUnauthorized)
			listTenants(c, tenantsRequest.As(logIn(c, asAccount(c)).ID))
		})
}
