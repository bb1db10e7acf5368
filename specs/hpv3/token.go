package hpv3

import (
	"time"

	. "github.com/onsi/gomega"

	"github.com/keystone-conformance/keystone-conformance/specs/internal/check"
	"github.com/keystone-conformance/keystone-conformance/specs/internal/hp"
	v2 "github.com/keystone-conformance/keystone-conformance/specs/internal/v2"
	v3 "github.com/keystone-conformance/keystone-conformance/specs/internal/v3"
)

func tokenRules(b *check.Book) {
	check.Cross(b.Must("hp-v3.token.lifetime",
		"A token expires 12 hours after the login, unless the target declares another lifetime.", authenticateSection),
		secrets, v2.BothFormats, func(c *check.C, as credential, f v2.Formats) {
			t := logInBy(c, f, as.Value(c))
			t.ExpectTime("token.expires_at").To(hp.BeFullLifetime(c, t.Reply))
		})

	check.Each(b.Must("hp-v3.token.issued-at",
		"A token's issued_at is the time of the login, or of an earlier one within a lifetime.", authenticateSection, check.Password),
		v2.BothFormats, func(c *check.C, f v2.Formats) {
			t, half := logInBy(c, f, asAccount(c)), hp.Lifetime(c)/2
			t.ExpectTime("token.issued_at").To(check.BeAfterReply(t.Reply, -half, half+time.Minute))
		})

	check.Each(b.Should("hp-v3.token.time-precision",
		"Times have at most six fractional digits.", authenticateSection, check.Password),
		v2.BothFormats, func(c *check.C, f v2.Formats) {
			t := logInBy(c, f, asAccount(c))
			t.ExpectText("token.issued_at").To(check.HaveAtMostMicroseconds())
			t.ExpectText("token.expires_at").To(check.HaveAtMostMicroseconds())
		})

	check.Each(b.Must("hp-v3.token.methods",
		"The token of a password login lists that method.", authenticateSection, check.World),
		v2.BothFormats, func(c *check.C, f v2.Formats) {
			// No spec gets this user a token in another way, which a server might hand out again.
			t := logInBy(c, f, v3.AsUser(c.User(check.Lodger)))
			var methods []string
			for _, method := range t.All("token.methods") {
				methods = append(methods, method.Text())
			}
			t.Expect("token.methods", methods).To(ConsistOf("password"))
		})

	check.Each(b.Must("hp-v3.token.expiry",
		"A token works until its expires_at, which use does not move, and a later login gets one that works.", authenticateSection, check.Clock),
		scopes, func(c *check.C, s scope) {
			t := logInTo(c, s)
			waitUntilNear(c, t.expires())
			expectAlive(c, t.id)
			c.WaitPast(t.expires())
			expectDead(c, t.id)
			expectAlive(c, logInTo(c, s).id)
			expectDead(c, t.id)
		})
}
