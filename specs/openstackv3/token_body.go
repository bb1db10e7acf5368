package openstackv3

import (
	"time"

	. "github.com/onsi/gomega"

	"github.com/keystone-conformance/keystone-conformance/specs/internal/check"
)

func tokenBodyRules(s *check.Suite) {
	s.Must("openstack-v3.token.times",
		"A token's issued_at is the time of the login, and its expires_at is later.", document.Section("1.1 Authenticate, examples 9 to 11")).
		Specify(func(c *check.C) {
			t := shared(c, asAccount(c))
			t.ExpectTime("token.issued_at").To(check.BeAfterReply(t.Reply, 0, clockTolerance))
			t.ExpectTime("token.expires_at").To(BeTemporally(">", t.At("token.issued_at").Time()))
			t.ExpectTime("token.expires_at").To(BeTemporally(">", t.Date))
		})

	check.Each(s.Should("openstack-v3.token.time-precision",
		"Times have at most six fractional digits.", document.Section("1.1 Authenticate, examples 9 to 11")),
		check.Table(check.Named("issued_at", "token.issued_at"), check.Named("expires_at", "token.expires_at")),
		func(c *check.C, field check.Row[string]) {
			shared(c, asAccount(c)).ExpectText(field.Value).To(check.HaveAtMostMicroseconds())
		})

	s.Must("openstack-v3.token.methods",
		"A token lists the method that it was obtained by.", document.Section("1.1 Authenticate, examples 9 to 11")).
		Specify(func(c *check.C) {
			shared(c, asAccount(c)).expectMethods(asAccount(c).Identity.Methods...)
		})

	s.Should("openstack-v3.token.audit-id",
		"A token from a login has one audit id of its own.", keystone22).
		Specify(func(c *check.C) {
			first, second := shared(c, asAccount(c)), logIn(c, asAccount(c))
			second.Expect("the number of audit ids", len(auditIDs(second))).To(Equal(1))
			if first.id != second.id {
				second.Expect("token.audit_ids", auditIDs(second)).NotTo(Equal(auditIDs(first)))
			}
		})
}

// clockTolerance allows for a Date header that comes from a proxy with a clock of its own.
const clockTolerance = time.Minute

func auditIDs(t token) []string { return texts(t.All("token.audit_ids")) }
