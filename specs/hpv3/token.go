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

func describeToken(s *check.Suite) {
	s.Describe("an issued token", func() {
		rule := s.Must("hp-v3.token.lifetime",
			"A token expires 12 hours after the login, unless the target declares another lifetime.", authenticateSection)
		for _, as := range secretCredentials {
			for _, f := range v2.BothFormats {
				rule.It(as.name+", "+f.String(), func(c *check.C) {
					t := logInWith(c, f, as.login(c))
					t.ExpectTime(expiresPath).To(hp.BeFullLifetime(c, t.Reply))
				})
			}
		}

		rule = s.Must("hp-v3.token.issued-at",
			"A token's issued_at is the time of the login, or of an earlier one within a lifetime.", authenticateSection, check.Password)
		for _, f := range v2.BothFormats {
			rule.It(f.String(), func(c *check.C) {
				t, half := logInWith(c, f, accountLogin(c)), hp.Lifetime(c)/2
				t.ExpectTime("token.issued_at").To(check.BeAfterReply(t.Reply, -half, half+time.Minute))
			})
		}

		rule = s.Should("hp-v3.token.time-precision",
			"Times have at most six fractional digits.", authenticateSection, check.Password)
		for _, f := range v2.BothFormats {
			rule.It(f.String(), func(c *check.C) {
				t := logInWith(c, f, accountLogin(c))
				t.ExpectText("token.issued_at").To(check.HaveAtMostMicroseconds())
				t.ExpectText(expiresPath).To(check.HaveAtMostMicroseconds())
			})
		}

		rule = s.Must("hp-v3.token.new",
			"A token that is new has the time and the method of its login, and a full lifetime.", authenticateSection, check.Password, check.SharedRevoke)
		for _, scope := range scopes {
			for _, f := range v2.BothFormats {
				rule.It(scope.name+", "+f.String(), func(c *check.C) {
					// Revoked, so that the server has no token to hand out again.
					old := logInTo(c, scope).id
					revoke(c, old)
					t := logInWith(c, f, scope.resolve(c).on(c, accountLogin(c)))
					t.ExpectTime("token.issued_at").To(check.BeAfterReply(t.Reply, 0, time.Minute))
					t.JudgedBy(lifetimeRule, func() { t.ExpectTime(expiresPath).To(hp.BeFullLifetime(c, t.Reply)) })
					t.Expect("token.methods", t.methods()).To(ConsistOf("password"))
				})
			}
		}

		rule = s.Should("hp-v3.token.links",
			"The user, domains, project, roles and endpoints of a token each have a link to themselves, as in the examples.",
			authenticateSection, check.Password)
		for _, scope := range scopes {
			for _, f := range v2.BothFormats {
				rule.It(scope.name+", "+f.String(), func(c *check.C) {
					logInWith(c, f, scope.resolve(c).on(c, accountLogin(c))).expectLinks()
				})
			}
		}

		rule = s.Must("hp-v3.token.expiry",
			"A token works until its expires_at, which use does not move, and a later login gets one that works.", authenticateSection, check.Clock)
		for _, scope := range scopes {
			rule.It(scope.name, func(c *check.C) {
				user := hp.Waiter(c)
				t := logInUserTo(c, user, scope)
				expectValidToTheEnd(c, t.id, t.trustedExpiry())
				expectValid(c, logInUserTo(c, user, scope).id)
				expectInvalid(c, t.id)
			})
		}

		s.Must("hp-v3.token.key-expiry",
			"A token from an access key works until its expires_at, and no longer.", authenticateSection, check.World, check.Clock).
			Specify(func(c *check.C) {
				t := logIn(c, keyLogin(hp.KeyOf(c, hp.Waiter(c), hp.LiveKey)))
				expectValidToTheEnd(c, t.id, t.trustedExpiry())
			})

		s.Must("hp-v3.token.second-login",
			"The token of a second login works until its own expires_at, even if it is the first one extended.", authenticateSection, check.Password, check.Clock).
			Specify(func(c *check.C) {
				user := hp.Waiter(c)
				firstExpiry := logInUserTo(c, user, noScope).trustedExpiry()
				c.Wait(hp.Margin(c))
				second := logInUserTo(c, user, noScope)
				expires := second.trustedExpiry()
				c.WaitPast(firstExpiry)

				reply := send(c, listRequest(check.JSON, second.id))
				hp.SkipIfLate(c, reply.Reply, expires)
				reply.expectSuccess()
			})
	})
}

func (t answer) expectLinks() {
	t.expectSelfLinks("users", t.At("token.user"))
	t.expectSelfLinks("domains", t.At("token.user.domain"), t.At("token.domain"), t.At("token.project.domain"))
	t.expectSelfLinks("projects", t.At("token.project"))
	t.expectSelfLinks("roles", t.All("token.roles")...)
	for _, service := range t.All("token.catalog") {
		t.expectSelfLinks("endpoints", service.All("endpoints")...)
	}
}

// expectSelfLinks passes over an empty scope. It leaves the host to the server, and no link is followed.
func (t answer) expectSelfLinks(collection string, entities ...raw.Node) {
	for _, entity := range entities {
		if id := entity.At("id").Text(); id != "" {
			path := "/v3/" + collection + "/" + url.PathEscape(id)
			self := slices.DeleteFunc(slices.Clone(entity.All("link")), func(link raw.Node) bool { return link.At("rel").Text() != "self" })
			t.Expect("the self link", raw.Texts(self, "href")).To(check.Be("one that ends in "+path, ContainElement(HaveSuffix(path))))
		}
	}
}
