package openstackv3

import (
	"net/http"

	. "github.com/onsi/gomega"

	"github.com/keystone-conformance/keystone-conformance/specs/internal/check"
)

func callerRules(b *check.Book) {
	check.Each(b.Must("openstack-v3.caller.admin",
		"An administrator may validate and revoke another user's token.", tokenSections, check.World),
		verbs, func(c *check.C, v verb) {
			v.succeed(c, shared(c, asAdmin(c)).id, subjectFor(c, v).id)
		})

	check.Each(b.Should("openstack-v3.caller.owner",
		"Users may validate and revoke their own tokens.", keystone22),
		verbs, func(c *check.C, v verb) {
			subject := subjectFor(c, v).id
			v.succeed(c, shared(c, asAccount(c)).id, subject)
		})

	check.Each(b.Must("openstack-v3.caller.stranger",
		"An ordinary user is refused with 403 for another user's token, which stays valid.", tokenSections, check.World),
		verbs, func(c *check.C, v verb) {
			control(c, v)
			subject := subjectFor(c, v).id
			v.send(c, shared(c, asStranger(c)).id, subject).ExpectStatus(http.StatusForbidden)
			expectUnharmed(c, v, subject)
		})

	check.Each(b.Must("openstack-v3.caller.required",
		"A validation without X-Auth-Token is refused with 401.", tokenSections),
		validations, func(c *check.C, v verb) {
			control(c, v)
			subject := shared(c, asAccount(c)).id
			c.Send(v.request("", subject).Without("X-Auth-Token")).ExpectStatus(http.StatusUnauthorized)
		})

	check.Each(b.Should("openstack-v3.caller.challenge",
		"A 401 for the caller's token carries a WWW-Authenticate header.", keystone22),
		verbs, func(c *check.C, v verb) {
			nobody := check.Token(check.UnknownID())
			v.send(c, nobody, nobody).ExpectStatus(http.StatusUnauthorized).ExpectHeader("WWW-Authenticate").NotTo(BeEmpty())
		})

	check.Cross(b.Must("openstack-v3.caller.dead",
		"A caller whose token is not valid is refused with 401, so that it knows to log in again.", tokenSections),
		verbs, deadTokens, func(c *check.C, v verb, dead deadToken) {
			control(c, v)
			caller, subject := dead.Value(c), subjectFor(c, v).id
			v.send(c, caller, subject).ExpectStatus(http.StatusUnauthorized)
			expectUnharmed(c, v, subject)
		})
}
