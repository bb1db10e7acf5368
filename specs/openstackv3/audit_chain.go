package openstackv3

import (
	"net/http"

	. "github.com/onsi/gomega"

	"github.com/keystone-conformance/keystone-conformance/specs/internal/check"
	v3 "github.com/keystone-conformance/keystone-conformance/specs/internal/v3"
)

func describeAuditChain(s *check.Suite) {
	s.Describe("a chain of token logins", func() {
		s.May(auditIDs, "openstack-v3.rescope.audit-chain",
			"However often a token is exchanged, its audit ids are one of its own and then that of the first token of the chain.", keystone22And27, check.Password).
			Specify(func(c *check.C) {
				first := logIn(c, exchangeableLogin(c))
				last, seen := first, first.auditIDs()
				for range 2 {
					if last.At("token.project").Exists() && sendLogin(c, v3.WithToken(last.id)).Status == http.StatusForbidden {
						return // the account has a default project, and the server does not re-scope a scoped token
					}
					last = check.Given(c, tokenMethodRule, func() token { return logIn(c, v3.WithToken(last.id)) })
					ids := last.auditIDs()
					if len(ids) == 0 {
						ids = []string{""}
					}
					last.Expect("the audit id of the chain", ids[1:]).To(Equal(first.auditIDs()))
					last.Expect("the token's own audit id", ids[0]).NotTo(BeElementOf(seen))
					seen = append(seen, ids[0])
				}
				validated := token{Reply: expectValid(c, last.id)}
				validated.Expect("token.audit_ids", validated.auditIDs()).To(Equal(last.auditIDs()))
			})
	})
}

var auditIDs = &check.Feature{Name: "audit-ids", Absent: func(c *check.C) string {
	if len(accountToken(c).auditIDs()) == 0 {
		return "a token has none"
	}
	return ""
}}
