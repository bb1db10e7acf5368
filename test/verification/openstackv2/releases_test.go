package openstackv2

import (
	"net/http"
	"slices"
	"strings"
	"testing"

	"github.com/keystone-conformance/keystone-conformance/fakeserver"
	"github.com/keystone-conformance/keystone-conformance/reports"
	"github.com/keystone-conformance/keystone-conformance/specs/target"
	"github.com/keystone-conformance/keystone-conformance/test/verification/mutation"
)

// release is the fake, made to answer as the recordings show that a release of Keystone did.
type release struct {
	name    string
	differs mutation.Bug
	hasV3   bool
	outcome
}

// outcome says how a run must end. The ids leave out the profile.
type outcome struct {
	// failed and warned are exactly the requirements that end so. Any other passes, unless a failed one blocks it.
	failed, warned []string
	// lacks are the features that may be unsupported.
	lacks []reports.Feature
}

var releases = []release{diablo, icehouse, kilo}

const adminPrefix = "/admin"

// atBothURLs serves every route at the administrative URL too.
var atBothURLs = mutation.Before(func(c *mutation.Call) { c.Path = strings.TrimPrefix(c.Path, adminPrefix) })

func TestReleasesFailOnlyForTheirTrueFaults(t *testing.T) {
	t.Parallel()
	for _, r := range releases {
		t.Run(r.name, func(t *testing.T) {
			r.expect(t, mutation.Run(t, reports.OpenStackV2, r.differs, r.prepare))
		})
	}
}

func (r release) prepare(_ *fakeserver.Fake, t *target.Target) {
	t.AdminURL = t.URL + adminPrefix
	if !r.hasV3 {
		t.Throwaways = nil
	}
}

func (o outcome) expect(t *testing.T, results []reports.Result) {
	t.Helper()
	short := func(id reports.RequirementID) string { return strings.TrimPrefix(string(id), "openstack-v2.") }
	for _, result := range results {
		want := reports.Passed
		switch id := short(result.ID); {
		case slices.Contains(o.failed, id):
			want = reports.Failed
		case slices.Contains(o.warned, id):
			want = reports.Warned
		case slices.Contains(o.failed, short(result.BlockedBy)):
			want = reports.Skipped
		case result.Status == reports.Unsupported && slices.Contains(o.lacks, result.Cases[0].Feature):
			want = reports.Unsupported
		}
		if result.Status != want {
			t.Errorf("%s is %s, not %s: %s", result.ID, result.Status, want, result.Reason)
		}
	}
}

// These are the faults of more than one release.
var (
	crashesOnBareText = crashesOnBadRequest.Only(mutation.Where("a JSON string", func(c *mutation.Call) bool { return strings.HasPrefix(c.Sent, `"`) }))
	hasNo405          = mutation.ReplacesStatus(http.StatusMethodNotAllowed, http.StatusNotFound)
)
