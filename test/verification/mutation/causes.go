package mutation

import (
	"net/http"
	"slices"
	"testing"
	"time"

	"github.com/keystone-conformance/keystone-conformance/reports"
	"github.com/keystone-conformance/keystone-conformance/specs/target"
)

// Cause is one fault that many checks meet.
type Cause struct {
	Name string
	Bug  Bug
	// Fails is the only requirement that may fail, and PassedAtLeast the share of all that must still pass.
	Fails         reports.RequirementID
	PassedAtLeast float64
}

// ExpectOneFailure runs the profile against the cause.
func (c Cause) ExpectOneFailure(t *testing.T, profile reports.Profile) {
	t.Helper()
	results := Run(t, profile, c.Bug, nil)
	others := slices.DeleteFunc(slices.Clone(results), func(r reports.Result) bool { return r.Status == reports.Passed })
	failed := slices.DeleteFunc(slices.Clone(others), func(r reports.Result) bool { return r.BlockedBy != "" || r.Status == reports.Warned })
	if len(failed) != 1 || failed[0].ID != c.Fails || failed[0].Status != reports.Failed {
		t.Errorf("want only %s to fail; %s", c.Fails, describeResults("did", failed))
	}
	if float64(len(results)-len(others)) < c.PassedAtLeast*float64(len(results)) {
		t.Errorf("of %d requirements, %s", len(results), describeResults("did not pass", others))
	}
}

// ExpectOneWait fails the test unless the profile passes without a clock control in little over one token lifetime,
// on a server that takes a tenth of a second for each login.
func ExpectOneWait(t *testing.T, profile reports.Profile, lifetime time.Duration) {
	t.Helper()
	inBubble(t, func(t *testing.T) {
		server := newServer(t, profile, Before(func(*Call) { time.Sleep(100 * time.Millisecond) }).Only(Method(http.MethodPost)))
		server.concurrent = true
		described, started := server.target(), time.Now()
		described.Clock = target.RealWait{Budget: lifetime + time.Minute}
		for _, result := range runProfile(profile, described) {
			if result.Status != reports.Passed {
				t.Errorf("%s is %s: %s", result.ID, result.Status, result.Reason)
			}
		}
		if took := time.Since(started); took < lifetime || took > lifetime+10*time.Minute {
			t.Errorf("with a lifetime of %s the run took %s", lifetime, took)
		}
	})
}
