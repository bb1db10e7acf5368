package openstackv3

import (
	"net/http"

	"github.com/keystone-conformance/keystone-conformance/specs/internal/check"
	v3 "github.com/keystone-conformance/keystone-conformance/specs/internal/v3"
)

// otherTokens are the kinds besides a project token from a password.
var otherTokens = check.Table(noScope, domainScope,
	check.Named("system scope", func(c *check.C) v3.Login {
		c.NeedFeature(systemScope)
		return toSystem(c.User(check.Admin))
	}),
	check.Named("by token", func(c *check.C) v3.Login {
		return v3.WithToken(disposable(c, v3.AsUser(c.Account())).id).ToProject(c.Project(check.Beta))
	}),
	check.Named("by application credential", func(c *check.C) v3.Login {
		c.NeedFeature(applicationCredentials)
		return plainCredential.login(c)
	}),
)

func revocationRules(s *check.Suite) {
	check.Each(s.Must("openstack-v3.revoke.immediate",
		"DELETE answers 204, and a token that had just been validated is at once not valid.", revokeSection),
		validations, func(c *check.C, v verb) {
			dead := revoked(c)
			v.send(c, examiner(c), dead).ExpectStatus(http.StatusNotFound)
		})

	check.Each(s.Must("openstack-v3.revoke.any-scope",
		"A token can be revoked whatever its scope and method.", revokeSection, check.World),
		otherTokens, func(c *check.C, s scope) {
			t := disposable(c, s.Value(c))
			revoke.succeed(c, examiner(c), t.id)
			expectDead(c, t.id)
		})

	s.Should("openstack-v3.revoke.itself",
		"A token may revoke itself, which is how clients log out.", keystone22).
		Specify(func(c *check.C) {
			t := disposable(c, asAccount(c))
			revoke.succeed(c, t.id, t.id)
			get.send(c, t.id, t.id).ExpectStatus(http.StatusUnauthorized, http.StatusNotFound)
			expectDead(c, t.id)
		})

	s.Must("openstack-v3.revoke.without-caller",
		"Without X-Auth-Token, a revocation is either carried out with 204, or refused with 401 and has no effect.", revokeSection).
		Specify(func(c *check.C) {
			t := disposable(c, asAccount(c))
			reply := c.Send(revoke.request("", t.id))
			if reply.ExpectStatus(http.StatusNoContent, http.StatusUnauthorized).Status == http.StatusNoContent {
				expectDead(c, t.id)
			} else {
				expectAlive(c, t.id)
				control(c, revoke)
			}
		})

	s.Must("openstack-v3.revoke.spares-others",
		"Revoking a token leaves the user's other tokens valid, and the user can log in again.", keystone22).
		Specify(func(c *check.C) {
			sibling, victim := shared(c, asAccount(c)), disposable(c, asAccount(c))
			revoke.succeed(c, examiner(c), victim.id)
			if sibling.id != victim.id {
				expectAlive(c, sibling.id)
			}
			expectAlive(c, logIn(c, asAccount(c)).id)
		})

	s.Should("openstack-v3.revoke.spares-relatives",
		"A token and one obtained with it are revoked separately.", keystone22, check.Password).
		It("the first is revoked", func(c *check.C) {
			parent, child := family(c)
			revoke.succeed(c, examiner(c), parent)
			expectAlive(c, child)
		}).
		It("the second is revoked", func(c *check.C) {
			parent, child := family(c)
			revoke.succeed(c, examiner(c), child)
			expectDead(c, child)
			expectAlive(c, parent)
		})
}

func family(c *check.C) (parent, child check.Token) {
	parent = disposable(c, v3.AsUser(c.Account())).id
	return parent, disposable(c, v3.WithToken(parent)).id
}
