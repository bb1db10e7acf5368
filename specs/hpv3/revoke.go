package hpv3

import (
	"net/http"

	. "github.com/onsi/gomega"

	"github.com/keystone-conformance/keystone-conformance/specs/internal/check"
	v3 "github.com/keystone-conformance/keystone-conformance/specs/internal/v3"
)

func revocationRules(s *check.Suite) {
	check.Cross(s.Must("hp-v3.revoke.immediate",
		"DELETE answers 200 or 204, and a token that had just been used stops working at once.", revokeSection, check.Password, check.SharedRevoke),
		scopes, replyFormats, func(c *check.C, s scope, format check.Format) {
			t := logInTo(c, s)
			expectAlive(c, t.id)
			expectRevoked(c.Send(revocation(format, t.id, t.id)))
			expectDead(c, t.id)
		})

	check.Each(s.Should("hp-v3.revoke.status",
		"A revocation answers 200.", revokeSection, check.Password, check.SharedRevoke),
		replyFormats, func(c *check.C, format check.Format) {
			t := logIn(c, asAccount(c))
			c.Send(revocation(format, t.id, t.id)).ExpectStatus(http.StatusOK)
		})

	check.Each(s.Must("hp-v3.revoke.trailing-slash",
		"The path works with a trailing slash.", revokeSection, check.Password, check.SharedRevoke),
		replyFormats, func(c *check.C, format check.Format) {
			t := logIn(c, asAccount(c))
			expectRevoked(c.Send(slashed(revocation(format, t.id, t.id))))
			expectDead(c, t.id)
		})

	check.Each(s.Must("hp-v3.revoke.subject-only",
		"The token in X-Subject-Token is revoked, the caller's is not, and a new login gets another token.",
		revokeSection, check.Password, check.AccountProject, check.SharedRevoke),
		replyFormats, func(c *check.C, format check.Format) {
			caller, subject := logInTo(c, noScope), logInTo(c, projectScope)
			expectAlive(c, subject.id) // so that a cache in the server has it
			expectRevoked(c.Send(revocation(format, caller.id, subject.id)))
			expectAlive(c, caller.id)
			next := logInTo(c, projectScope)
			next.Expect("the new token", next.id).NotTo(Equal(subject.id))
			expectAlive(c, next.id)
			expectDead(c, subject.id)
		})

	check.Cross(s.Must("hp-v3.revoke.dead-subject",
		"Revoking a token that is unknown, revoked or expired is answered with 404.", revokeSection, check.Password),
		deadTokens, replyFormats, func(c *check.C, dead deadToken, format check.Format) {
			subject := dead.Value(c)
			caller := logIn(c, asAccount(c)).id
			c.Send(revocation(format, caller, subject)).ExpectStatus(http.StatusNotFound)
			if c.Has(check.SharedRevoke) {
				expectRevoked(c.Send(revocation(format, caller, caller)))
			}
		})

	check.Each(s.Must("hp-v3.revoke.subject-required",
		"Without X-Subject-Token the answer is 400 or 404, and the caller's token lives.", revokeSection, check.Password, check.SharedRevoke),
		replyFormats, func(c *check.C, format check.Format) {
			t := logIn(c, asAccount(c))
			refuseRevocation(c, revocation(format, t.id, "").Without(subjectHeader), t.id, http.StatusBadRequest, http.StatusNotFound)
		})

	check.Each(s.Must("hp-v3.revoke.json-by-default",
		"A revocation that accepts any format has its fault in JSON.", revokeSection, check.Password),
		check.AcceptChoices, func(c *check.C, choice check.HeaderChoice) {
			c.Send(choice.Apply(revocation(check.JSON, logIn(c, asAccount(c)).id, unknownToken.Value(c)))).ExpectStatus(http.StatusNotFound)
		})

	revocationCallerRules(s)
}

// outsider logs in a caller, and another user whose token that caller may not revoke.
type outsider = check.Row[func(*check.C) (caller, owner token)]

var outsiders = check.Table(
	check.Named("of no project", func(c *check.C) (caller, owner token) {
		return logIn(c, v3.AsUser(c.User(check.Stranger))), logInTo(c, projectScope)
	}),
	check.Named("of the same project", func(c *check.C) (caller, owner token) { return colleague(c), logInTo(c, projectScope) }),
	check.Named("with a role on the domain", func(c *check.C) (caller, owner token) { return logInTo(c, domainScope), colleague(c) }),
	check.Named("of the same name", func(c *check.C) (caller, owner token) {
		return logIn(c, v3.AsUser(twins(c)[1])), logIn(c, v3.AsUser(twins(c)[0]))
	}),
)

func colleague(c *check.C) token {
	return logIn(c, v3.AsUser(c.User(check.DefaultProjectUser)).ToProject(c.AccountProject()))
}

func revocationCallerRules(s *check.Suite) {
	check.Each(s.Must("hp-v3.revoke.caller-required",
		"Without X-Auth-Token the answer is 401 or 403, and the token lives.", revokeSection, check.Password, check.SharedRevoke),
		replyFormats, func(c *check.C, format check.Format) {
			t := logIn(c, asAccount(c))
			refuseRevocation(c, revocation(format, "", t.id), t.id, http.StatusUnauthorized, http.StatusForbidden)
		})

	check.Cross(s.Must("hp-v3.revoke.dead-caller",
		"A caller whose token is unknown, revoked or expired is refused, with 401 or 403, and the token lives.",
		revokeSection, check.Password, check.SharedRevoke),
		deadTokens, replyFormats, func(c *check.C, dead deadToken, format check.Format) {
			caller := dead.Value(c)
			t := logIn(c, asAccount(c))
			refuseRevocation(c, revocation(format, caller, t.id), t.id, http.StatusUnauthorized, http.StatusForbidden)
		})

	check.Cross(s.Must("hp-v3.revoke.stranger",
		"An ordinary user is refused another user's token, with 401 or 403, and the token lives.", revokeSection, check.World),
		outsiders, replyFormats, func(c *check.C, o outsider, format check.Format) {
			stranger, t := o.Value(c)
			refuseRevocation(c, revocation(format, stranger.id, t.id), t.id, http.StatusUnauthorized, http.StatusForbidden)
		})

	check.Each(s.Must("hp-v3.revoke.disabled-caller",
		"A disabled caller is refused with 403, and the token lives.", revokeSection, check.World, check.Disabling),
		replyFormats, func(c *check.C, format check.Format) {
			id := whileDisabled(c, func(id check.Token) {
				c.Send(revocation(format, id, id)).ExpectStatus(http.StatusForbidden)
			})
			expectAlive(c, id)
			expectRevoked(c.Send(revocation(format, id, id)))
		})
}

// refuseRevocation asserts that a request is refused and leaves a token alive, which can then revoke itself.
func refuseRevocation(c *check.C, refused check.Request, survivor check.Token, statuses ...int) {
	reply := c.Send(refused).ExpectStatus(statuses...)
	expectAlive(c, survivor)
	expectRevoked(c.Send(revocation(reply.Format, survivor, survivor)))
}
