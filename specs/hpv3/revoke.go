package hpv3

import (
	"net/http"

	. "github.com/onsi/gomega"

	"github.com/keystone-conformance/keystone-conformance/specs/internal/check"
	v3 "github.com/keystone-conformance/keystone-conformance/specs/internal/v3"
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
					expectRevoked(c.Send(revokeRequest(format, t.id, t.id)))
					expectInvalid(c, t.id)
				})
			}
		}

		rule = s.Should("hp-v3.revoke.status",
			"A revocation answers 200.", revokeSection, check.Password, check.SharedRevoke)
		for _, format := range replyFormats {
			rule.It(format.String(), func(c *check.C) {
				t := logIn(c, accountLogin(c))
				c.Send(revokeRequest(format, t.id, t.id)).ExpectStatus(http.StatusOK)
			})
		}

		rule = s.Must("hp-v3.revoke.trailing-slash",
			"The path works with a trailing slash.", revokeSection, check.Password, check.SharedRevoke)
		for _, format := range replyFormats {
			rule.It(format.String(), func(c *check.C) {
				t := logIn(c, accountLogin(c))
				expectRevoked(c.Send(withTrailingSlash(revokeRequest(format, t.id, t.id))))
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
				expectRevoked(c.Send(revokeRequest(format, caller.id, subject.id)))
				expectValid(c, caller.id)
				next := logInTo(c, projectScope)
				next.Expect("the new token", next.id).NotTo(Equal(subject.id))
				expectValid(c, next.id)
				expectInvalid(c, subject.id)
			})
		}

		rule = s.Must("hp-v3.revoke.dead-subject",
			"Revoking a token that is unknown, revoked or expired is answered with 404.", revokeSection, check.Password)
		for _, dead := range deadTokens {
			for _, format := range replyFormats {
				rule.It(dead.name+", "+format.String(), func(c *check.C) {
					subject := dead.token(c)
					caller := logIn(c, accountLogin(c)).id
					c.Send(revokeRequest(format, caller, subject)).ExpectStatus(http.StatusNotFound)
					if c.Has(check.SharedRevoke) {
						expectRevoked(c.Send(revokeRequest(format, caller, caller)))
					}
				})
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
				c.Send(choice.Apply(revokeRequest(check.JSON, logIn(c, accountLogin(c)).id, unknownToken(c)))).ExpectStatus(http.StatusNotFound)
			})
		}
	})
}

// unauthorizedCaller logs in a caller, and another user whose token that caller may not revoke.
type unauthorizedCaller struct {
	name  string
	logIn func(*check.C) (caller, owner token)
}

var unauthorizedCallers = []unauthorizedCaller{
	{name: "of no project", logIn: func(c *check.C) (caller, owner token) {
		return logIn(c, v3.AsUser(c.User(check.Stranger))), logInTo(c, projectScope)
	}},
	{name: "of the same project", logIn: func(c *check.C) (caller, owner token) { return logInOtherProjectMember(c), logInTo(c, projectScope) }},
	{name: "with a role on the domain", logIn: func(c *check.C) (caller, owner token) { return logInTo(c, domainScope), logInOtherProjectMember(c) }},
	{name: "of the same name", logIn: func(c *check.C) (caller, owner token) {
		return logIn(c, v3.AsUser(twinUsers(c)[1])), logIn(c, v3.AsUser(twinUsers(c)[0]))
	}},
}

func logInOtherProjectMember(c *check.C) token {
	return logIn(c, v3.AsUser(c.User(check.DefaultProjectUser)).ToProject(c.AccountProject()))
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
				})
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
					c.Send(revokeRequest(format, id, id)).ExpectStatus(http.StatusForbidden)
				})
				expectValid(c, id)
				expectRevoked(c.Send(revokeRequest(format, id, id)))
			})
		}
	})
}

// expectRevocationRefused asserts that a request is refused and leaves a token alive, which can then revoke itself.
func expectRevocationRefused(c *check.C, refused check.Request, token check.Token, statuses ...int) {
	reply := c.Send(refused).ExpectStatus(statuses...)
	expectValid(c, token)
	expectRevoked(c.Send(revokeRequest(reply.Format, token, token)))
}
