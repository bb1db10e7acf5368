package mutation

import (
	"context"
	"fmt"
	"maps"
	"net/http"
	"regexp"
	"slices"
	"testing"

	"github.com/keystone-conformance/keystone-conformance/reports"
	"github.com/keystone-conformance/keystone-conformance/specs"
)

// Generated generates mutants from the responses that a profile's specs get from the fake.
type Generated struct {
	Profile reports.Profile
	// Kind names the kind of a response, such as "POST /v3/auth/tokens 201, project scope". Each kind is mutated on
	// its own. A response of no kind, such as one that belongs to another profile, is left alone.
	Kind func(*Call, *Response) string
	// Permitted lists the survivors that are no fault of a server.
	Permitted []Permit
}

// Permit excuses the survivors whose names match. A name reads "KIND: PATH CHANGE", as in
// "GET /v3 200: version.updated dropped".
type Permit struct {
	Pattern string
	Reason  string
}

// RouteKind is the start of most kinds: method, route and status, and XML if the response is.
func RouteKind(call *Call, route string, response *Response) string {
	kind := fmt.Sprintf("%s %s %d", call.Method, route, response.Status)
	if response.IsXML() {
		kind += " XML"
	}
	return kind
}

// sighting is what the specs have shown of one kind of response.
type sighting struct {
	checks  []specs.Check
	changes map[string]change
}

// ExpectCaught fails the test for a mutant that no check catches and no permit excuses, and for a permit that is not needed.
func (m Generated) ExpectCaught(t *testing.T) {
	t.Helper()
	inBubble(t, func(t *testing.T) {
		sightings := m.observe(t)
		total := Tally{Checks: len(specs.Checks(m.Profile))}
		excused := make([]int, len(m.Permitted))
		for _, kind := range slices.Sorted(maps.Keys(sightings)) {
			for _, name := range slices.Sorted(maps.Keys(sightings[kind].changes)) {
				total.Mutants++
				permit := m.permitFor(kind + ": " + name)
				switch {
				case permit >= 0 && excused[permit] > 0 && !printsTable():
					// A survivor costs every check, and the outcome could change only the counts.
				case m.hunt(t, kind, sightings[kind], sightings[kind].changes[name]):
					total.Caught++
				case permit >= 0:
					total.Permitted++
					excused[permit]++
				default:
					t.Errorf("survived: %s: %s", kind, name)
				}
			}
		}
		for i, permit := range m.Permitted {
			if excused[i] == 0 {
				t.Errorf("the permit %q excuses nothing", permit.Pattern)
			}
			printRow(fmt.Sprintf("%s: %4d permitted", m.Profile, excused[i]), permit.Reason)
		}
		total.print(string(m.Profile) + ": mechanical mutants")
	})
}

func (m Generated) permitFor(name string) int {
	return slices.IndexFunc(m.Permitted, func(permit Permit) bool {
		return regexp.MustCompile(permit.Pattern).MatchString(name)
	})
}

// observe runs each check on its own against the plain fake, and notes what it was answered.
func (m Generated) observe(t *testing.T) map[string]*sighting {
	t.Helper()
	sightings := map[string]*sighting{}
	for _, check := range specs.Checks(m.Profile) {
		seen := map[string]bool{}
		result := try(t, check, After(func(call *Call, response *Response) {
			kind := m.Kind(call, response)
			if kind == "" {
				return
			}
			if sightings[kind] == nil {
				sightings[kind] = &sighting{changes: map[string]change{}}
			}
			if !seen[kind] {
				seen[kind] = true
				sightings[kind].checks = append(sightings[kind].checks, check)
			}
			addChanges(sightings[kind].changes, response, call.Method != http.MethodHead)
		}))
		requirePass(t, check, result)
	}
	return sightings
}

// hunt runs the checks that meet a kind of response, as one run would, until one catches the change. That one
// moves to the front, since it often catches the next change too.
func (m Generated) hunt(t *testing.T, kind string, seen *sighting, apply change) bool {
	t.Helper()
	bug := After(func(call *Call, response *Response) {
		if m.Kind(call, response) == kind {
			apply(response)
		}
	})
	session := specs.NewSession(newServer(t, m.Profile, bug).target())
	for i, check := range seen.checks {
		// A catch must repeat on a fresh server, or a false alarm that the earlier checks set off could hide a survivor.
		if caught(session.Run(context.Background(), check)) && (i == 0 || caught(try(t, check, bug))) {
			seen.checks = slices.Insert(slices.Delete(seen.checks, i, i+1), 0, check)
			return true
		}
	}
	return false
}
