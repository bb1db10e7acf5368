package hpv3

import (
	"net/http"

	. "github.com/onsi/gomega"

	"github.com/keystone-conformance/keystone-conformance/specs/internal/check"
	"github.com/keystone-conformance/keystone-conformance/specs/internal/hp"
)

func describeRevocation(s *check.Suite) {
	s.Describe("a revocation", func() {
		rule := s.Must("hp-v3.revoke.immediate",
			"DELETE answers 200 or 204, and a token that had just been used stops working at once.", revokeSection, check.Password, check.SharedRevoke)
		for _, scope := range scopes {
			for _, format := range replyFormats {
				rule.It(scope.name+", "+format.String(), func(c *check.C) {
					t := logInTo(c, scope)
					expectValid(c, t.id)
					send(c, revokeRequest(format, t.id, t.id)).expectSuccess()
					expectInvalid(c, t.id)
				})
			}
		}

		rule = s.Should("hp-v3.revoke.status",
			"A revocation answers 200.", revokeSection, check.Password, check.SharedRevoke)
		for _, format := range replyFormats {
			rule.It(format.String(), func(c *check.C) {
				t := logIn(c, accountLogin(c))
				send(c, revokeRequest(format, t.id, t.id)).expectSuccess().ExpectStatus(http.StatusOK)
			})
		}

		rule = s.Must("hp-v3.revoke.trailing-slash",
			"The path works with a trailing slash.", revokeSection, check.Password, check.SharedRevoke)
		for _, format := range replyFormats {
			rule.It(format.String(), func(c *check.C) {
				t := logIn(c, accountLogin(c))
				send(c, withTrailingSlash(revokeRequest(format, t.id, t.id))).expectSuccess()
				expectInvalid(c, t.id)
			})
		}

		rule = s.Must("hp-v3.revoke.subject-only",
			"The token in X-Subject-Token is revoked, the caller's is not, and a new login gets another token.",
			revokeSection, check.Password, check.AccountProject, check.SharedRevoke)
		for _, format := range replyFormats {
			rule.It(format.String(), func(c *check.C) {
				caller, subject := logInTo(c, noScope), logInTo(c, projectScope)
				expectValid(c, subject.id) // so that a cache in the server has it
				send(c, revokeRequest(format, caller.id, subject.id)).expectSuccess()
				expectValid(c, caller.id)
				next := logInTo(c, projectScope)
				next.Expect("the new token", next.id).NotTo(Equal(subject.id))
				expectValid(c, next.id)
				expectInvalid(c, subject.id)
			})
		}

		rule = s.Must("hp-v3.revoke.only-that-token",
			"A revocation leaves the owner's other tokens valid, and those of other users on the project.", revokeSection, check.World)
		for _, callerScope := range []scopeChoice{projectScope, noScope} {
			rule.It("by the token with "+callerScope.name, func(c *check.C) {
				bystanders := []answer{logInTo(c, secondProjectScope), logInTo(c, domainScope), logInOtherProjectMember(c)}
				send(c, revokeRequest(check.JSON, logInTo(c, callerScope).id, logInTo(c, projectScope).id)).expectSuccess()
				for _, t := range bystanders {
					expectValid(c, t.id)
				}
			})
		}

		rule = s.Must("hp-v3.revoke.not-handed-back",
			"Neither an access key nor a re-scope gets a revoked token back.", revokeSection, check.World).GuardsAccess()
		for _, as := range []credential{byAccessKey, byToken} {
			rule.It(as.name, func(c *check.C) {
				dead := logIn(c, toProject(c, as.login(c), c.AccountProject())).id
				revoke(c, dead)
				next := logIn(c, toProject(c, as.login(c), c.AccountProject()))
				next.Expect("the new token", next.id).NotTo(Equal(dead))
				expectValid(c, next.id)
				expectInvalid(c, dead)
			})
		}

		rule = s.Must("hp-v3.revoke.dead-subject",
			"Revoking a token that is unknown, revoked or expired is answered with 404.", revokeSection, check.Password)
		for _, dead := range deadTokens {
			for _, format := range replyFormats {
				rule.It(dead.name+", "+format.String(), func(c *check.C) {
					subject := dead.token(c)
					caller := logIn(c, accountLogin(c)).id
					send(c, revokeRequest(format, caller, subject)).ExpectStatus(http.StatusNotFound)
					if c.Has(check.SharedRevoke) {
						send(c, revokeRequest(format, caller, caller)).expectSuccess()
					}
				}, dead.needs...)
			}
		}

		rule = s.Must("hp-v3.revoke.subject-required",
			"Without X-Subject-Token the answer is 400 or 404, and the caller's token lives.", revokeSection, check.Password, check.SharedRevoke)
		for _, format := range replyFormats {
			rule.It(format.String(), func(c *check.C) {
				t := logIn(c, accountLogin(c))
				expectRevocationRefused(c, revokeRequest(format, t.id, "").Without(subjectHeader), t.id, http.StatusBadRequest, http.StatusNotFound)
			})
		}

		rule = s.Must("hp-v3.revoke.json-by-default",
			"A revocation that accepts any format has its fault in JSON.", revokeSection, check.Password)
		for _, choice := range check.AcceptChoices {
			rule.It(choice.Name, func(c *check.C) {
				refused := choice.Apply(revokeRequest(check.JSON, logIn(c, accountLogin(c)).id, unknownToken(c)))
				hp.ExpectJSON(send(c, refused).ExpectStatus(http.StatusNotFound))
			})
		}
	})
}

