package openstackv2

import (
	"net/http"

	"github.com/keystone-conformance/keystone-conformance/fixtures"
	"github.com/keystone-conformance/keystone-conformance/specs/internal/admin"
	"github.com/keystone-conformance/keystone-conformance/specs/internal/check"
	v2 "github.com/keystone-conformance/keystone-conformance/specs/internal/v2"
)

// describeChanges has one scenario for each change. Each tries every kind of token on every route of both versions.
func describeChanges(s *check.Suite) {
	s.Describe("what the admin API creates", func() {
		s.May(admin.Feature, admin.V2SetUpRequirement,
			"A user who is created through v3, and granted a role on a new tenant, logs in to that tenant.", kilo, check.World).
			Specify(func(c *check.C) {
				api := useAdminAPI(c)
				user, tenant := newUserWithTenant(c, api, c.Domain(check.DefaultDomain))

				expectUser(logIn(c, toTenant(c, v2.AsUser(user), tenant)), user)
			})
	})

	s.Describe("a token whose user changes", func() {
		rule := s.May(admin.Feature, "openstack-v2.change.user",
			"A user who is disabled or deleted cannot log in, and its tokens are dead in both versions, even if it is enabled again. Other users' tokens live.",
			kilo, check.World)
		rule.It("disabled, and enabled again", func(c *check.C) {
			scene := newScenario(c)

			scene.api.SetEnabled(admin.User(scene.user), false)

			scene.expectTokensDead()
			scene.expectLoginsRefused()
			scene.expectAlive(scene.neighbour, scene.unrelated)

			scene.after(scene.api.SetEnabled(admin.User(scene.user), true))

			scene.expectTokensDead()
			expectLoginAccepted(c, v2.JSON, scene.scopedLogin())
		})
		rule.It("deleted", func(c *check.C) {
			scene := newScenario(c)

			scene.api.Delete(admin.User(scene.user).Path())

			scene.expectTokensDead()
			scene.expectLoginsRefused()
			scene.expectAlive(scene.neighbour, scene.unrelated)
		})

		rule = s.May(admin.Feature, "openstack-v2.change.password",
			"A new password ends the old one, and the user's tokens in both versions. Other users' tokens live.", kilo, check.World)
		for _, change := range []struct {
			name  string
			apply func(scene *scenario, old string) *check.Reply
		}{{name: "set by an administrator", apply: resetPassword}, {name: "set by the user", apply: changeOwnPassword}} {
			rule.It(change.name, func(c *check.C) {
				scene := newScenario(c)
				old := scene.scopedLogin()
				scene.user.Password = string(c.Throwaways().Password())

				scene.after(change.apply(scene, old.Credentials["password"]))

				scene.expectTokensDead()
				expectAuthRefused(c, v2.JSON, old, http.StatusUnauthorized)
				expectLoginAccepted(c, v2.JSON, scene.scopedLogin())
				scene.expectAlive(scene.neighbour, scene.unrelated)
			})
		}
	})

	s.Describe("a token whose tenant or roles change", func() {
		rule := s.May(admin.Feature, "openstack-v2.change.tenant",
			"A tenant that is disabled or deleted takes no login, and its tokens are dead in both versions. Other tenants' tokens live.",
			kilo, check.World)
		for _, change := range []struct {
			name  string
			apply func(*scenario)
		}{
			{name: "disabled", apply: func(scene *scenario) { scene.api.SetEnabled(admin.Project(scene.tenant), false) }},
			{name: "deleted", apply: func(scene *scenario) { scene.api.Delete(admin.Project(scene.tenant).Path()) }},
		} {
			rule.It(change.name, func(c *check.C) {
				scene := newScenario(c)

				change.apply(scene)

				scene.expectTenantClosed()
				scene.expectLoginsRefused()
				scene.expectAlive(scene.unrelated)
			})
		}

		rule = s.May(admin.Feature, "openstack-v2.change.role",
			"A role that is withdrawn or deleted is in no token, old or new, in either version. With none left, a login to the tenant is refused. Other users' tokens live.",
			kilo, check.World).GuardsAccess()
		for _, change := range []struct {
			name    string
			deletes func(admin.Grant) string
		}{
			{name: "withdrawn", deletes: admin.Grant.Path},
			{name: "deleted", deletes: func(grant admin.Grant) string { return admin.Role(grant.Role).Path() }},
		} {
			rule.It(change.name, func(c *check.C) {
				scene := newScenario(c)

				scene.after(scene.api.Delete(change.deletes(scene.own)))

				scene.expectRolesGone(scene.own.Role)
				for _, reply := range scene.sendLogins() {
					expectWithoutRoles(expectIssued(reply).Reply, []fixtures.Role{scene.own.Role})
				}
				scene.expectAlive(scene.neighbour, scene.unrelated)
			})
		}
		rule.It("all withdrawn", func(c *check.C) {
			scene := newScenario(c)

			scene.api.Delete(scene.own.Path())
			scene.api.Delete(scene.shared.Path())

			scene.expectRolesGone(scene.own.Role, scene.shared.Role)
			scene.expectLoginsRefused()
			scene.expectAlive(scene.neighbour, scene.unrelated)
		})
	})

	s.Describe("an EC2 key whose domain is disabled", func() {
		rule := s.May(admin.Feature, "openstack-v2.change.domain",
			"An EC2 key gets no token once the domain of its user or tenant is disabled.", advisory("OSSA-2013-005"), check.World)
		rule.It("the user's", func(c *check.C) {
			domain := useAdminAPI(c).NewDomain()
			expectKeyEndsWith(c, domain, domain, c.Domain(check.DefaultDomain))
		})
		rule.It("the tenant's", func(c *check.C) {
			domain := useAdminAPI(c).NewDomain()
			expectKeyEndsWith(c, domain, c.Domain(check.DefaultDomain), domain)
		})
	})
}

// resetPassword and changeOwnPassword give the server the password that the scenario's user now has.
func resetPassword(scene *scenario, _ string) *check.Reply {
	return scene.api.Update(admin.User(scene.user), admin.Fields{Password: scene.user.Password})
}

func changeOwnPassword(scene *scenario, old string) *check.Reply {
	body := admin.Wrap("user", admin.Fields{OriginalPassword: old, Password: scene.user.Password})
	return scene.api.ExpectDone(scene.api.TryAs(scene.tokens[0].id, http.MethodPost, admin.User(scene.user).Path()+"/password", body))
}

// expectKeyEndsWith disables a domain, and asserts that the key of a new user and tenant is then refused.
func expectKeyEndsWith(c *check.C, disabled, userDomain, tenantDomain check.Domain) {
	c.NeedFeature(ec2Tokens)
	api := admin.Use(c)
	user, tenant := api.NewUser(userDomain), api.NewProject(tenantDomain)
	api.Grant(grantOf(c.Role(check.StorageRole), user, tenant))
	key := api.NewAccessKey(user, tenant)
	byEC2Signature.logIn(c, c.AccountProject())
	sendEC2Login(c, key) // so that a cache would hold it; v2.0 need not serve another domain at all

	api.SetEnabled(admin.Domain(disabled), false)

	v2.ExpectRefused(sendEC2Login(c, key), forEndedToken...)
}
