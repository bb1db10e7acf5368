//go:build interop

package tempest_test

import (
	"testing"

	"github.com/keystone-conformance/keystone-conformance/fakeserver"
	"github.com/keystone-conformance/keystone-conformance/fixtures"
	"github.com/keystone-conformance/keystone-conformance/test/interop/notpassing"
	"github.com/keystone-conformance/keystone-conformance/test/interop/tempest"
)

func TestKeystonePlugin(t *testing.T) {
	const apiTests, fewestPassing = "keystone_tempest_plugin.tests.api.identity.v3", 38
	target := tempest.Target{URL: fakeserver.Start(t, fakeserver.WithWorld(fixtures.DevStack())).URL, AdminPassword: "secret"}
	results, err := tempest.Run(t.Context(), target, apiTests)
	if err != nil {
		t.Fatal(err)
	}
	notpassing.Check(t, "plugin-not-passing.txt", outcomes(results, apiTests+"."), fewestPassing)
}
