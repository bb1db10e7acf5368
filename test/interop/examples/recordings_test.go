//go:build documents

package examples_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/keystone-conformance/keystone-conformance/reports"
	"github.com/keystone-conformance/keystone-conformance/specs/schemas"
	"github.com/keystone-conformance/keystone-conformance/test/verification/recording"
)

func TestRecordedBodies(t *testing.T) {
	for _, release := range []struct {
		name  string
		hasV3 bool
		// bodies counts those in JSON or XML, so that none is missed in silence.
		bodies int
		// flawed names the exchanges whose bodies are true faults of the release.
		flawed []string
	}{
		{name: "2011.3", bodies: 94},
		{name: "icehouse", hasV3: true, bodies: 145, flawed: []string{
			// Its XML is made from its JSON by a general rule, and follows no XSD.
			"discovery: v2.0, XML", "discovery: extensions, XML", "login: XML, no tenant", "login: XML, tenantId",
			"login: JSON request, XML accepted", "token login: XML", "validate: XML", "v3 login: XML accepted",
			"endpoints: unscoped",       // an empty object
			"v3 validate: a v2.0 token", // issued_at has no zone
		}},
		{name: "kilo", hasV3: true, bodies: 144, flawed: []string{"v3 validate: a v2.0 token"}},
	} {
		t.Run(release.name, func(t *testing.T) {
			bodies := 0
			for _, exchange := range recording.Read(t, release.name) {
				body := exchange.Response.Body
				if !strings.HasPrefix(body, "{") && !strings.HasPrefix(body, "<") {
					continue
				}
				bodies++
				profile := reports.OpenStackV2
				if release.hasV3 && exchange.IsV3() {
					profile = reports.OpenStackV3
				}
				finding, err := schemas.Validate(profile, []byte(body))
				if err != nil {
					t.Fatal(err)
				}
				if flawed := slices.Contains(release.flawed, exchange.Name); flawed != (finding.Violations != nil) {
					t.Errorf("%s: known to be flawed is %t, and the violations are %q", exchange.Name, flawed, finding.Violations)
				}
			}
			if bodies != release.bodies {
				t.Errorf("found %d bodies, not %d", bodies, release.bodies)
			}
		})
	}
}
