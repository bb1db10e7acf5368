package openstackv2

import (
	"time"

	. "github.com/onsi/gomega"

	"github.com/keystone-conformance/keystone-conformance/specs/internal/check"
	v2 "github.com/keystone-conformance/keystone-conformance/specs/internal/v2"
)

const issuedAtPath = "access.token.issued_at"

var issueTime = &check.Feature{Name: "v2-issued-at", Absent: func(c *check.C) string {
	if !logIn(c, accountLogin(c)).At(issuedAtPath).Exists() {
		return "a token has no issued_at"
	}
	return ""
}}

// issuedAt also reads a time without a zone, as Kilo wrote this one.
func issuedAt(t v2.Access) time.Time {
	if bare, err := time.Parse("2006-01-02T15:04:05", t.At(issuedAtPath).Text()); err == nil {
		return bare
	}
	return t.At(issuedAtPath).Time()
}

func describeTokenBody(s *check.Suite) {
	s.Describe("what a login says of its token", func() {
		rule := s.Must("openstack-v2.token.expires",
			"A token's expiry lies in the future.", replyExamples, check.Password)
		for _, f := range v2.BothFormats {
			rule.It(f.String(), func(c *check.C) {
				t := logInWith(c, f, accountLogin(c))
				t.ExpectExpires().To(BeTemporally(">", t.Date))
			})
		}

		rule = s.Should("openstack-v2.token.time-precision",
			"A token's times have at most six fractional digits.", replyExamples, check.Password)
		for _, f := range v2.BothFormats {
			rule.It(f.String(), func(c *check.C) {
				t := logInWith(c, f, accountLogin(c))
				t.ExpectText(v2.ExpiresPath).To(check.HaveAtMostMicroseconds())
				if t.At(issuedAtPath).Exists() {
					t.ExpectText(issuedAtPath).To(check.HaveAtMostMicroseconds())
				}
			})
		}

		s.May(issueTime, "openstack-v2.token.issued-at",
			"A token's issued_at is the time of the login.", kilo, check.Password).
			Specify(func(c *check.C) {
				t := logIn(c, accountLogin(c))
				// The minute is for a Date header that comes from a proxy with a clock of its own.
				t.Expect(issuedAtPath, issuedAt(t)).To(check.BeAfterReply(t.Reply, 0, time.Minute))
				t.ExpectExpires().To(BeTemporally(">", issuedAt(t)))
			})

		rule = s.Should("openstack-v2.token.tenant",
			"A scoped token gives its tenant's id and name.", kilo, check.Password, check.AccountProject)
		for _, f := range v2.BothFormats {
			rule.It(f.String(), func(c *check.C) {
				logInWith(c, f, scopedLogin(c)).ExpectTenant(c.AccountProject())
			})
		}

		rule = s.Should("openstack-v2.token.role-ids",
			"Each role has its id as well as its name.", replyExamples, check.Password, check.AccountProject)
		for _, f := range v2.BothFormats {
			rule.It(f.String(), func(c *check.C) {
				t := logInWith(c, f, scopedLogin(c))
				t.Expect("the user's roles", t.Roles()).NotTo(BeEmpty())
				for _, role := range t.Roles() {
					t.Expect("the id of the role "+role.At("name").Text(), role.At("id").Text()).NotTo(BeEmpty())
				}
			})
		}

		rule = s.Must("openstack-v2.token.no-roles",
			"A user without roles gets an empty list of them, which JSON may leave out.", replyExamples, check.World)
		for _, f := range v2.BothFormats {
			rule.It(f.String(), func(c *check.C) {
				t := logInWith(c, f, v2.AsUser(c.User(check.Stranger)))
				t.Expect("the user's roles", t.Roles()).To(BeEmpty())
			})
		}
	})
}
