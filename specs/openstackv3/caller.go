package openstackv3

import (
	"net/http"

	. "github.com/onsi/gomega"

	"github.com/keystone-conformance/keystone-conformance/specs/internal/check"
	v3 "github.com/keystone-conformance/keystone-conformance/specs/internal/v3"
)

// outsider is the login of a caller, and of a user whose tokens are none of the caller's business.
type outsider = check.Row[func(*check.C) (caller, owner v3.Login)]

var outsiders = check.Table(
	check.Named("of another project", func(c *check.C) (caller, owner v3.Login) { return asStranger(c), asAccount(c) }),
	check.Named("of the same project", func(c *check.C) (caller, owner v3.Login) {
		return v3.AsUser(c.User(check.DefaultProjectUser)).ToProject(c.AccountProject()), asAccount(c)
	}),
	check.Named("with a role on the domain", func(c *check.C) (caller, owner v3.Login) {
		return domainScope.Value(c), v3.AsUser(c.User(check.DefaultProjectUser))
	}),
	check.Named("of the same name", func(c *check.C) (caller, owner v3.Login) {
		return v3.AsUser(c.User(check.TwinUser, check.OtherDomain)), v3.AsUser(c.User(check.TwinUser, check.DefaultDomain))
	}),
)

func callerRules(s *check.Suite) {
	check.Each(s.Must("openstack-v3.caller.admin",
		"An administrator may validate and revoke another user's token.", tokenSections, check.World),
		verbs, func(c *check.C, v verb) {
			v.succeed(c, shared(c, asAdmin(c)).id, subjectFor(c, v).id)
		})

	check.Each(s.Should("openstack-v3.caller.owner",
		"Users may validate and revoke their own tokens.", keystone22),
		verbs, func(c *check.C, v verb) {
			subject := subjectFor(c, v).id
			v.succeed(c, shared(c, asAccount(c)).id, subject)
			if v.method == http.MethodDelete {
				expectDead(c, subject)
			}
		})

	stranger := s.Must("openstack-v3.caller.stranger",
		"An ordinary user is refused with 403 for another user's token, which stays valid.", tokenSections, check.World)
	check.Cross(stranger, verbs, outsiders, func(c *check.C, v verb, o outsider) {
		control(c, v)
		caller, owner := o.Value(c)
		subject := tokenFor(c, v, owner).id
		v.send(c, shared(c, caller).id, subject).ExpectStatus(http.StatusForbidden)
		expectUnharmed(c, v, subject)
	})
	stranger.It("GET with ?nocatalog", func(c *check.C) {
		control(c, get)
		c.Send(get.request(shared(c, asStranger(c)).id, shared(c, asAccount(c)).id).RawQuery("nocatalog")).ExpectStatus(http.StatusForbidden)
	})

	check.Each(s.Must("openstack-v3.caller.required",
		"A validation without X-Auth-Token is refused with 401.", tokenSections),
		validations, func(c *check.C, v verb) {
			control(c, v)
			subject := shared(c, asAccount(c)).id
			c.Send(v.request("", subject)).ExpectStatus(http.StatusUnauthorized)
		})

	check.Each(s.Should("openstack-v3.caller.challenge",
		"A 401 for the caller's token carries a WWW-Authenticate header.", keystone22),
		verbs, func(c *check.C, v verb) {
			nobody := check.Token(check.UnknownID())
			v.send(c, nobody, nobody).ExpectStatus(http.StatusUnauthorized).ExpectHeader("WWW-Authenticate").NotTo(BeEmpty())
		})

	check.Cross(s.Must("openstack-v3.caller.dead",
		"A caller whose token is not valid is refused with 401, so that it knows to log in again.", tokenSections),
		verbs, deadTokens, func(c *check.C, v verb, dead deadToken) {
			control(c, v)
			caller, subject := dead.Value(c), subjectFor(c, v).id
			v.send(c, caller, subject).ExpectStatus(http.StatusUnauthorized)
			expectUnharmed(c, v, subject)
			refuseOwnWord(c, v, caller)
		})
}

// refuseOwnWord sends a dead token as both caller and subject, which a server may take for an owner and ask no more.
func refuseOwnWord(c *check.C, v verb, dead check.Token) {
	c.Send(v.request(dead, dead)).ExpectStatus(http.StatusUnauthorized, http.StatusNotFound)
}
