package openstackv3

import (
	"net/http"
	"slices"
	"testing"

	. "github.com/onsi/gomega"

	"github.com/keystone-conformance/keystone-conformance/reports"
	"github.com/keystone-conformance/keystone-conformance/test/verification/mutation"
	"github.com/keystone-conformance/keystone-conformance/test/verification/tree"
)

var byDomainAdmin = mutation.Where("by a domain's administrator", func(c *mutation.Call) bool {
	caller := c.AskFake(http.MethodGet, tokensPath, "", callerHeader, c.AdminToken(), subjectHeader, c.Header.Get(callerHeader))
	return caller.Has("token.domain") && slices.ContainsFunc(caller.Select("token.roles.*.name"), func(name *tree.Node) bool { return name.Text == "admin" })
})

func TestWhatADomainAdminMayNotDoIsLeftToTheOther(t *testing.T) {
	t.Parallel()
	refusals := 0
	refuses := mutation.Chain(mutation.Before(func(*mutation.Call) { refusals++ }), mutation.Refuses(http.StatusForbidden))

	results := runAsOnKeystone(t, refuses.Only(isAdminAPI, byDomainAdmin))

	g := NewWithT(t)
	g.Expect(refusals).NotTo(BeZero())
	g.Expect(endingIn(results, reports.Failed, reports.Warned, reports.Error)).To(BeEmpty())
	g.Expect(endingIn(results, reports.Passed)).To(ContainElement(HavePrefix("openstack-v3.change.user-deleted:")))
}

func TestARefusalOfTheDomainAdminDoesNotPassForAnEndedToken(t *testing.T) {
	t.Parallel()
	hidesTokens := mutation.Refuses(http.StatusNotFound).Only(validation, byDomainAdmin)

	results := runAsOnKeystone(t, mutation.Chain(hidesTokens, mutation.CachesVerdicts(subjectHeader).Only(validation)))

	NewWithT(t).Expect(endingIn(results, reports.Failed, reports.Warned, reports.Error)).To(ContainElement(
		And(HavePrefix("openstack-v3.change.user-deleted:"), ContainSubstring("the validation of a project token"))))
}
