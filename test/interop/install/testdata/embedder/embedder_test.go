package embedder

import (
	"context"
	"net/http"
	"testing"
	"time"

	. "github.com/onsi/ginkgo/v2"
	. "github.com/onsi/gomega"

	"github.com/keystone-conformance/keystone-conformance/fakeserver"
	"github.com/keystone-conformance/keystone-conformance/fixtures"
	"github.com/keystone-conformance/keystone-conformance/reports"
	"github.com/keystone-conformance/keystone-conformance/specs"
	"github.com/keystone-conformance/keystone-conformance/specs/target"
)

func TestIdentity(t *testing.T) {
	RegisterFailHandler(Fail)
	RunSpecs(t, "Identity")
}

var server target.Target

var _ = specs.Register(&server, specs.Options{Profiles: []reports.Profile{reports.OpenStackV3}})

// The fake stands in for a vendor's server.
var _ = BeforeSuite(func() {
	world := fixtures.Conformance()
	fake := fakeserver.Start(GinkgoT(), fakeserver.WithWorld(world))
	server = target.Target{
		URL: fake.URL, World: world, Clock: controls{fake}, Switchboard: controls{fake},
		Throwaways: &target.Throwaways{Description: "Made by the conformance specs."},
	}
})

var _ = It("runs the vendor's own specs too", func() {
	Expect(http.Get(server.URL + "/v3")).To(HaveHTTPStatus(http.StatusOK))
})

type controls struct{ fake *fakeserver.Server }

func (c controls) Advance(_ context.Context, by time.Duration) error {
	c.fake.Advance(by)
	return nil
}

func (c controls) SetEnabled(_ context.Context, kind target.Kind, entity target.Named, enabled bool) error {
	return map[target.Kind]func(string, bool) error{
		target.User:    c.fake.SetUserEnabled,
		target.Project: c.fake.SetProjectEnabled,
		target.Domain:  c.fake.SetDomainEnabled,
	}[kind](string(entity.ID), enabled)
}
