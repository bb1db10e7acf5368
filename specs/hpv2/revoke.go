package hpv2

import (
	"net/http"

	. "github.com/onsi/gomega"

	"github.com/keystone-conformance/keystone-conformance/reports"
	"github.com/keystone-conformance/keystone-conformance/specs/internal/check"
	"github.com/keystone-conformance/keystone-conformance/specs/internal/hp"
	v2 "github.com/keystone-conformance/keystone-conformance/specs/internal/v2"
)

// expectRevokes asserts that a token is valid, that a caller revokes it, and that it is then gone.
func expectRevokes(c *check.C, f v2.Formats, caller, token check.Token) {
	validate.expectValid(c, token) // which a cache would remember
	send(c, revokeRequest(f, token).As(caller)).expectSuccess()
	validate.expectRefused(c, token, http.StatusNotFound)
}

// invalidCallers are tokens that are not valid, and an empty one for none.
var invalidCallers = []namedToken{
	{name: "none", token: func(*check.C) check.Token { return "" }},
	{name: "unknown", token: func(*check.C) check.Token { return v2.UnknownToken() }},
	{name: "revoked", token: func(c *check.C) check.Token { return revokedToken(c, accountLogin(c)) }},
	{name: "expired", token: func(c *check.C) check.Token { return expiredToken(c, unscoped) }, needs: []reports.Need{check.Clock}},
}

func describeRevocation(s *check.Suite) {
	s.Describe("a revocation", func() {
		rule := s.Must("hp-v2.revoke.own",
			"A token revokes itself with 204, and validation then answers 404.", revokeSection, check.Password, check.AccountProject, check.SharedRevoke)
		for _, scope := range scopes {
			for _, f := range v2.BothFormats {
				rule.It(scope.name+", "+f.String(), func(c *check.C) {
					token := logIn(c, accountLogin(c).To(scope.project(c))).ID
					expectRevokes(c, f, token, token)
				})
			}
		}

		rule = s.Must("hp-v2.revoke.sibling",
			"A user revokes one of its tokens with another, which lives on.", revokeSection, check.Password, check.AccountProject, check.SharedRevoke)
		for _, f := range v2.BothFormats {
			rule.It(f.String(), func(c *check.C) {
				caller := logIn(c, accountLogin(c))
				expectRevokes(c, f, caller.ID, logIn(c, scopedLogin(c)).ID)
				expectValidAsIssued(c, caller)
			})
		}

		rule = s.Must("hp-v2.revoke.only-that-token",
			"A revocation leaves the owner's other tokens valid, and those of other users on the tenant.", revokeSection, check.World)
		for _, caller := range []namedToken{{name: "itself", token: scopedToken}, sameUser, administrator} {
			rule.It("by "+caller.name, func(c *check.C) {
				bystanders := []check.Token{
					logIn(c, accountLogin(c)).ID, tokenOf(c, check.Member, check.Beta), tokenOf(c, check.DefaultProjectUser, check.Alpha),
				}
				expectRevokes(c, v2.JSON, caller.token(c), scopedToken(c))
				for _, token := range bystanders {
					validate.expectValid(c, token)
				}
			})
		}

		ends := s.Must("hp-v2.revoke.ends-token",
			"A revoked token is of no use in any operation, and the next login gets a new one.", revokeSection, check.Password, check.SharedRevoke)
		for _, op := range validations {
			ends.It(op.String(), func(c *check.C) {
				token := logIn(c, accountLogin(c)).ID
				op.expectValid(c, token) // which a cache would remember
				send(c, revokeRequest(v2.JSON, token)).expectSuccess()
				op.expectRefused(c, token, http.StatusNotFound)
			})
		}
		for _, scope := range []tenant{scoped} {
			for _, op := range validations {
				ends.It(scope.name+", "+op.String(), func(c *check.C) {
					token := logIn(c, accountLogin(c).To(scope.project(c))).ID
					op.expectValidEveryWay(c, token)
					send(c, revokeRequest(v2.JSON, token)).expectSuccess()
					op.expectRefusedEveryWay(c, token, http.StatusNotFound)
				})
			}
		}
		for _, op := range validations {
			ends.It("as a caller, "+op.String(), func(c *check.C) { expectCallerRefused(c, op, revokedToken(c, accountLogin(c))) })
		}
		for _, f := range v2.BothFormats {
			for _, scope := range scopes {
				ends.It("re-scope, "+scope.name+", "+f.String(), func(c *check.C) { expectSourceRefused(c, f, revokedToken(c, accountLogin(c)), scope) })
			}
			ends.It("refresh, "+f.String(), func(c *check.C) {
				expectRefreshRefused(c, f, refreshRequest(f, revokedToken(c, accountLogin(c))), http.StatusNotFound, http.StatusForbidden)
			})
		}
		for _, login := range leasedLogins {
			ends.It("next login, "+login.name, func(c *check.C) {
				dead := login.logIn(c).ID
				send(c, revokeRequest(v2.JSON, dead)).expectSuccess()
				next := login.logIn(c)
				next.ExpectID().NotTo(Equal(dead))
				expectValidAsIssued(c, next)
			})
		}

		rule = s.Must("hp-v2.revoke.authorized",
			"An authorized user revokes another user's token.", revokeSection, check.World)
		for _, f := range v2.BothFormats {
			rule.It(f.String(), func(c *check.C) {
				caller := adminToken(c)
				expectRevokes(c, f, caller, logIn(c, scopedLogin(c)).ID)
				validate.expectValid(c, caller)
			})
		}

		rule = s.Must("hp-v2.revoke.disabled-owner",
			"The token of a user who is shut out can be revoked, and stays dead once the user is enabled.", revokeSection, check.World, check.Disabling)
		for _, d := range disablings {
			for _, f := range v2.BothFormats {
				rule.It(d.name+", "+f.String(), func(c *check.C) {
					token, enable := logInAndDisable(c, d)
					send(c, revokeRequest(f, token).As(adminToken(c))).expectSuccess()
					enable()
					validate.expectRefused(c, token, http.StatusNotFound)
				})
			}
		}
	})
}

