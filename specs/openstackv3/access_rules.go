package openstackv3

import (
	"net/http"
	"slices"

	. "github.com/onsi/gomega"

	"github.com/keystone-conformance/keystone-conformance/fixtures"
	"github.com/keystone-conformance/keystone-conformance/specs/internal/check"
	"github.com/keystone-conformance/keystone-conformance/specs/internal/raw"
)

const (
	accessRulesHeader = "OpenStack-Identity-Access-Rules"
	accessRulesPath   = "token.application_credential.access_rules"
)

// accessRules counts as absent only when the server does not hold the rules, show them or act on them.
var accessRules = &check.Feature{Name: "access-rules", Absent: func(c *check.C) string {
	if !c.Offers(applicationCredentials) {
		return "there are no application credentials"
	}
	hasRules := func(credential fixtures.ApplicationCredential) bool { return len(credential.AccessRules) > 0 }
	if !slices.ContainsFunc(c.Account().Entry.ApplicationCredentials, hasRules) {
		return "the target's world has none"
	}
	t := cachedToken(c, ruledCredential.login(c))
	if !t.At(accessRulesPath).Exists() && !sendEnforcingRules(c, validate, t.id).At(accessRulesPath).Exists() &&
		validate.send(c, validatorToken(c), t.id).Status == http.StatusOK && !holdsAccessRules(c) {
		return "the server ignores them"
	}
	return ""
}}

func holdsAccessRules(c *check.C) bool {
	return slices.ContainsFunc(listCredentials(c).All("application_credentials"), func(credential raw.Node) bool {
		return len(credential.All("access_rules")) > 0
	})
}

func describeAccessRules(s *check.Suite) {
	s.Describe("validating a token that has access rules", func() {
		rule := s.May(accessRules, "openstack-v3.access-rules.shown",
			"A validator that says it enforces access rules is shown the token's rules.", keystone22, check.World)
		rule.Specify(func(c *check.C) {
			t := cachedToken(c, ruledCredential.login(c))
			c.Assuming(func(c *check.C) {
				c.Given("openstack-v3.access-rules.header-required", func() {
					validate.send(c, validatorToken(c), t.id).ExpectStatus(http.StatusNotFound)
				})
			})
			expectAccessRules(c, validate.expectDone(sendEnforcingRules(c, validate, t.id)))
			if t.At(accessRulesPath).Exists() {
				expectAccessRules(c, t.Reply)
			}
		})

		rule = s.May(accessRules, "openstack-v3.access-rules.header-required",
			"A token with access rules is answered with 404 unless the validator sends OpenStack-Identity-Access-Rules.", keystone22, check.World)
		for _, op := range validations {
			rule.It(op.name, func(c *check.C) {
				subject := cachedToken(c, ruledCredential.login(c)).id
				op.expectDone(sendEnforcingRules(c, op, subject))
				op.send(c, validatorToken(c), subject).ExpectStatus(http.StatusNotFound)
			})
		}
	})
}

// sendEnforcingRules validates as a service that enforces access rules.
func sendEnforcingRules(c *check.C, op operation, subject check.Token) *check.Reply {
	return c.Send(op.request(validatorToken(c), subject).With(accessRulesHeader, "1"))
}

func expectAccessRules(c *check.C, reply *check.Reply) {
	var got []fixtures.AccessRule
	for _, rule := range reply.All(accessRulesPath) {
		got = append(got, fixtures.AccessRule{Service: rule.At("service").Text(), Method: rule.At("method").Text(), Path: rule.At("path").Text()})
	}
	reply.Expect(accessRulesPath, got).To(ConsistOf(ruledCredential.entry(c).AccessRules))
}
