package hpv3

import (
	"net/url"
	"slices"
	"time"

	. "github.com/onsi/gomega"

	"github.com/keystone-conformance/keystone-conformance/specs/internal/check"
	"github.com/keystone-conformance/keystone-conformance/specs/internal/hp"
	"github.com/keystone-conformance/keystone-conformance/specs/internal/raw"
	v2 "github.com/keystone-conformance/keystone-conformance/specs/internal/v2"
)

func tokenRules(s *check.Suite) {
	check.Cross(s.Must("hp-v3.token.lifetime",
		"A token expires 12 hours after the login, unless the target declares another lifetime.", authenticateSection),
		secrets, v2.BothFormats, func(c *check.C, as credential, f v2.Formats) {
			t := logInBy(c, f, as.Value(c))
			t.ExpectTime("token.expires_at").To(hp.BeFullLifetime(c, t.Reply))
		})

	check.Each(s.Must("hp-v3.token.issued-at",
		"A token's issued_at is the time of the login, or of an earlier one within a lifetime.", authenticateSection, check.Password),
		v2.BothFormats, func(c *check.C, f v2.Formats) {
			t, half := logInBy(c, f, asAccount(c)), hp.Lifetime(c)/2
			t.ExpectTime("token.issued_at").To(check.BeAfterReply(t.Reply, -half, half+time.Minute))
		})

	check.Each(s.Should("hp-v3.token.time-precision",
		"Times have at most six fractional digits.", authenticateSection, check.Password),
		v2.BothFormats, func(c *check.C, f v2.Formats) {
			t := logInBy(c, f, asAccount(c))
			t.ExpectText("token.issued_at").To(check.HaveAtMostMicroseconds())
			t.ExpectText("token.expires_at").To(check.HaveAtMostMicroseconds())
		})

	check.Cross(s.Must("hp-v3.token.new",
		"A token that is new has the time and the method of its login, and a full lifetime.", authenticateSection, check.Password, check.SharedRevoke),
		scopes, v2.BothFormats, func(c *check.C, s scope, f v2.Formats) {
			// Revoked, so that the server has no token to hand out again.
			old := logInTo(c, s).id
			expectRevoked(c.Send(revocation(check.JSON, old, old)))
			t := logInBy(c, f, s.Value(c).ask(asAccount(c)))
			t.ExpectTime("token.issued_at").To(check.BeAfterReply(t.Reply, 0, time.Minute))
			t.ExpectTime("token.expires_at").To(hp.BeFullLifetime(c, t.Reply))
			t.Expect("token.methods", t.methods()).To(ConsistOf("password"))
		})

	check.Cross(s.Should("hp-v3.token.links",
		"The user, domains, project, roles and endpoints of a token each have a link to themselves, as in the examples.",
		authenticateSection, check.Password),
		scopes, v2.BothFormats, func(c *check.C, s scope, f v2.Formats) {
			logInBy(c, f, s.Value(c).ask(asAccount(c))).expectLinks()
		})

	check.Each(s.Must("hp-v3.token.expiry",
		"A token works until its expires_at, which use does not move, and a later login gets one that works.", authenticateSection, check.Clock),
		scopes, func(c *check.C, s scope) {
			t := logInTo(c, s)
			c.WaitUntilNear(t.expires())
			expectAlive(c, t.id)
			c.WaitPast(t.expires())
			expectDead(c, t.id)
			expectAlive(c, logInTo(c, s).id)
			expectDead(c, t.id)
		})
}

func (t token) expectLinks() {
	t.expectSelfLinks("users", t.At("token.user"))
	t.expectSelfLinks("domains", t.At("token.user.domain"), t.At("token.domain"), t.At("token.project.domain"))
	t.expectSelfLinks("projects", t.At("token.project"))
	t.expectSelfLinks("roles", t.All("token.roles")...)
	for _, service := range t.All("token.catalog") {
		t.expectSelfLinks("endpoints", service.All("endpoints")...)
	}
}

// expectSelfLinks passes over an empty scope. It leaves the host to the server, and no link is followed.
func (t token) expectSelfLinks(collection string, entities ...raw.Node) {
	for _, entity := range entities {
		if id := entity.At("id").Text(); id != "" {
			path := "/v3/" + collection + "/" + url.PathEscape(id)
			self := slices.DeleteFunc(slices.Clone(entity.All("link")), func(link raw.Node) bool { return link.At("rel").Text() != "self" })
			t.Expect("the self link", raw.Texts(self, "href")).To(check.Be("one that ends in "+path, ContainElement(HaveSuffix(path))))
		}
	}
}
