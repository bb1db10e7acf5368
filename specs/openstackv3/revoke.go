package openstackv3

import (
	"net/http"

	"github.com/keystone-conformance/keystone-conformance/specs/internal/check"
	v3 "github.com/keystone-conformance/keystone-conformance/specs/internal/v3"
)

// otherTokenKinds are those besides a project token from a password.
var otherTokenKinds = []tokenKind{
	noScope,
	domainScope,
	{name: "system scope", login: func(c *check.C) v3.Login {
		c.NeedFeature(systemScope)
		return systemLogin(c, c.User(check.Admin))
	}},
	{name: "by token", login: func(c *check.C) v3.Login {
		return toProject(c, v3.WithToken(revocableToken(c, unscopedLogin(c)).id), c.Project(check.Beta))
	}},
	{name: "by application credential", login: func(c *check.C) v3.Login {
		c.NeedFeature(applicationCredentials)
		return plainCredential.login(c)
	}},
}

func describeRevocation(s *check.Suite) {
	s.Describe("revoking a token", func() {
		rule := s.Must("openstack-v3.revoke.immediate",
			"DELETE answers 204, and a token that had just been validated is at once not valid.", revokeSection)
		for i, op := range validations {
			rule.It(op.name, func(c *check.C) { expectNoSuchToken(sharedRevocation(c).nextValidations[i]) })
		}

		rule = s.Must("openstack-v3.revoke.any-scope", "A token can be revoked whatever its scope and method.", revokeSection, check.World)
		for _, kind := range otherTokenKinds {
			rule.It(kind.name, func(c *check.C) {
				subject := revocableToken(c, kind.login(c)).id
				revoke.expectSuccess(c, validatorToken(c), subject)
				assumeRevocationWorks(c)
				expectInvalid(c, subject)
			})
		}

		rule = s.Should("openstack-v3.revoke.itself", "A token may revoke itself, which is how clients log out.", keystone22)
		rule.Specify(func(c *check.C) {
			subject := revocableToken(c, accountLogin(c)).id
			revoke.expectSuccess(c, subject, subject)
			assumeRevocationWorks(c)
			expectRefusedAsOwnCaller(c, validate, subject)
			expectInvalid(c, subject)
		})

		rule = s.Must("openstack-v3.revoke.without-caller",
			"Without X-Auth-Token, a revocation is either carried out with 204, or refused with 401 and has no effect.", revokeSection)
		rule.Specify(func(c *check.C) {
			subject := revocableToken(c, accountLogin(c)).id
			if reply := revoke.send(c, "", subject); !reply.IsFault() {
				revoke.expectDone(reply)
				assumeRevocationWorks(c)
				expectInvalid(c, subject)
			} else {
				reply.ExpectStatus(http.StatusNoContent, http.StatusUnauthorized)
				expectValid(c, subject)
				expectWorks(c, revoke)
			}
		})
	})

	s.Describe("the tokens that a revocation leaves alone", func() {
		rule := s.Must("openstack-v3.revoke.spares-others",
			"Revoking a token leaves the user's other tokens valid, and the user can log in again.", keystone22)
		rule.Specify(func(c *check.C) {
			other, subject := accountToken(c).id, revocableToken(c, accountLogin(c)).id
			revoke.expectSuccess(c, validatorToken(c), subject)
			if other != subject {
				expectValid(c, other)
			}
			expectValid(c, logIn(c, accountLogin(c)).id)
		})

		rule = s.Should("openstack-v3.revoke.spares-relatives",
			"Revoking a token leaves valid a token that was obtained with it.", keystone22, check.Password)
		rule.Specify(func(c *check.C) {
			parent, child := revocableParentAndChild(c)
			revoke.expectSuccess(c, validatorToken(c), parent)
			expectValid(c, child)
		})

		rule = s.Must("openstack-v3.revoke.spares-parent",
			"Revoking a token leaves valid the token that it was obtained with, which can be exchanged again.", tempest, check.Password)
		rule.Specify(func(c *check.C) {
			parent, child := revocableParentAndChild(c)
			revoke.expectSuccess(c, validatorToken(c), child)
			expectValid(c, parent)
			logIn(c, v3.WithToken(parent))
		})
	})
}

// assumeRevocationWorks leaves a failure to the requirement on revocation, if an ordinary token outlives it too.
func assumeRevocationWorks(c *check.C) {
	c.Assuming(func(c *check.C) { c.Given(revocationRule, func() { expectInvalid(c, revokedToken(c)) }) })
}

func revocableParentAndChild(c *check.C) (parent, child check.Token) {
	parent = revocableToken(c, exchangeableLogin(c)).id
	return parent, revocableToken(c, v3.WithToken(parent)).id
}
