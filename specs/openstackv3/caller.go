package openstackv3

import (
	"net/http"

	. "github.com/onsi/gomega"

	"github.com/keystone-conformance/keystone-conformance/specs/internal/check"
	v3 "github.com/keystone-conformance/keystone-conformance/specs/internal/v3"
)

// strangers are pairs of users who have something in common, though neither may see the other's tokens.
var strangers = []struct {
	name   string
	logins func(*check.C) (caller, owner v3.Login)
}{
	{name: "of another project", logins: func(c *check.C) (caller, owner v3.Login) {
		return strangerLogin(c), accountLogin(c)
	}},
	{name: "of the same project", logins: func(c *check.C) (caller, owner v3.Login) {
		return projectLogin(c, c.User(check.DefaultProjectUser), c.AccountProject()), accountLogin(c)
	}},
	{name: "with a role on the domain", logins: func(c *check.C) (caller, owner v3.Login) {
		return domainLogin(c), passwordLogin(c, c.User(check.DefaultProjectUser))
	}},
	{name: "of the same name", logins: func(c *check.C) (caller, owner v3.Login) {
		return passwordLogin(c, c.User(check.TwinUser, check.OtherDomain)), passwordLogin(c, c.User(check.TwinUser, check.DefaultDomain))
	}},
}

func describeCallers(s *check.Suite) {
	s.Describe("who may validate and revoke a token", func() {
		rule := s.Must("openstack-v3.caller.admin", "An administrator may validate and revoke another user's token.", tokenSections, check.World)
		for _, op := range operations {
			rule.It(op.name, func(c *check.C) {
				op.expectSuccess(c, adminToken(c), subjectToken(c, op, accountLogin(c)))
			})
		}

		rule = s.Should("openstack-v3.caller.owner", "Users may validate and revoke their own tokens.", keystone22)
		for _, op := range operations {
			rule.It(op.name, func(c *check.C) {
				subject := subjectToken(c, op, accountLogin(c))
				op.expectSuccess(c, accountToken(c).id, subject)
				if op.revokes() {
					expectInvalid(c, subject)
				}
			})
		}

		rule = s.Must("openstack-v3.caller.stranger",
			"An ordinary user is refused with 403 for another user's token, which stays valid.", tokenSections, check.World)
		for _, op := range operations {
			for _, stranger := range strangers {
				rule.It(op.name+", "+stranger.name, func(c *check.C) {
					expectWorks(c, op)
					caller, owner := stranger.logins(c)
					subject := subjectToken(c, op, owner)

					op.send(c, cachedToken(c, caller).id, subject).ExpectStatus(http.StatusForbidden)

					expectNoEffect(c, op, subject)
				})
			}
		}
		rule.It("GET with ?nocatalog", func(c *check.C) {
			expectWorks(c, validate)
			request := validate.request(cachedToken(c, strangerLogin(c)).id, accountToken(c).id)
			c.Send(request.RawQuery("nocatalog")).ExpectStatus(http.StatusForbidden)
		})
	})

	s.Describe("a caller's token that is missing or not valid", func() {
		rule := s.Must("openstack-v3.caller.required", "A validation without X-Auth-Token is refused with 401.", tokenSections)
		for _, op := range validations {
			rule.It(op.name, func(c *check.C) {
				expectWorks(c, op)
				op.send(c, "", accountToken(c).id).ExpectStatus(http.StatusUnauthorized)
			})
		}

		s.Must("openstack-v3.caller.bootstrap-token", "The token ADMIN, which old releases were set up with, is refused with 401.", keystone22And27).
			Specify(func(c *check.C) {
				expectWorks(c, validate)
				expectFault(validate.send(c, "ADMIN", accountToken(c).id), deadCallerRule, http.StatusUnauthorized)
			})

		rule = s.Should("openstack-v3.caller.challenge", "A 401 for the caller's token carries a WWW-Authenticate header.", keystone22)
		for _, op := range operations {
			rule.It(op.name, func(c *check.C) {
				unknown := unknownToken()
				refusal := op.send(c, unknown, unknown)
				c.Given(deadCallerRule, func() { refusal.ExpectStatus(http.StatusUnauthorized) })
				refusal.ExpectHeader("WWW-Authenticate").NotTo(BeEmpty())
			})
		}

		rule = s.Must("openstack-v3.caller.dead",
			"A caller whose token is not valid is refused with 401, so that it knows to log in again.", tokenSections)
		for _, op := range operations {
			for _, invalid := range invalidTokens {
				rule.It(op.name+", "+invalid.name, func(c *check.C) {
					expectWorks(c, op)
					expectCallerRefused(c, op, invalid.token(c), accountLogin(c))
				})
			}
		}
	})
}

// expectCallerRefused asserts that a token that is not valid cannot carry out the operation, even on its owner's tokens.
func expectCallerRefused(c *check.C, op operation, invalid check.Token, owner v3.Login) {
	expectRefusedAsOwnCaller(c, op, invalid)
	subject := subjectToken(c, op, owner)
	expectFault(op.send(c, invalid, subject), deadCallerRule, http.StatusUnauthorized)
	expectNoEffect(c, op, subject)
}
