package openstackv2

import (
	"net/http"
	"time"

	. "github.com/onsi/gomega"

	"github.com/keystone-conformance/keystone-conformance/specs/internal/check"
	v2 "github.com/keystone-conformance/keystone-conformance/specs/internal/v2"
	v3 "github.com/keystone-conformance/keystone-conformance/specs/internal/v3"
)

func describeCrossVersion(s *check.Suite) {
	s.Describe("a token in the other API version", func() {
		s.May(bothVersions, "openstack-v2.cross-version.v2-token",
			"A token from a v2.0 login can be exchanged in v3.", kilo, check.World).
			Specify(func(c *check.C) {
				exchangeInV3(c, unscopedToken(c), c.AccountProject()).ExpectText("token.user.id").To(Equal(c.Account().ID))
			})

		s.May(bothVersions, "openstack-v2.cross-version.v3-token",
			"A project token from a v3 login validates in v2.0.", kilo, check.World).
			Specify(func(c *check.C) {
				c.NeedFeature(validation)
				source := logInToV3(c, v3.AsUser(c.Account()).ToProject(c.AccountProject()))

				validated := validatedToken(c, source.id)

				expectTenant(expectUser(validated, c.Account()), c.AccountProject())
				expectScope(c, validated, c.Account(), c.AccountProject())
			})

		rule := s.May(bothVersions, "openstack-v2.cross-version.same-times",
			"A token gains no time in the other version: an exchange keeps its expiry, and validation its time of issue too.",
			kilo, check.World).GuardsAccess()
		rule.It("a v2.0 token exchanged in v3", func(c *check.C) {
			source := logIn(c, accountLogin(c))
			c.Pause(source.Date.Add(2 * time.Second))

			exchanged := exchangeInV3(c, source.ID, c.AccountProject())

			exchanged.Expect("token.expires_at", exchanged.expires()).To(check.BeSameInstant(trueExpiryOf(c, source)))
		})
		rule.It("a v3 token exchanged in v2.0", func(c *check.C) {
			c.NeedFeature(tokenLogin)
			source := logInToV3(c, v3.AsUser(c.Account()))
			c.Pause(source.Date.Add(2 * time.Second))

			// A server need not take a v3 token here.
			if reply := sendExchange(c, source.id, c.AccountProject()); !reply.IsFault() {
				t := expectIssued(reply)
				t.JudgedBy(sameExpiryRule, func() { t.ExpectExpires().To(check.BeSameInstant(source.expires())) })
			}
		})
		rule.It("a v2.0 token validated in v3", func(c *check.C) {
			source := logIn(c, scopedLogin(c))
			c.Pause(source.Date.Add(2 * time.Second))

			reply := sendToV3(c, http.MethodGet, source.ID).Assuming(tokensWork(source.ID)).ExpectStatus(http.StatusOK)

			reply.Expect("token.expires_at", v3Token{Reply: reply}.expires()).To(check.BeSameInstant(trueExpiryOf(c, source)))
			// A later time of issue would let the token slip past a revocation.
			reply.Expect("token.issued_at", reply.At("token.issued_at").Time()).NotTo(BeTemporally(">", source.Date.Add(1500*time.Millisecond)))
		})
		rule.It("a v3 token validated in v2.0", func(c *check.C) {
			c.NeedFeature(validation)
			source := logInToV3(c, v3.AsUser(c.Account()).ToProject(c.AccountProject()))
			c.Pause(source.Date.Add(2 * time.Second))

			t := check.Given(c, v3TokenInV2Rule, func() v2.Access { return validatedToken(c, source.id) })

			t.JudgedBy(sameTokenRule, func() { t.ExpectExpires().To(check.BeSameInstant(source.expires())) })
		})

		rule = s.May(bothVersions, "openstack-v2.cross-version.revoked",
			"A token that is revoked in one version is dead in the other.", kilo, check.World)
		rule.It("revoked in v3", func(c *check.C) {
			c.NeedFeature(validation)
			admin, subject := adminToken(c), revocableToken(c)
			inValidation.expectWorks(c, admin, subject)

			sendToV3(c, http.MethodDelete, subject).ExpectStatus(http.StatusNoContent)

			v2.ExpectRefused(validate.send(c, admin, subject), forDeadSubject.either()...)
		})
		rule.It("revoked in v2.0", func(c *check.C) {
			c.NeedFeature(revocation)
			revoked := revokedToken(c, logInToV3(c, v3.AsUser(c.Account()).ToProject(c.AccountProject())).id)

			sendToV3(c, http.MethodGet, revoked).ExpectStatus(http.StatusNotFound)
		})
	})
}

// trueExpiryOf is expiryOf for a comparison that is void if v2.0 itself gives two expiries for the token.
func trueExpiryOf(c *check.C, t v2.Access) time.Time {
	c.Assuming(func(c *check.C) {
		validated := validatedToken(c, t.ID)
		c.Given(sameTokenRule, func() { validated.ExpectExpires().To(check.BeSameInstant(t.Expires())) })
	})
	return expiryOf(t)
}

func sendExchange(c *check.C, token check.Token, tenant check.Project) *check.Reply {
	return c.Send(loginRequest(c, v2.JSON, toTenant(c, v2.WithToken(token), tenant)))
}
