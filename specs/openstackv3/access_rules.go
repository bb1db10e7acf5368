package openstackv3

import (
	"net/http"
	"slices"

	. "github.com/onsi/gomega"

	"github.com/keystone-conformance/keystone-conformance/fixtures"
	"github.com/keystone-conformance/keystone-conformance/specs/internal/check"
)

const (
	accessRulesHeader = "OpenStack-Identity-Access-Rules"
	accessRulesPath   = "token.application_credential.access_rules"
)

// accessRules counts as absent only when the server neither shows the rules nor acts on them.
var accessRules = &check.Feature{Name: "access-rules", Absent: func(c *check.C) string {
	if how := applicationCredentials.Absent(c); how != "" {
		return "there are no application credentials: " + how
	}
	if !slices.ContainsFunc(c.Account().Entry.ApplicationCredentials, func(a fixtures.ApplicationCredential) bool { return len(a.AccessRules) > 0 }) {
		return "the target's world has none"
	}
	t := shared(c, ruledCredential.login(c))
	if !t.At(accessRulesPath).Exists() && !validateWithRules(c, get, t).At(accessRulesPath).Exists() &&
		get.send(c, examiner(c), t.id).Status == http.StatusOK {
		return "the server ignores them"
	}
	return ""
}}

func validateWithRules(c *check.C, v verb, t token) *check.Reply {
	return c.Send(v.request(examiner(c), t.id).With(accessRulesHeader, "1"))
}

func expectAccessRules(c *check.C, reply *check.Reply) {
	var got []fixtures.AccessRule
	for _, rule := range reply.All(accessRulesPath) {
		got = append(got, fixtures.AccessRule{Service: rule.At("service").Text(), Method: rule.At("method").Text(), Path: rule.At("path").Text()})
	}
	reply.Expect(accessRulesPath, got).To(ConsistOf(ruledCredential.in(c).AccessRules))
}

func accessRuleRules(s *check.Suite) {
	s.May(accessRules, "openstack-v3.access-rules.shown",
		"A validator that says it enforces access rules is shown the token's rules.", keystone22, check.World).
		Specify(func(c *check.C) {
			t := shared(c, ruledCredential.login(c))
			expectAccessRules(c, validateWithRules(c, get, t).ExpectStatus(http.StatusOK))
			if t.At(accessRulesPath).Exists() {
				expectAccessRules(c, t.Reply)
			}
		})

	check.Each(s.May(accessRules, "openstack-v3.access-rules.header-required",
		"A token with access rules is answered with 404 unless the validator sends OpenStack-Identity-Access-Rules.", keystone22, check.World),
		validations, func(c *check.C, v verb) {
			t := shared(c, ruledCredential.login(c))
			validateWithRules(c, v, t).ExpectStatus(v.success...)
			v.send(c, examiner(c), t.id).ExpectStatus(http.StatusNotFound)
		})
}
