package openstackv2

import (
	"net/http"
	"slices"

	. "github.com/onsi/gomega"

	"github.com/keystone-conformance/keystone-conformance/specs/internal/check"
	"github.com/keystone-conformance/keystone-conformance/specs/internal/raw"
	"github.com/keystone-conformance/keystone-conformance/specs/schemas"
)

var tenantsRequest = newRequest(http.MethodGet, "/v2.0/tenants", schemas.V2Tenants)

var tenantList = &check.Feature{Name: "v2-tenants", Absent: func(c *check.C) string {
	return check.AbsentIfNoRoute(c.Send(tenantsRequest.As(unscopedToken(c))))
}}

// tenantsReply is a list of tenants.
type tenantsReply struct{ *check.Reply }

// tenants also finds those that Keystone 2011.3 wraps in values.
func (r tenantsReply) tenants() []raw.Node {
	if r.Node.At("tenants.values").Exists() {
		return r.All("tenants.values")
	}
	return r.All("tenants")
}

func (r tenantsReply) ids() []string { return raw.Texts(r.tenants(), "id") }

func expectTenantsListed(c *check.C, request check.Request) tenantsReply {
	return tenantsReply{expectSuccess(c.Send(request), tenantListRule, http.StatusOK)}
}

// listTenants gets a token's tenants as a step of the set-up.
func listTenants(c *check.C, token check.Token) tenantsReply {
	return tenantsReply{fetch(c, tenantListRule, tenantsRequest.As(token))}
}

func describeTenantList(s *check.Suite) {
	s.Describe("listing tenants", func() {
		rule := s.May(tenantList, "openstack-v2.tenants.own",
			"A token in X-Auth-Token, scoped or not, lists the user's tenants.", authenticateSection, check.Password, check.AccountProject)
		for _, caller := range []tokenKind{{name: "unscoped", token: unscopedToken}, {name: "scoped", token: scopedToken}} {
			rule.It(caller.name, func(c *check.C) {
				tenant := c.AccountProject()

				list := expectTenantsListed(c, tenantsRequest.As(caller.token(c)))

				list.Expect("the tenants' ids", list.ids()).To(ContainElement(tenant.ID))
				at := slices.Index(list.ids(), tenant.ID)
				list.Expect("the tenant's name", list.tenants()[at].At("name").Text()).To(check.BeNamed(tenant.Name))
				list.Expect("the tenant's enabled", list.tenants()[at].At("enabled").Text()).To(Equal("true"))
			})
		}

		s.May(tenantList, "openstack-v2.tenants.only-own",
			"The list has every enabled tenant on which the user has a role, and none on which it has no role. A disabled one says so.",
			kilo, check.World).
			GuardsAccess().
			Specify(func(c *check.C) {
				list := listTenants(c, scopedToken(c))

				list.Expect("the tenants' ids", list.ids()).To(ContainElements(c.AccountProject().ID, c.Project(check.Beta).ID))
				for i, id := range list.ids() {
					roles := c.GrantedRoles(c.Account(), check.OnProject(check.Project{ID: id}))
					list.Expect("the user's roles on the listed tenant "+id, roles).NotTo(BeEmpty())
					if id == c.Project(check.DisabledProject).ID {
						list.Expect("the disabled tenant's enabled", list.tenants()[i].At("enabled").Text()).To(Equal("false"))
					}
				}
			})

		s.May(tenantList, "openstack-v2.tenants.paging",
			"limit cuts the list short, and marker starts it after that tenant.", kilo, check.World).
			Specify(func(c *check.C) {
				token := unscopedToken(c)
				whole, request := listTenants(c, token), tenantsRequest.As(token)
				c.Given(tenantListRule, func() {
					whole.Expect("the tenants' ids", whole.ids()).To(ContainElements(c.AccountProject().ID, c.Project(check.Beta).ID))
				})
				all := whole.ids()

				first := expectTenantsListed(c, request.Query("limit", "1"))
				first.Expect("the first page", first.ids()).To(Equal(all[:1]))
				rest := expectTenantsListed(c, request.Query("marker", all[0]))
				rest.Expect("the tenants after the marker", rest.ids()).To(Equal(all[1:]))
				second := expectTenantsListed(c, request.Query("marker", all[0]).Query("limit", "1"))
				second.Expect("the second page", second.ids()).To(Equal(all[1:2]))
			})

		rule = s.May(tenantList, "openstack-v2.tenants.caller",
			"A request without a token is refused with 401, and one whose token was never issued with 401 or 404.", authenticateSection, check.Password)
		for _, forged := range forgedTokens {
			rule.It(forged.name, func(c *check.C) { expectTenantListRefused(c, forged.token(c), forDeadCaller.either()...) })
		}
		rule.It("no token", func(c *check.C) { expectTenantListRefused(c, "", http.StatusUnauthorized) })
	})
}

func expectTenantListRefused(c *check.C, caller check.Token, statuses ...int) {
	listTenants(c, unscopedToken(c))
	c.Send(tenantsRequest.As(caller)).ExpectStatus(statuses...)
}
