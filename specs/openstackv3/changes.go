package openstackv3

import (
	"net/http"
	"time"

	"github.com/keystone-conformance/keystone-conformance/specs/internal/admin"
	"github.com/keystone-conformance/keystone-conformance/specs/internal/check"
)

func describeAdminAPI(s *check.Suite) {
	s.Describe("the admin API", func() {
		s.May(admin.Feature, admin.SetUpRequirement,
			"An administrator can create a user and a project, and grant a role with which the user then logs in.", keystone22And27, check.World).
			Specify(func(c *check.C) { newScenario(c).ownToken() })
	})

}

func describeChanges(s *check.Suite) {
	s.Describe("a change to a user", func() {
		rule := s.May(admin.Feature, "openstack-v3.change.password",
			"A change of password ends every token of the user. The old password is refused, and the new one works.", keystone22And27, check.World)
		for _, ch := range passwordChanges {
			rule.It(ch.name, func(c *check.C) {
				after := ch.happen(c)
				after.expectEnded(after.held)
				for _, t := range after.held {
					if !t.kind.ownSecret {
						t.expectLoginRefused()
					}
				}
				after.expectNewTokenWorks(after.reply)
			})
		}

		rule = s.May(admin.Feature, "openstack-v3.change.user-disabled",
			"Disabling a user ends every token and login that depends on the user, and enabling the user revives no token.", keystone22And27, check.World)
		rule.Specify(func(c *check.C) {
			after := userDisabled.happen(c)
			after.expectAllEnded()

			c.Note("the user is enabled again")
			after.api.SetEnabled(admin.User(after.user), true)
			after.expectInvalid(after.held)
			after.expectNewTokenWorks(after.reply)
		})

		rule = s.May(admin.Feature, "openstack-v3.change.user-deleted",
			"Deleting a user ends every token and login that depends on the user.", keystone22And27, check.World)
		rule.Specify(func(c *check.C) { userDeleted.happen(c).expectAllEnded() })
	})

	s.Describe("a change to a project or domain", func() {
		rule := s.May(admin.Feature, "openstack-v3.change.project",
			"Disabling or deleting a project ends every token and login for it.", keystone22And27, check.World)
		for _, ch := range projectChanges {
			rule.It(ch.name, func(c *check.C) { ch.happen(c).expectAllEnded() })
		}

		rule = s.May(admin.Feature, "openstack-v3.change.domain",
			"Disabling a domain ends the tokens and logins of its users, and those for it and its projects. Deleting it revives none.", keystone22And27, check.World)
		rule.It(userDomainDisabled.name, func(c *check.C) {
			after := userDomainDisabled.happen(c)
			after.expectAllEnded()
			after.api.Delete(admin.Domain(after.user.Domain).Path())
			after.expectInvalid(after.held)
		})
		rule.It(projectDomainDisabled.name, func(c *check.C) {
			after := projectDomainDisabled.happen(c)
			after.expectAllEnded()
			after.api.Delete(admin.Domain(after.project.Domain).Path())
			after.expectInvalid(after.held)
		})
	})

	s.Describe("the loss of a role", func() {
		rule := s.May(admin.Feature, "openstack-v3.change.role",
			"A role that is withdrawn or deleted is in no token afterwards, old or new. An old token may end, or only lose the role.", keystone22And27, check.World).GuardsAccess()
		for _, ch := range roleChanges {
			rule.It(ch.name, func(c *check.C) {
				after := ch.happen(c)
				after.expectRoleGone(after.held)
			})
		}

		rule = s.May(admin.Groups, "openstack-v3.change.group",
			"A group's role is in no token once the user has left the group, or the group or its grant is gone.", keystone22And27, check.World).GuardsAccess()
		for _, ch := range groupChanges {
			rule.It(ch.name, func(c *check.C) {
				after := ch.happen(c)
				after.expectRoleGone(after.held)
			})
		}
	})

	s.Describe("a change that takes nothing away", func() {
		s.Should("openstack-v3.change.harmless", "A token stays valid when its user gains a role, or its user or project is updated.",
			keystone22And27, check.World).OfFeature(admin.Feature).
			Specify(func(c *check.C) {
				after := harmlessChange.happen(c)
				for _, t := range after.held {
					reply := after.validate(t.id)
					skipIfExpired(c, reply, t.expires)
					expectSuccess(reply, validationRule, http.StatusOK)
				}
			})
	})

	s.Describe("the deletion of a credential or trust", func() {
		s.May(admin.Feature, "openstack-v3.change.application-credential",
			"Deleting an application credential ends its tokens and its logins.", keystone22And27, check.World).
			Specify(func(c *check.C) { credentialDeleted.happen(c).expectAllEnded() })

		s.May(admin.Feature, "openstack-v3.change.ec2-key", "A deleted EC2 key no longer logs in.", keystone22And27, check.World).
			Specify(func(c *check.C) { accessKeyDeleted.happen(c).held[0].expectLoginRefused() })

		s.May(admin.Trusts, "openstack-v3.change.trust", "Deleting a trust ends its tokens and its logins.", keystone22And27, check.World).
			Specify(func(c *check.C) { trustDeleted.happen(c).expectAllEnded() })
	})
}

// changed is a scenario after its change.
type changed struct {
	*scenario
	held []heldToken
	// reply is the one to the change.
	reply     *check.Reply
	bystander []bystanderToken
}

// happen sets a scenario up, gets its tokens and makes the change.
func (ch change) happen(c *check.C) changed {
	s := &scenario{c: c, api: admin.Use(c), role: c.Role(check.StorageRole)}
	if ch.feature != nil {
		c.NeedFeature(ch.feature)
	}
	s.user.Domain, s.project.Domain = c.Domain(check.DefaultDomain), c.Domain(check.DefaultDomain)
	if ch.arrange != nil {
		ch.arrange(s)
	}
	s.user, s.project = s.api.NewUser(s.user.Domain), s.api.NewProject(s.project.Domain)
	after := changed{scenario: s, held: s.hold(ch.kinds)}
	after.bystander = s.holdBystanders(ch.bystanders)
	c.Note("the change: " + ch.name)
	after.reply = ch.apply(s)
	s.validateBystanders(after.bystander, after.reply)
	check.Once(c, "bystanders of "+ch.name, func() []bystanderToken { return after.bystander })
	return after
}

// expectAllEnded asserts that the tokens are refused in every use, and so are their logins.
func (a changed) expectAllEnded() {
	a.expectEnded(a.held)
	for _, t := range a.held {
		t.expectLoginRefused()
	}
}

// expectNewTokenWorks waits out the second of a change, since Keystone ends every token that is issued within it.
func (s *scenario) expectNewTokenWorks(since *check.Reply) {
	s.c.Pause(since.Date.Add(time.Second))
	fresh := expectToken(sendLogin(s.c, projectLogin(s.c, s.user, s.project)))
	s.c.Note("validating a token from after the change")
	validate.expectDone(s.validate(fresh))
}
