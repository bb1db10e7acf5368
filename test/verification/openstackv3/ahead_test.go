package openstackv3

import (
	"net/http"
	"strings"
	"testing"
	"time"

	. "github.com/onsi/gomega"

	"github.com/keystone-conformance/keystone-conformance/fakeserver"
	"github.com/keystone-conformance/keystone-conformance/reports"
	"github.com/keystone-conformance/keystone-conformance/specs/target"
	"github.com/keystone-conformance/keystone-conformance/test/verification/mutation"
)

// runAsOnKeystone has no clock control and no v2.0, so that throwaways are made ahead, in a domain of their own.
func runAsOnKeystone(t *testing.T, bug mutation.Bug) []reports.Result {
	t.Helper()
	slow := mutation.Before(func(*mutation.Call) { time.Sleep(50 * time.Millisecond) })
	inV2 := mutation.Where("v2.0", func(c *mutation.Call) bool { return strings.HasPrefix(c.Path, "/v2.0") })
	return mutation.Run(t, reports.OpenStackV3, mutation.Chain(slow, mutation.Refuses(http.StatusNotFound).Only(inV2), bug),
		func(_ *fakeserver.Fake, t *target.Target) { t.Clock = nil })
}

func TestSetUpsAheadHideNoStaleCache(t *testing.T) {
	t.Parallel()
	forgetsOnCreation := mutation.Before(func(c *mutation.Call) { clear(c.Memory) }).
		Only(isAdminAPI, mutation.Any(mutation.Methods(http.MethodPost, http.MethodPut)...))

	results := runAsOnKeystone(t, mutation.Chain(forgetsOnCreation, mutation.CachesVerdicts(subjectHeader).Only(validation)))

	NewWithT(t).Expect(endingIn(results, reports.Failed)).To(ContainElements(
		HavePrefix("openstack-v3.revoke.immediate:"), HavePrefix("openstack-v3.disable.ends-tokens:"),
		HavePrefix("openstack-v3.change.user-deleted:"), HavePrefix("openstack-v3.application-credential.expiry:")))
}

func TestRevokingTooMuchIsOneFindingWithSetUpsAhead(t *testing.T) {
	t.Parallel()
	endsAll := mutation.After(func(c *mutation.Call, _ *mutation.Response) { c.Fake.RevokeAll() }).Only(groupLeft)

	results := runAsOnKeystone(t, endsAll)

	NewWithT(t).Expect(endingIn(results, reports.Failed, reports.Warned, reports.Error)).To(ConsistOf(HavePrefix("openstack-v3.change.spares-others:")))
}

func TestThrowawaysGoIntoADomainOfTheirOwn(t *testing.T) {
	t.Parallel()
	inheritedInDefault := 0
	counts := mutation.Before(func(*mutation.Call) { inheritedInDefault++ }).Only(adminCall("", http.MethodPut, "/OS-INHERIT/domains/default/.+"))

	results := runAsOnKeystone(t, counts)

	NewWithT(t).Expect(endingIn(results, reports.Failed, reports.Warned, reports.Error)).To(BeEmpty())
	NewWithT(t).Expect(inheritedInDefault).To(BeZero())
}
