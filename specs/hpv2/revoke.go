package hpv2

import (
	"net/http"
	"slices"

	. "github.com/onsi/gomega"

	"github.com/keystone-conformance/keystone-conformance/specs/internal/check"
	v2 "github.com/keystone-conformance/keystone-conformance/specs/internal/v2"
)

// revoke asserts that a token is valid, that a caller revokes it, and that it is then gone.
func revoke(c *check.C, f v2.Formats, caller, token check.Token) {
	get.succeed(c, token) // which a cache would remember
	c.Send(revokeRequest(f, token).As(caller)).ExpectStatus(http.StatusNoContent)
	get.refuse(c, token, http.StatusNotFound)
}

// invalidCaller makes a token that is not valid, or an empty one for none.
type invalidCaller = check.Row[func(*check.C) check.Token]

var invalidCallers = check.Table(
	check.Named("none", func(*check.C) check.Token { return "" }),
	check.Named("unknown", func(*check.C) check.Token { return v2.UnknownToken() }),
	check.Named("revoked", func(c *check.C) check.Token { return revoked(c, asAccount(c)) }),
	check.Named("expired", func(c *check.C) check.Token {
		c.Need(check.Clock)
		return expired(c)
	}),
)

func revocationRules(s *check.Suite) {
	check.Cross(s.Must("hp-v2.revoke.own",
		"A token revokes itself with 204, and validation then answers 404.", revokeSection, check.Password, check.AccountProject, check.SharedRevoke),
		scopes, v2.BothFormats, func(c *check.C, scope tenant, f v2.Formats) {
			token := logIn(c, asAccount(c).To(scope.Value(c))).ID
			revoke(c, f, token, token)
		})

	check.Each(s.Must("hp-v2.revoke.sibling",
		"A user revokes one of its tokens with another, which lives on.", revokeSection, check.Password, check.AccountProject, check.SharedRevoke),
		v2.BothFormats, func(c *check.C, f v2.Formats) {
			caller := logIn(c, asAccount(c))
			revoke(c, f, caller.ID, logIn(c, atHome(c)).ID)
			expectWorking(c, caller)
		})

	ends := s.Must("hp-v2.revoke.ends-token",
		"A revoked token is of no use in any operation, and the next login gets a new one.", revokeSection, check.Password, check.SharedRevoke)
	check.Each(ends, validations, func(c *check.C, v validation) {
		token := logIn(c, asAccount(c)).ID
		v.succeed(c, token) // which a cache would remember
		c.Send(revokeRequest(v2.JSON, token)).ExpectStatus(http.StatusNoContent)
		v.refuse(c, token, http.StatusNotFound)
	})
	check.Cross(ends, check.Table(scoped), validations, func(c *check.C, scope tenant, v validation) {
		token := logIn(c, asAccount(c).To(scope.Value(c))).ID
		v.succeedEveryWay(c, token)
		c.Send(revokeRequest(v2.JSON, token)).ExpectStatus(http.StatusNoContent)
		v.refuseEveryWay(c, token, http.StatusNotFound)
	})
	for _, v := range validations {
		ends.It("as a caller, "+v.String(), func(c *check.C) { refuseCaller(c, v, revoked(c, asAccount(c))) })
	}
	for _, f := range v2.BothFormats {
		for _, scope := range scopes {
			ends.It("re-scope, "+scope.Name+", "+f.String(), func(c *check.C) { refuseSource(c, f, revoked(c, asAccount(c)), scope) })
		}
		ends.It("refresh, "+f.String(), func(c *check.C) {
			refuseRefresh(c, f, refreshRequest(f, revoked(c, asAccount(c))), http.StatusNotFound, http.StatusForbidden)
		})
	}
	for _, d := range slices.Concat(passwordDoors, keyDoors) {
		ends.It("next login, "+d.Name, func(c *check.C) {
			dead := d.Value(c).ID
			c.Send(revokeRequest(v2.JSON, dead)).ExpectStatus(http.StatusNoContent)
			next := d.Value(c)
			next.ExpectID().NotTo(Equal(dead))
			expectWorking(c, next)
		})
	}

	check.Each(s.Must("hp-v2.revoke.authorized",
		"An authorized user revokes another user's token.", revokeSection, check.World),
		v2.BothFormats, func(c *check.C, f v2.Formats) {
			caller := admin(c)
			revoke(c, f, caller, logIn(c, atHome(c)).ID)
			get.succeed(c, caller)
		})

	check.Cross(s.Must("hp-v2.revoke.disabled-owner",
		"The token of a user who is shut out can be revoked, and stays dead once the user is enabled.", revokeSection, check.World, check.Disabling),
		outages, v2.BothFormats, func(c *check.C, o outage, f v2.Formats) {
			token, enable := duringOutage(c, o)
			c.Send(revokeRequest(f, token).As(admin(c))).ExpectStatus(http.StatusNoContent)
			enable()
			get.refuse(c, token, http.StatusNotFound)
		})
}

