package hpv2

import (
	"net/http"

	. "github.com/onsi/gomega"

	"github.com/keystone-conformance/keystone-conformance/specs/internal/check"
	"github.com/keystone-conformance/keystone-conformance/specs/internal/hp"
	v2 "github.com/keystone-conformance/keystone-conformance/specs/internal/v2"
)

// expectRefreshRefused asserts that a refresh is refused while the account can refresh a token of its own.
func expectRefreshRefused(c *check.C, f v2.Formats, request check.Request, statuses ...int) {
	send(c, request).expectRefused(statuses...)
	expectIssued(c, refreshRequest(f, logIn(c, accountLogin(c)).ID))
}

// Callers whose token is not the account's for its tenant.
var (
	sameUser      = namedToken{name: "same user", token: func(c *check.C) check.Token { return logIn(c, accountLogin(c)).ID }}
	stranger      = namedToken{name: "stranger", token: strangerToken}
	administrator = namedToken{name: "administrator", token: adminToken}
)

// describeRefresh declares rules that need leave to revoke, since a server may end the old token, which other clients can hold.
func describeRefresh(s *check.Suite) {
	s.Describe("a refresh", func() {
		rule := s.Must("hp-v2.refresh.new-token",
			"A refresh answers 200 with a new, working token for the same user and tenant.", refreshSection, check.Password, check.AccountProject, check.SharedRevoke)
		for _, scope := range scopes {
			for _, f := range v2.AllFormats {
				rule.It(scope.name+", "+f.String(), func(c *check.C) {
					project := scope.project(c)
					old := logIn(c, accountLogin(c).To(project))
					t := expectIssued(c, refreshRequest(f, old.ID)).expectTenant(project)
					t.ExpectID().NotTo(Equal(old.ID))
					if t.Node.At(v2.UserPath).Exists() {
						expectToken(c, t, c.Account(), project)
					}
					described := expectToken(c, describedToken(c, t.ID), c.Account(), project)
					described.JudgedBy(validationRule, func() { described.ExpectExpires().To(check.BeSameInstant(t.Expires())) })
				})
			}
		}

		rule = s.Must("hp-v2.refresh.lifetime",
			"The new token expires one lifetime from now, not from the old token's expiry.", refreshSection, check.Password, check.SharedRevoke)
		for _, f := range v2.BothFormats {
			rule.It(f.String(), func(c *check.C) {
				old := logIn(c, accountLogin(c))
				hp.Pause(c)
				t := expectIssued(c, refreshRequest(f, old.ID))
				t.JudgedBy(lifetimeRule, func() { t.ExpectExpires().To(hp.BeFullLifetime(c, t.Reply)) })
				t.JudgedBy(lifetimeRule, func() { expectLaterExpiry(t, old) })
			})
		}

		rule = s.Must("hp-v2.refresh.other-caller",
			"An X-Auth-Token that is not the token to refresh is refused with 401, even if it is the same user's or an administrator's.",
			refreshSection, check.Password, check.AccountProject, check.SharedRevoke)
		for _, other := range []namedToken{sameUser, stranger, administrator} {
			for _, f := range v2.BothFormats {
				rule.It(other.name+", "+f.String(), func(c *check.C) {
					token, caller := scopedToken(c), other.token(c)
					expectRefreshRefused(c, f, refreshRequest(f, token).As(caller), http.StatusUnauthorized)
				})
			}
		}

		rule = s.Must("hp-v2.refresh.no-caller",
			"A refresh without X-Auth-Token is refused, with 401 or 403.", refreshSection, check.Password, check.SharedRevoke)
		for _, f := range v2.BothFormats {
			rule.It(f.String(), func(c *check.C) {
				anonymous := refreshRequest(f, logIn(c, accountLogin(c)).ID).Without("X-Auth-Token")
				expectRefreshRefused(c, f, anonymous, http.StatusUnauthorized, http.StatusForbidden)
			})
		}

		rule = s.Must("hp-v2.refresh.not-found",
			"A token that was never issued is refused, with 404 or 403.", refreshSection, check.Password, check.SharedRevoke)
		for _, forged := range forgeries {
			for _, f := range v2.BothFormats {
				rule.It(forged.name+", "+f.String(), func(c *check.C) {
					expectRefreshRefused(c, f, refreshRequest(f, forged.token(c)), http.StatusNotFound, http.StatusForbidden)
				})
			}
		}

		rule = s.Must("hp-v2.refresh.expired",
			"An expired token is refused with 403.", refreshSection, check.Password, check.SharedRevoke, check.Clock)
		for _, f := range v2.BothFormats {
			rule.It(f.String(), func(c *check.C) {
				expectRefreshRefused(c, f, refreshRequest(f, expiredToken(c, unscoped)), http.StatusForbidden)
			})
		}

		rule = s.Must("hp-v2.refresh.disabled",
			"A token is refused with 403 while its user or that user's domain is disabled.", refreshSection, check.World, check.Disabling)
		for _, d := range disablings {
			for _, f := range v2.BothFormats {
				rule.It(d.name+", "+f.String(), func(c *check.C) {
					token, enable := logInAndDisable(c, d)
					send(c, refreshRequest(f, token)).expectRefused(http.StatusForbidden)
					enable()
					expectIssued(c, refreshRequest(f, token))
				})
			}
		}
	})
}
