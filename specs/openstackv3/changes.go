package openstackv3

import (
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
			rule.ItAfter(ch.name, ch.then(func(after *changed) {
				try(after.c, after.ended(after.held))
				for _, t := range after.held {
					if !t.kind.ownSecret {
						try(after.c, nextLoginRefused(t)) // one by one, since the server counts wrong passwords
					}
				}
				after.expectNewTokenWorks()
			}))
		}

		rule = s.May(admin.Feature, "openstack-v3.change.user-disabled",
			"Disabling a user ends every token and login that depends on the user, and enabling the user revives no token.", keystone22And27, check.World)
		rule.SpecifyAfter(userDisabled.then(func(after *changed) {
			after.expectAllEnded()

			after.c.Note("the user is enabled again")
			after.api.SetEnabled(admin.User(after.user), true)
			after.expectInvalid()
			after.expectNewTokenWorks()
		}))

		rule = s.May(admin.Feature, "openstack-v3.change.user-deleted",
			"Deleting a user ends every token and login that depends on the user.", keystone22And27, check.World)
		rule.SpecifyAfter(userDeleted.then((*changed).expectAllEnded))
	})

	s.Describe("a change to a project or domain", func() {
		rule := s.May(admin.Feature, "openstack-v3.change.project",
			"Disabling or deleting a project ends every token and login for it.", keystone22And27, check.World)
		for _, ch := range projectChanges {
			rule.ItAfter(ch.name, ch.then((*changed).expectAllEnded))
		}

		rule = s.May(admin.Feature, "openstack-v3.change.domain",
			"Disabling a domain ends the tokens and logins of its users, and those for it and its projects. Deleting it revives none.", keystone22And27, check.World)
		rule.ItAfter(userDomainDisabled.name, userDomainDisabled.then(func(after *changed) { after.expectEndedWith(after.user.Domain) }))
		rule.ItAfter(projectDomainDisabled.name, projectDomainDisabled.then(func(after *changed) { after.expectEndedWith(after.project.Domain) }))
	})

	s.Describe("the loss of a role", func() {
		rule := s.May(admin.Feature, "openstack-v3.change.role",
			"A role that is withdrawn or deleted is in no token afterwards, old or new. An old token may end, or only lose the role.", keystone22And27, check.World).GuardsAccess()
		for _, ch := range roleChanges {
			rule.ItAfter(ch.name, ch.then((*changed).expectRoleGone))
		}

		rule = s.May(admin.Groups, "openstack-v3.change.group",
			"A group's role is in no token once the user has left the group, or the group or its grant is gone.", keystone22And27, check.World).GuardsAccess()
		for _, ch := range groupChanges {
			rule.ItAfter(ch.name, ch.then((*changed).expectRoleGone))
		}
	})

	s.Describe("a change that takes nothing away", func() {
		s.Should("openstack-v3.change.harmless", "A token stays valid when its user gains a role, or its user or project is updated.",
			keystone22And27, check.World).OfFeature(admin.Feature).
			SpecifyAfter(harmlessChange.then(func(after *changed) {
				try(after.c, probeEach(after.held, func(t heldToken) []probe {
					return []probe{{after.validation(t.id), func(reply *check.Reply) {
						skipIfExpired(after.c, reply, t.expires)
						validate.expectDone(reply)
					}}}
				}))
			}))
	})

	s.Describe("the deletion of a credential or trust", func() {
		s.May(admin.Feature, "openstack-v3.change.application-credential",
			"Deleting an application credential ends its tokens and its logins.", keystone22And27, check.World).
			SpecifyAfter(credentialDeleted.then((*changed).expectAllEnded))

		s.May(admin.Feature, "openstack-v3.change.ec2-key", "A deleted EC2 key no longer logs in.", keystone22And27, check.World).
			SpecifyAfter(accessKeyDeleted.then(func(after *changed) { try(after.c, nextLoginRefused(after.held[0])) }))

		s.May(admin.Trusts, "openstack-v3.change.trust", "Deleting a trust ends its tokens and its logins.", keystone22And27, check.World).
			SpecifyAfter(trustDeleted.then((*changed).expectAllEnded))
	})
}

// changed is a scenario with its change.
type changed struct {
	*scenario
	change     change
	held       []heldToken
	bystanders []bystanderToken
	// reply is the one to the change.
	reply *check.Reply
}

// then makes a case of the change, and of what must hold after it.
func (ch change) then(expect func(after *changed)) func(*check.C) func() {
	return func(c *check.C) func() {
		prepared := ch.setUp(c)
		return func() { expect(prepared.happen()) }
	}
}

// setUp creates all that the scenario needs.
func (ch change) setUp(c *check.C) *changed {
	if ch.feature != nil {
		c.NeedFeature(ch.feature)
	}
	s := newScenario(c, ch.arrange)
	return &changed{scenario: s, change: ch, held: s.prepareAll(ch.kinds), bystanders: s.prepareBystanders(ch.bystanders)}
}

// happen gets the tokens, uses them and makes the change.
func (a *changed) happen() *changed {
	if a.held = a.getTokens(a.held); len(a.held) == 0 {
		first := a.change.kinds[0]
		a.c.Given(first.judgedBy, func() { expectToken(first.prepare(a.scenario).send()) })
	}
	for i := range a.held {
		a.held[i].inHead = i < a.change.headedKinds
	}
	a.use(a.held)
	a.logBystandersIn(a.bystanders)
	a.c.Note("the change: " + a.change.name)
	a.reply = a.change.apply(a.scenario)
	a.validateBystanders(a.bystanders, a.reply)
	check.Once(a.c, "bystanders of "+a.change.name, func() []bystanderToken { return a.bystanders })
	return a
}

// expectAllEnded asserts that the tokens are refused in every use, and so are their logins.
func (a *changed) expectAllEnded() {
	try(a.c, append(a.ended(a.held), probeEach(a.held, nextLoginRefused)...))
}

// expectEndedWith is expectAllEnded for a domain that was disabled, whose deletion must then revive no token.
func (a *changed) expectEndedWith(disabled check.Domain) {
	a.expectAllEnded()
	a.api.Delete(admin.Domain(disabled).Path())
	a.expectInvalid()
}

func (a *changed) expectInvalid() { try(a.c, probeEach(a.held, a.invalid)) }

// expectRoleGone asserts that no use of the tokens has the role. A token may end, or only lose the role.
func (a *changed) expectRoleGone() {
	var selfValidations, validations []probe
	for _, t := range a.held {
		byAdmin := a.validationWithoutRole(t)
		if !a.keepsRole || t.kind.needsValidator {
			validations = append(validations, byAdmin)
			continue
		}
		// Keystone often lets such a token live, and is twice as quick if it is its own caller.
		selfValidations = append(selfValidations, probe{validate.request(t.id, t.id), func(reply *check.Reply) {
			if reply.IsFault() {
				validations = append(validations, byAdmin)
			} else {
				byAdmin.judge(reply)
			}
		}})
	}
	try(a.c, selfValidations)
	try(a.c, append(validations, probeEach(a.held, a.roleGoneInOtherUses)...))
}

// expectNewTokenWorks waits out the second of the change, since Keystone ends every token that is issued within it.
func (a *changed) expectNewTokenWorks() {
	a.c.Pause(a.reply.Date.Add(time.Second))
	fresh := expectToken(sendLogin(a.c, projectLogin(a.c, a.user, a.project)))
	a.c.Note("validating a token from after the change")
	validate.expectSuccess(a.c, a.api.Token(), fresh)
}
