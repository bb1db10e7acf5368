package openstackv2

import (
	"encoding/json"

	. "github.com/onsi/gomega"

	"github.com/keystone-conformance/keystone-conformance/fixtures"
	"github.com/keystone-conformance/keystone-conformance/specs/internal/admin"
	"github.com/keystone-conformance/keystone-conformance/specs/internal/check"
	v2 "github.com/keystone-conformance/keystone-conformance/specs/internal/v2"
	v3 "github.com/keystone-conformance/keystone-conformance/specs/internal/v3"
)

// describeTrusts asks only that v2.0 give a trustee no more than v3 does. It need not know trusts at all.
func describeTrusts(s *check.Suite) {
	s.Describe("a trust in v2.0", func() {
		rule := s.May(admin.Trusts, "openstack-v2.trust.not-widened",
			"In v2.0 a trust is refused, or gives only its own tenant and the roles that it delegates.",
			advisory("OSSA-2013-032")+", and OSSA-2014-022", check.World).GuardsAccess()
		rule.It("a login with trust_id", func(c *check.C) {
			trust := newTrust(c)
			expectRefusedOrLimitedTo(trust.sendLogin(c, trust.tenant), trust.roles)
		})
		rule.It("a login with trust_id and another tenant", func(c *check.C) {
			trust := newTrust(c)
			reply := trust.sendLogin(c, trust.otherTenant)
			expectRefusedOrLimitedTo(reply, trust.roles)
			reply.ExpectText(v2.TenantPath + ".id").NotTo(Equal(trust.otherTenant.ID))
		})
		rule.It("its token, validated", func(c *check.C) {
			expectWorks(c, validate)
			trust := newTrust(c)
			expectRefusedOrLimitedTo(validate.send(c, adminToken(c), trust.token), trust.roles)
		})
		rule.It("its token, exchanged for its tenant", func(c *check.C) {
			c.NeedFeature(tokenLogin)
			trust := newTrust(c)
			expectRefusedOrLimitedTo(sendExchange(c, trust.token, trust.tenant), trust.roles)
		})
		rule.It("its token, exchanged for another tenant", func(c *check.C) {
			c.NeedFeature(tokenLogin)
			trust := newTrust(c)
			expectExchangeRefused(c, toTenant(c, v2.WithToken(trust.token), trust.otherTenant), refusals...)
		})
		rule.It("an EC2 key that was made with its token", func(c *check.C) {
			c.NeedFeature(ec2Tokens)
			trust, api := newTrust(c), admin.Use(c)

			made := api.TryAccessKey(trust.trustor, trust.token, trust.tenant)

			if made.IsFault() {
				made.ExpectStatus(refusals...)
				return
			}
			expectRefusedOrLimitedTo(sendEC2Login(c, api.AccessKeyIn(made)), trust.roles)
		})
	})
}

// trust lends one of the trustor's two roles on a tenant, and lets the trustee act as the trustor.
type trust struct {
	id               string
	trustor, trustee check.User
	// otherTenant is one on which the trustor has the lent role too.
	tenant, otherTenant check.Project
	roles               []fixtures.Role
	// token is the trustee's, from a v3 login.
	token check.Token
}

// newTrust returns a trust that the cases share, since none of them changes it.
func newTrust(c *check.C) trust {
	api, domain, lent := useAdminAPI(c), c.Domain(check.DefaultDomain), c.Role(check.StorageRole)
	t := check.Once(c, "a trust for v2.0", func() trust {
		t := trust{
			trustor: api.NewUser(domain), trustee: api.NewUser(domain),
			tenant: api.NewProject(domain), otherTenant: api.NewProject(domain), roles: []fixtures.Role{lent},
		}
		api.Grant(grantOf(lent, t.trustor, t.tenant))
		api.Grant(grantOf(lent, t.trustor, t.otherTenant))
		api.Grant(grantOf(api.NewRole(), t.trustor, t.tenant))
		t.id = api.NewTrust(logInToV3(c, v3.AsUser(t.trustor).ToProject(t.tenant)).id, admin.Trust{
			Trustor: t.trustor.ID, Trustee: t.trustee.ID, Project: t.tenant.ID, Roles: admin.RoleRefs(lent), Impersonation: true,
		})
		return t
	})
	t.token = logInToV3(c, v3.AsUser(t.trustee).ToTrust(t.id)).id
	return t
}

// sendLogin has the trustee ask for the trust by password.
func (t trust) sendLogin(c *check.C, tenant check.Project) *check.Reply {
	trustID := map[string]json.RawMessage{"trust_id": json.RawMessage(check.MarshalJSON(t.id))}
	return c.Send(jsonLoginRequest(toTenant(c, v2.AsUser(t.trustee), tenant).JSONWith(trustID)))
}
