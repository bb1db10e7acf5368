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

var tenantsRequest = newRequest(http.MethodGet, "/v2.0/tenants", schemas.V2Tenants)

var tenantList = &check.Feature{Name: "v2-tenants", Absent: func(c *check.C) string {
	return check.AbsentIfNoRoute(c.Send(tenantsRequest.As(logIn(c, accountLogin(c)).ID)))
}}

// listTenants asserts that the request succeeds, and returns the reply with the ids in it.
func listTenants(c *check.C, request check.Request) (*check.Reply, []string) {
	reply := c.Send(request).ExpectStatus(http.StatusOK)
	return reply, raw.Texts(reply.All("tenants"), "id")
}

func describeTenantList(s *check.Suite) {
	s.Describe("listing tenants", func() {
		rule := s.May(tenantList, "openstack-v2.tenants.own",
			"A token in X-Auth-Token, scoped or not, lists the user's tenants.", authenticateSection, check.Password, check.AccountProject)
		for _, caller := range []struct {
			name  string
			login func(*check.C) v2.Login
		}{
			{name: "unscoped", login: accountLogin},
			{name: "scoped", login: scopedLogin},
		} {
			rule.It(caller.name, func(c *check.C) {
				tenant := c.AccountProject()

				reply, ids := listTenants(c, tenantsRequest.As(logIn(c, caller.login(c)).ID))

				reply.Expect("the tenants' ids", ids).To(ContainElement(tenant.ID))
				listed := reply.All("tenants")[slices.Index(ids, tenant.ID)]
				reply.Expect("the tenant's name", listed.At("name").Text()).To(check.BeNamed(tenant.Name))
				reply.Expect("the tenant's enabled", listed.At("enabled").Text()).To(Equal("true"))
			})
		}

		s.May(tenantList, "openstack-v2.tenants.only-own",
			"The list has every enabled tenant on which the user has a role, and none on which it has no role.", kilo, check.World).
			Specify(func(c *check.C) {
				reply, ids := listTenants(c, tenantsRequest.As(logIn(c, scopedLogin(c)).ID))

				reply.Expect("the tenants' ids", ids).To(ContainElements(c.AccountProject().ID, c.Project(check.Beta).ID))
				for _, id := range ids {
					roles := c.GrantedRoles(c.Account(), check.OnProject(check.Project{ID: id}))
					reply.Expect("the user's roles on the listed tenant "+id, roles).NotTo(BeEmpty())
				}
			})

		s.May(tenantList, "openstack-v2.tenants.paging",
			"limit cuts the list short, and marker starts it after that tenant.", kilo, check.World).
			Specify(func(c *check.C) {
				list := tenantsRequest.As(logIn(c, accountLogin(c)).ID)
				whole, all := listTenants(c, list)
				whole.Expect("the number of tenants", len(all)).To(BeNumerically(">=", 2))

				first, ids := listTenants(c, list.Query("limit", "1"))
				first.Expect("the first page", ids).To(Equal(all[:1]))
				rest, ids := listTenants(c, list.Query("marker", all[0]))
				rest.Expect("the tenants after the marker", ids).To(Equal(all[1:]))
				second, ids := listTenants(c, list.Query("marker", all[0]).Query("limit", "1"))
				second.Expect("the second page", ids).To(Equal(all[1:2]))
			})

		rule = s.May(tenantList, "openstack-v2.tenants.caller",
			"A request without a valid token is refused with 401.", authenticateSection, check.Password)
		for _, caller := range invalidCallers {
			rule.It(caller.name, func(c *check.C) { expectTenantListRefused(c, caller.token(c), http.StatusUnauthorized) })
		}

		s.May(tenantList, "openstack-v2.tenants.expired-caller",
			"A request with an expired token is refused with 401.", kilo, check.Password, check.Clock).
			Specify(func(c *check.C) { expectTenantListRefused(c, expiredToken(c), http.StatusUnauthorized) })
	})
}

func expectTenantListRefused(c *check.C, caller check.Token, statuses ...int) {
	c.Send(tenantsRequest.As(caller)).ExpectStatus(statuses...)
	listTenants(c, tenantsRequest.As(logIn(c, accountLogin(c)).ID))
}