func describeRevocationRefusals(s *check.Suite) {
	s.Describe("a revocation that must be refused", func() {
		rule := s.Must("hp-v2.revoke.twice",
			"Revoking a token that is already revoked is answered with 404.", revokeSection, check.Password, check.SharedRevoke)
		for _, f := range v2.BothFormats {
			rule.It(f.String(), func(c *check.C) { expectSubjectRefused(c, f, revokedToken(c, accountLogin(c)), http.StatusNotFound) })
		}

		rule = s.Must("hp-v2.revoke.expired",
			"Revoking an expired token is answered with 404.", revokeSection, check.Password, check.SharedRevoke, check.Clock)
		for _, f := range v2.BothFormats {
			rule.It(f.String(), func(c *check.C) {
				old := logIn(c, asUser(c, hp.Waiter(c))) // of its own, since the server may forget it now
				waitForExpiry(c, old)
				expectSubjectRefused(c, f, old.ID, http.StatusNotFound)
			})
		}

		rule = s.Must("hp-v2.revoke.not-found",
			"Revoking a token that was never issued is answered with 404 or 400.", revokeSection, check.Password, check.SharedRevoke)
		for _, forged := range forgeries {
			for _, f := range v2.BothFormats {
				rule.It(forged.name+", "+f.String(), func(c *check.C) {
					expectSubjectRefused(c, f, forged.token(c), http.StatusNotFound, http.StatusBadRequest)
				})
			}
		}

		rule = s.Must("hp-v2.revoke.no-caller",
			"Without a valid X-Auth-Token a revocation is refused, with 401 or 403, and the token survives.", revokeSection, check.Password, check.SharedRevoke)
		for _, invalid := range invalidCallers {
			for _, f := range v2.BothFormats {
				rule.It(invalid.name+", "+f.String(), func(c *check.C) {
					caller := invalid.token(c)
					token := logIn(c, accountLogin(c)).ID
					send(c, revokeRequest(f, token).As(caller)).ExpectStatus(http.StatusUnauthorized, http.StatusForbidden)
					expectSurvived(c, f, token)
				}, invalid.needs...)
			}
		}

		rule = s.Must("hp-v2.revoke.ordinary-caller",
			"An ordinary user is refused another user's token, with 401 or 403, and the token survives.", revokeSection, check.World)
		for _, f := range v2.BothFormats {
			rule.It(f.String(), func(c *check.C) {
				// The account shares the owner's tenant, and has global roles, though not the one that authorizes.
				callers := []check.Token{strangerToken(c), scopedToken(c), logIn(c, accountLogin(c)).ID}
				for _, scope := range scopes {
					token := logIn(c, asUser(c, c.User(check.SwitchedUser)).To(scope.project(c))).ID
					for _, caller := range callers {
						send(c, revokeRequest(f, token).As(caller)).ExpectStatus(http.StatusUnauthorized, http.StatusForbidden)
					}
					expectSurvived(c, f, token)
				}
			})
		}

		rule = s.Must("hp-v2.revoke.disabled-caller",
			"A caller who is disabled, or whose domain is, is refused with 403, and the token survives.", revokeSection, check.World, check.Disabling)
		for _, d := range disablings {
			for _, f := range v2.BothFormats {
				rule.It(d.name+", "+f.String(), func(c *check.C) {
					token, enable := logInAndDisable(c, d)
					send(c, revokeRequest(f, token)).ExpectStatus(http.StatusForbidden)
					enable()
					expectSurvived(c, f, token)
				})
			}
		}

		rule = s.Must("hp-v2.revoke.disabled-admin",
			"An authorized user who is disabled, or whose domain is, is refused another's token with 403, and the token survives.",
			revokeSection, check.World, check.Disabling)
		for _, d := range adminDisablings {
			rule.It(d.name, func(c *check.C) {
				admin, subject := d.resolve(c)
				caller, token := logIn(c, asUser(c, admin)).ID, scopedToken(c)
				enable := c.Disable(subject)
				send(c, revokeRequest(v2.JSON, token).As(caller)).ExpectStatus(http.StatusForbidden)
				enable()
				c.Given("hp-v2.revoke.authorized", func() { expectRevokes(c, v2.JSON, caller, token) })
			})
		}
	})
}

// expectSubjectRefused asserts that the account cannot revoke a dead token, and can revoke a live one.
func expectSubjectRefused(c *check.C, f v2.Formats, dead check.Token, statuses ...int) {
	caller := logIn(c, accountLogin(c)).ID
	send(c, revokeRequest(f, dead).As(caller)).ExpectStatus(statuses...)
	expectSurvived(c, f, caller)
}

// expectSurvived goes on to revoke the token, which shows that the server does not refuse every revocation.
func expectSurvived(c *check.C, f v2.Formats, token check.Token) { expectRevokes(c, f, token, token) }
