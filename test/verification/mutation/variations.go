package mutation

import (
	"fmt"
	"net/http"
	"regexp"
	"slices"
	"testing"
	"time"

	"github.com/keystone-conformance/keystone-conformance/fakeserver"
	"github.com/keystone-conformance/keystone-conformance/reports"
	"github.com/keystone-conformance/keystone-conformance/specs/target"
	"github.com/keystone-conformance/keystone-conformance/test/verification/tree"
)

// Variation is a server that differs from the fake in a way that is permitted.
type Variation struct {
	Name    string
	Options []fakeserver.Option
	Differs Bug
	// Prepare adjusts the fake, or what the suite is told about it, before the run.
	Prepare func(*fakeserver.Fake, *target.Target)
	// Warned, Unsupported and Skipped are exactly the requirements that end so. Every other must pass.
	Warned, Unsupported, Skipped []reports.RequirementID
	// Failed are the true faults of a release that the variation stands for.
	Failed []reports.RequirementID

	concurrent bool
}

// Quirk is the fake with a quirk on.
func Quirk(quirk fakeserver.Quirk, warned ...reports.RequirementID) Variation {
	return Variation{Name: string(quirk), Options: []fakeserver.Option{fakeserver.WithQuirks(quirk)}, Warned: warned}
}

// ExpectConformant fails the test unless the profile's specs let each variation conform, along with those that every
// profile must allow.
func ExpectConformant(t *testing.T, profile reports.Profile, variations ...Variation) {
	t.Helper()
	variations = append(commonVariations(), variations...)
	for _, variation := range variations {
		t.Run(variation.Name, func(t *testing.T) {
			inBubble(t, func(t *testing.T) { variation.expectConformant(t, profile) })
		})
	}
	printRow(string(profile)+": permitted variations", fmt.Sprintf("%4d servers", len(variations)))
}

func (v Variation) expectConformant(t *testing.T, profile reports.Profile) {
	server := newServer(t, profile, v.Differs, v.Options...)
	server.concurrent = v.concurrent
	described := server.target()
	if v.Prepare != nil {
		v.Prepare(server.fake, &described)
	}
	for _, result := range runProfile(profile, described) {
		want := reports.Passed
		for status, ids := range map[reports.Status][]reports.RequirementID{
			reports.Warned: v.Warned, reports.Unsupported: v.Unsupported, reports.Failed: v.Failed, reports.Skipped: v.Skipped,
		} {
			if slices.Contains(ids, result.ID) {
				want = status
			}
		}
		if result.Status != want {
			t.Errorf("%s is %s, not %s: %s", result.ID, result.Status, want, result.Reason)
		}
		if at := slices.IndexFunc(result.Cases, isSkipped); at >= 0 && result.Status != reports.Skipped {
			t.Errorf("%s [%s] is skipped: %s", result.ID, result.Cases[at].Name, result.Cases[at].Reason)
		}
	}
}

func isSkipped(c reports.Case) bool { return c.Status == reports.Skipped }

// commonVariations lists the variations that do not depend on the API.
func commonVariations() []Variation {
	const shortLifetime = 20 * time.Second
	return []Variation{
		{Name: "the fake as it is"},
		{Name: "a clock ten minutes ahead", Prepare: offBy(10 * time.Minute)},
		{Name: "a clock ten minutes behind", Prepare: offBy(-10 * time.Minute)},
		{Name: "no Date header", Differs: DropsHeader("Date")},
		{Name: "three seconds for each request", concurrent: true, Differs: func(call *Call) *Response {
			time.Sleep(1500 * time.Millisecond)
			response := call.Forward()
			time.Sleep(1500 * time.Millisecond)
			response.Header.Set("Date", call.Fake.Now().UTC().Format(http.TimeFormat))
			return response
		}},
		{
			Name:    "a short lifetime, waited out",
			Options: []fakeserver.Option{fakeserver.WithTokenLifetime(shortLifetime)},
			Skipped: []reports.RequirementID{"openstack-v3.receipt.expiry"}, // a receipt lasts five minutes
			Prepare: func(_ *fakeserver.Fake, t *target.Target) {
				t.TokenLifetime, t.Clock = shortLifetime, target.RealWait{Budget: time.Minute}
			},
		},
		{
			Name:    "mounted under a prefix",
			Options: []fakeserver.Option{fakeserver.WithPrefix("/identity")},
			Prepare: func(_ *fakeserver.Fake, t *target.Target) { t.URL += "/identity" },
		},
		{Name: "gzip unless the request rules it out", Differs: Compresses.Only(WithoutHeader("Accept-Encoding"))},
		{Name: "a charset on every Content-Type", Differs: After(func(_ *Call, r *Response) {
			if contentType := r.Header.Get("Content-Type"); contentType != "" {
				r.Header.Set("Content-Type", contentType+"; charset=UTF-8")
			}
		})},
		{Name: "a vendor's key in every object, and keys in reverse order", Differs: After(addVendorKeys)},
		{Name: "the same on GET alone", Differs: After(addVendorKeys).Only(Method(http.MethodGet))},
	}
}

func offBy(offset time.Duration) func(*fakeserver.Fake, *target.Target) {
	return func(fake *fakeserver.Fake, _ *target.Target) {
		fake.Freeze(time.Now().Add(offset))
		fake.Unfreeze()
	}
}

func addVendorKeys(_ *Call, response *Response) {
	if response.IsXML() {
		return
	}
	response.Walk(func(_ string, node *tree.Node) {
		if node.Kind == tree.Object {
			slices.Reverse(node.Children)
			node.Set("VENDOR:note", "ours")
		}
	})
}

var startTag = regexp.MustCompile(`<(\w+)`)

// ForeignNamesakes puts, before each XML element but the root, a vendor's element of the same local name.
var ForeignNamesakes = Variation{Name: "a namesake in a vendor's namespace beside each element", Differs: After(func(_ *Call, response *Response) {
	if !response.IsXML() {
		return
	}
	body := response.Body()
	root := startTag.FindStringIndex(body)[1]
	response.SetRawBody(body[:root] + startTag.ReplaceAllString(body[root:], `<vendor:$1 xmlns:vendor="urn:example:vendor" id="0" name="ours"/><$1`))
})}

// OmitsEmptyLists leaves each empty list out of the JSON of tokens and catalogs, as an encoder with "omitempty" does.
var OmitsEmptyLists = OnSuccess(func(response *Response) {
	if response.IsXML() || !slices.ContainsFunc([]string{"token", "access", "catalog"}, response.Has) {
		return
	}
	response.Walk(func(_ string, node *tree.Node) {
		node.Children = slices.DeleteFunc(node.Children, func(child *tree.Node) bool {
			return child.Kind == tree.Array && len(child.Children) == 0
		})
	})
})
