package specs_test

import (
	"testing"

	. "github.com/onsi/ginkgo/v2"
	. "github.com/onsi/gomega"

	"github.com/keystone-conformance/keystone-conformance/fakeserver"
	"github.com/keystone-conformance/keystone-conformance/internal/testutil/faketarget"
	"github.com/keystone-conformance/keystone-conformance/reports"
	"github.com/keystone-conformance/keystone-conformance/specs"
	"github.com/keystone-conformance/keystone-conformance/specs/target"
)

func TestSpecsAgainstTheFake(t *testing.T) {
	RegisterFailHandler(Fail)
	RunSpecs(t, "Keystone conformance")
}

var targets = func() map[reports.Profile]*target.Target {
	targets := map[reports.Profile]*target.Target{}
	for _, profile := range reports.Profiles() {
		targets[profile] = new(target.Target)
		specs.Register(targets[profile], specs.Options{Profiles: []reports.Profile{profile}, Report: mustPass})
	}
	return targets
}()

// Each parallel process runs this, and so has fakes of its own.
var _ = BeforeSuite(func() {
	for profile, t := range targets {
		server := fakeserver.Start(GinkgoT(), faketarget.Options(profile)...)
		*t = faketarget.New(server.Fake, server.URL)
	}
})

// mustPass turns what Ginkgo would let through into a failure: the fake earns no skip and no warning.
func mustPass(_ reports.Requirement, result reports.Case) {
	Expect(result.Status).NotTo(BeElementOf(reports.Skipped, reports.Unsupported, reports.Warned), result.Reason)
}
