package hpv2

import (
	"net/http"

	"github.com/keystone-conformance/keystone-conformance/specs/internal/check"
	v2 "github.com/keystone-conformance/keystone-conformance/specs/internal/v2"
)

// rescopeLogin is a login with a live, unscoped token of the account.
func rescopeLogin(c *check.C) loginBody { return withToken(c, logIn(c, accountLogin(c)).ID) }

func describeRescopeRefusals(s *check.Suite) {
	s.Describe("a re-scope that must be refused", func() {
		rule := s.Must("hp-v2.rescope.caller",
			"An X-Auth-Token may be sent if it is the token to re-scope. Another is refused with 401.", rescopeSection, check.Password, check.AccountProject)
		for _, f := range v2.BothFormats {
			rule.It(f.String(), func(c *check.C) {
				source, other := logIn(c, accountLogin(c)).ID, logIn(c, scopedLogin(c)).ID
				rescope := loginRequest(f, withToken(c, source).To(c.AccountProject()))
				expectRequestRefused(c, rescope.As(source), rescope.As(other), http.StatusUnauthorized)
			})
		}

		rule = s.Must("hp-v2.rescope.other-user",
			"An X-Auth-Token of another user is refused with 401, even an administrator's.", rescopeSection, check.World)
		for _, other := range []namedToken{stranger, administrator} {
			rule.It(other.name, func(c *check.C) {
				rescope := loginRequest(v2.JSON, rescopeLogin(c).To(c.AccountProject()))
				expectRequestRefused(c, rescope, rescope.As(other.token(c)), http.StatusUnauthorized)
			})
		}

		rule = s.Must("hp-v2.rescope.id-and-name",
			"A re-scope with both tenantId and tenantName is refused with 400.", rescopeSection, check.Password, check.AccountProject)
		for _, f := range v2.BothFormats {
			rule.It(f.String(), func(c *check.C) {
				login := rescopeLogin(c)
				expectLoginRefused(c, f, login.To(c.AccountProject()), login.ToNamed(c.AccountProject(), v2.ByBoth), http.StatusBadRequest)
			})
		}

		rule = s.Must("hp-v2.rescope.no-id",
			"A token whose id is missing is refused with 400.", rescopeSection, check.Password)
		for _, missing := range loginsWithoutTokenID {
			for _, f := range v2.BothFormats {
				rule.It(missing.name+", "+f.String(), func(c *check.C) {
					expectLoginRefused(c, f, rescopeLogin(c), loginBody{Login: missing.login}, http.StatusBadRequest)
				})
			}
		}

		rule = s.Must("hp-v2.rescope.unknown-tenant",
			"An unknown tenant is refused with 401, and the token stays as it was.", rescopeSection, check.Password, check.AccountProject)
		for _, naming := range v2.Namings {
			for _, f := range v2.BothFormats {
				rule.It(naming.Name+", "+f.String(), func(c *check.C) { expectRescopeRefused(c, f, unknownTenant, naming) })
			}
		}

		rule = s.Must("hp-v2.rescope.no-role",
			"A tenant on which the user has no role is refused with 401, and the token stays as it was.", rescopeSection, check.World)
		for _, naming := range v2.Namings {
			for _, f := range v2.BothFormats {
				rule.It(naming.Name+", "+f.String(), func(c *check.C) { expectRescopeRefused(c, f, foreignTenant, naming) })
			}
		}

		rule = s.Must("hp-v2.rescope.not-found",
			"A token that was never issued is refused, with 401 or 404.", rescopeSection, check.Password)
		for _, forged := range forgeries {
			for _, scope := range scopes {
				for _, f := range v2.BothFormats {
					rule.It(forged.name+", "+scope.name+", "+f.String(), func(c *check.C) {
						expectSourceRefused(c, f, forged.token(c), scope)
					})
				}
			}
		}

		rule = s.Must("hp-v2.rescope.expired",
			"An expired token is refused, with 401 or 404.", rescopeSection, check.Password, check.Clock)
		for _, scope := range scopes {
			for _, f := range v2.BothFormats {
				rule.It(scope.name+", "+f.String(), func(c *check.C) { expectSourceRefused(c, f, expiredToken(c, unscoped), scope) })
			}
		}

		rule = s.Must("hp-v2.rescope.disabled",
			"A token is refused with 403 while its user or that user's domain is disabled.", rescopeSection, check.World, check.Disabling)
		for _, d := range disablings {
			for _, scope := range scopes {
				for _, f := range v2.BothFormats {
					rule.It(d.name+", "+scope.name+", "+f.String(), func(c *check.C) {
						token, enable := logInAndDisable(c, d)
						rescope := loginRequest(f, withToken(c, token).To(scope.project(c)))
						send(c, rescope).expectRefused(http.StatusForbidden)
						enable()
						expectIssued(c, rescope)
					})
				}
			}
		}
	})
}

func expectRescopeRefused(c *check.C, f v2.Formats, refused tenant, naming v2.Naming) {
	source := logIn(c, scopedLogin(c))
	login := withToken(c, source.ID)
	expectLoginRefused(c, f, login, login.ToNamed(refused.project(c), naming), http.StatusUnauthorized)
	expectValidAsIssued(c, source)
}

var loginsWithoutTokenID = []struct {
	name  string
	login v2.Login
}{
	{name: "absent", login: v2.WithToken("").Without("id")},
	{name: "empty", login: v2.WithToken("")},
}

// expectSourceRefused asks for a scope for which the account holds a live token, which a careless server would hand out.
func expectSourceRefused(c *check.C, f v2.Formats, dead check.Token, scope tenant) {
	project := scope.project(c)
	live := logIn(c, accountLogin(c).To(project)).ID
	expectLoginRefused(c, f, withToken(c, live).To(project), withToken(c, dead).To(project), http.StatusUnauthorized, http.StatusNotFound)
}
