package openstackv2

import (
	"time"

	. "github.com/onsi/gomega"

	"github.com/keystone-conformance/keystone-conformance/specs/internal/check"
	"github.com/keystone-conformance/keystone-conformance/specs/internal/raw"
	v2 "github.com/keystone-conformance/keystone-conformance/specs/internal/v2"
)

const (
	issuedAtPath = "access.token.issued_at"
	auditIDsPath = "access.token.audit_ids"
)

var issueTime = &check.Feature{Name: "v2-issued-at", Absent: func(c *check.C) string {
	if !logIn(c, accountLogin(c)).At(issuedAtPath).Exists() {
		return "a token has no issued_at"
	}
	return ""
}}

func issuedAt(t v2.Access) time.Time { return t.At(issuedAtPath).Time() }

var auditing = &check.Feature{Name: "v2-audit-ids", Absent: func(c *check.C) string {
	if !logIn(c, accountLogin(c)).At(auditIDsPath).Exists() {
		return "a token has no audit_ids"
	}
	return ""
}}

func auditIDs(t v2.Access) (ids []string) {
	for _, id := range t.All(auditIDsPath) {
		ids = append(ids, id.Text())
	}
	return ids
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
				t.JudgedBy(expiresRule, func() { t.ExpectExpires().To(BeTemporally(">", issuedAt(t))) })
			})

		rule = s.Should("openstack-v2.token.tenant",
			"A scoped token gives its tenant's id and name.", kilo, check.Password, check.AccountProject)
		for _, f := range v2.BothFormats {
			rule.It(f.String(), func(c *check.C) {
				expectTenant(logInWith(c, f, scopedLogin(c)), c.AccountProject())
			})
		}

		rule = s.Should("openstack-v2.token.role-ids",
			"Each role has its id as well as its name.", replyExamples, check.Password, check.AccountProject)
		for _, f := range v2.BothFormats {
			rule.It(f.String(), func(c *check.C) {
				t := logInWith(c, f, scopedLogin(c))
				c.Given(tenantRule, func() { t.Expect("the user's roles", t.Roles()).NotTo(BeEmpty()) })
				t.Expect("the ids of the user's roles", raw.Texts(t.Roles(), "id")).NotTo(ContainElement(""))
			})
		}

		rule = s.Must("openstack-v2.token.no-roles",
			"A user without roles gets an empty list of them, which JSON may leave out.", replyExamples, check.World)
		for _, f := range v2.BothFormats {
			rule.It(f.String(), func(c *check.C) {
				t := logInWith(c, f, v2.AsUser(c.User(check.Stranger)))
				t.JudgedBy(unscopedRule, func() { expectNoOtherRoles(t, nil) })
			})
		}
	})
}