// unauthorizedCaller logs in a caller, and another user whose token that caller may not revoke.
type unauthorizedCaller struct {
	name  string
	logIn func(*check.C) (caller, owner answer)
}

var unauthorizedCallers = []unauthorizedCaller{
	{name: "of no project", logIn: func(c *check.C) (caller, owner answer) {
		return logIn(c, asUser(c, c.User(check.Stranger))), logInTo(c, projectScope)
	}},
	{name: "of the same project", logIn: func(c *check.C) (caller, owner answer) { return logInOtherProjectMember(c), logInTo(c, projectScope) }},
	{name: "with a role on the domain", logIn: func(c *check.C) (caller, owner answer) { return logInTo(c, domainScope), logInOtherProjectMember(c) }},
	{name: "of the same name", logIn: func(c *check.C) (caller, owner answer) {
		return logIn(c, asUser(c, twinUsers(c)[1])), logIn(c, asUser(c, twinUsers(c)[0]))
	}},
}

func logInOtherProjectMember(c *check.C) answer {
	return logIn(c, toProject(c, asUser(c, c.User(check.DefaultProjectUser)), c.AccountProject()))
}

func describeRevocationCaller(s *check.Suite) {
	s.Describe("the caller of a revocation", func() {
		rule := s.Must("hp-v3.revoke.caller-required",
			"Without X-Auth-Token the answer is 401 or 403, and the token lives.", revokeSection, check.Password, check.SharedRevoke)
		for _, format := range replyFormats {
			rule.It(format.String(), func(c *check.C) {
				t := logIn(c, accountLogin(c))
				expectRevocationRefused(c, revokeRequest(format, "", t.id), t.id, http.StatusUnauthorized, http.StatusForbidden)
			})
		}

		rule = s.Must("hp-v3.revoke.dead-caller",
			"A caller whose token is unknown, revoked or expired is refused, with 401 or 403, and the token lives.",
			revokeSection, check.Password, check.SharedRevoke)
		for _, dead := range deadTokens {
			for _, format := range replyFormats {
				rule.It(dead.name+", "+format.String(), func(c *check.C) {
					caller := dead.token(c)
					t := logIn(c, accountLogin(c))
					expectRevocationRefused(c, revokeRequest(format, caller, t.id), t.id, http.StatusUnauthorized, http.StatusForbidden)
				}, dead.needs...)
			}
		}

		rule = s.Must("hp-v3.revoke.stranger",
			"An ordinary user is refused another user's token, with 401 or 403, and the token lives.", revokeSection, check.World)
		for _, o := range unauthorizedCallers {
			for _, format := range replyFormats {
				rule.It(o.name+", "+format.String(), func(c *check.C) {
					stranger, t := o.logIn(c)
					expectRevocationRefused(c, revokeRequest(format, stranger.id, t.id), t.id, http.StatusUnauthorized, http.StatusForbidden)
				})
			}
		}

		rule = s.Must("hp-v3.revoke.disabled-caller",
			"A disabled caller is refused with 403, and the token lives.", revokeSection, check.World, check.Disabling)
		for _, format := range replyFormats {
			rule.It(format.String(), func(c *check.C) {
				id := tokenAfterDisabling(c, func(id check.Token) {
					send(c, revokeRequest(format, id, id)).ExpectStatus(http.StatusForbidden)
				})
				expectValid(c, id)
				send(c, revokeRequest(format, id, id)).expectSuccess()
			})
		}

		s.Must("hp-v3.revoke.disabled-admin",
			"A disabled administrator is refused another user's token with 403, and the token lives.", revokeSection, check.World, check.Disabling).
			Specify(func(c *check.C) {
				admin := c.User(check.SwitchedAdmin)
				caller, t := logIn(c, asUser(c, admin)), logInTo(c, projectScope)
				c.Disable(admin)
				expectRevocationRefused(c, revokeRequest(check.JSON, caller.id, t.id), t.id, http.StatusForbidden)
			})
	})
}

// expectRevocationRefused asserts that a request is refused and leaves a token alive, which can then revoke itself.
func expectRevocationRefused(c *check.C, refused check.Request, token check.Token, statuses ...int) {
	reply := send(c, refused).ExpectStatus(statuses...)
	expectValid(c, token)
	send(c, revokeRequest(reply.Format, token, token)).expectSuccess()
}