func revocationRefusalRules(s *check.Suite) {
	check.Each(s.Must("hp-v2.revoke.twice",
		"Revoking a token that is already revoked is answered with 404.", revokeSection, check.Password, check.SharedRevoke),
		v2.BothFormats, func(c *check.C, f v2.Formats) { refuseSubject(c, f, revoked(c, asAccount(c)), http.StatusNotFound) })

	check.Each(s.Must("hp-v2.revoke.expired",
		"Revoking an expired token is answered with 404.", revokeSection, check.Password, check.SharedRevoke, check.Clock),
		v2.BothFormats, func(c *check.C, f v2.Formats) {
			old := logIn(c, asAccount(c)) // of its own, since the server may forget it now
			lapse(c, old)
			refuseSubject(c, f, old.ID, http.StatusNotFound)
		})

	check.Cross(s.Must("hp-v2.revoke.not-found",
		"Revoking a token that was never issued is answered with 404 or 400.", revokeSection, check.Password, check.SharedRevoke),
		forgeries, v2.BothFormats, func(c *check.C, forge forgery, f v2.Formats) {
			refuseSubject(c, f, forge.Value(c), http.StatusNotFound, http.StatusBadRequest)
		})

	check.Cross(s.Must("hp-v2.revoke.no-caller",
		"Without a valid X-Auth-Token a revocation is refused, with 401 or 403, and the token survives.", revokeSection, check.Password, check.SharedRevoke),
		invalidCallers, v2.BothFormats, func(c *check.C, invalid invalidCaller, f v2.Formats) {
			caller := invalid.Value(c)
			token := logIn(c, asAccount(c)).ID
			c.Send(revokeRequest(f, token).As(caller)).ExpectStatus(http.StatusUnauthorized, http.StatusForbidden)
			expectSurvived(c, f, token)
		})

	check.Each(s.Must("hp-v2.revoke.ordinary-caller",
		"An ordinary user is refused another user's token, with 401 or 403, and the token survives.", revokeSection, check.World),
		v2.BothFormats, func(c *check.C, f v2.Formats) {
			// The account shares the owner's tenant, and has global roles, though not the one that authorizes.
			callers := []check.Token{stranger(c), homeToken(c), logIn(c, asAccount(c)).ID}
			for _, scope := range scopes {
				token := logIn(c, v2.AsUser(c.User(check.SwitchedUser)).To(scope.Value(c))).ID
				for _, caller := range callers {
					c.Send(revokeRequest(f, token).As(caller)).ExpectStatus(http.StatusUnauthorized, http.StatusForbidden)
				}
				expectSurvived(c, f, token)
			}
		})

	check.Cross(s.Must("hp-v2.revoke.disabled-caller",
		"A caller who is disabled, or whose domain is, is refused with 403, and the token survives.", revokeSection, check.World, check.Disabling),
		outages, v2.BothFormats, func(c *check.C, o outage, f v2.Formats) {
			token, enable := duringOutage(c, o)
			c.Send(revokeRequest(f, token)).ExpectStatus(http.StatusForbidden)
			enable()
			expectSurvived(c, f, token)
		})
}

// refuseSubject asserts that the account cannot revoke a dead token, and can revoke a live one.
func refuseSubject(c *check.C, f v2.Formats, dead check.Token, statuses ...int) {
	caller := logIn(c, asAccount(c)).ID
	c.Send(revokeRequest(f, dead).As(caller)).ExpectStatus(statuses...)
	expectSurvived(c, f, caller)
}

// expectSurvived goes on to revoke the token, which shows that the server does not refuse every revocation.
func expectSurvived(c *check.C, f v2.Formats, token check.Token) { revoke(c, f, token, token) }
