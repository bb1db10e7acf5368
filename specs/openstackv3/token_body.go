package openstackv3

import (
	"time"

	. "github.com/onsi/gomega"

	"github.com/keystone-conformance/keystone-conformance/specs/internal/check"
)

// clockTolerance allows for a Date header that comes from a proxy with a clock of its own.
const clockTolerance = time.Minute

func describeTokenBody(s *check.Suite) {
	examples := document.Section("1.1 Authenticate, examples 9 to 11")

	s.Describe("the body of a token", func() {
		rule := s.Must("openstack-v3.token.times", "A token's issued_at is the time of the login, and its expires_at is later.", examples)
		rule.Specify(func(c *check.C) {
			t := accountToken(c)
			t.ExpectTime("token.issued_at").To(check.BeAfterReply(t.Reply, 0, clockTolerance))
			t.ExpectTime("token.expires_at").To(BeTemporally(">", t.At("token.issued_at").Time()))
			t.ExpectTime("token.expires_at").To(BeTemporally(">", t.Date))
		})

		rule = s.Should("openstack-v3.token.time-precision", "Times have at most six fractional digits.", examples)
		for _, field := range []string{"issued_at", "expires_at"} {
			rule.It(field, func(c *check.C) {
				accountToken(c).ExpectText("token." + field).To(check.HaveAtMostMicroseconds())
			})
		}

		rule = s.Must("openstack-v3.token.methods", "A token lists the method that it was obtained by.", examples)
		rule.Specify(func(c *check.C) {
			t := accountToken(c)
			if c.OwnToken() != "" { // whose own methods come with it
				t.Expect("token.methods", t.methods()).To(ContainElement("token"))
				return
			}
			t.expectMethods(accountLogin(c).Identity.Methods...)
		})

		rule = s.Should("openstack-v3.token.audit-id", "A token from a login has one audit id of its own.", keystone22)
		rule.Specify(func(c *check.C) {
			if c.OwnToken() != "" {
				c.Need(check.Password)
			}
			first, second := accountToken(c), logIn(c, accountLogin(c))
			second.Expect("the number of audit ids", len(second.auditIDs())).To(Equal(1))
			if first.id != second.id {
				second.Expect("token.audit_ids", second.auditIDs()).NotTo(Equal(first.auditIDs()))
			}
		})
	})
}

func (t token) auditIDs() []string { return texts(t.All("token.audit_ids")) }
