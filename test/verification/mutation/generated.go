package mutation

import (
	"cmp"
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
	// Permitted says why each entry of testdata/survivors.txt is no fault of a server.
	Permitted []Permit
	// NoUsableToken matches the mutants that leave a client without a token, and so may block any number of checks.
	NoUsableToken string
	// LegalEverywhere matches the changes that are flaws in one kind of reply but not when made to all, such as the
	// loss of an optional feature.
	LegalEverywhere string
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

// generatedMutant is one change to one kind of response, or to all that it fits.
type generatedMutant struct {
	// kind is empty for a change to every response.
	kind, change string
	bug          Bug
}

func (m generatedMutant) String() string { return cmp.Or(m.kind, "every reply") + ": " + m.change }

// responseKind is what the specs have shown of one kind of response.
type responseKind struct {
	checks  []specs.Check
	changes map[string]change
}

// maxCallsOfCatcher leaves long scenarios out of the checks that are tried on a mutant. That saves most of the time,
// and could only add to the survivors.
const maxCallsOfCatcher = 60

// observe runs each check on its own against the plain fake, and notes what it was answered.
func (g Generated) observe(t *testing.T) map[string]*responseKind {
	t.Helper()
	kinds := map[string]*responseKind{}
	for _, check := range specs.Checks(g.Profile) {
		seen, calls := map[string]bool{}, 0
		result := runAlone(t, check, After(func(call *Call, response *Response) {
			kind := g.Kind(call, response)
			if calls++; kind == "" {
				return
			}
			if kinds[kind] == nil {
				kinds[kind] = &responseKind{changes: map[string]change{}}
			}
			seen[kind] = true
			addChanges(kinds[kind].changes, response, call.Method != http.MethodHead)
		}))
		requirePass(t, check, result)
		for kind := range seen {
			if calls <= maxCallsOfCatcher || len(kinds[kind].checks) == 0 {
				kinds[kind].checks = append(kinds[kind].checks, check)
			}
		}
	}
	return kinds
}

// mutantsOf returns a mutant for each change to each kind of response.
func (g Generated) mutantsOf(kinds map[string]*responseKind) (mutants []generatedMutant) {
	for _, kind := range slices.Sorted(maps.Keys(kinds)) {
		for _, name := range slices.Sorted(maps.Keys(kinds[kind].changes)) {
			mutants = append(mutants, generatedMutant{kind, name, After(func(call *Call, response *Response) {
				if g.Kind(call, response) == kind {
					kinds[kind].changes[name](response)
				}
			})})
		}
	}
	return mutants
}

// ExpectCaught fails the test for a mutant that no check catches, unless it is in the profile's list of survivors and
// a permit gives the reason. It fails it too for an entry or a permit that is not needed.
func (g Generated) ExpectCaught(t *testing.T) {
	t.Helper()
	inBubble(t, func(t *testing.T) {
		kinds, listed := g.observe(t), readSurvivors(t)
		total := Tally{Checks: len(specs.Checks(g.Profile))}
		var survivors []string
		for _, mutant := range g.mutantsOf(kinds) {
			total.Mutants++
			// A survivor costs every check, so a listed one is tried again only on request.
			taken := listed[mutant.String()] && (mode() != updateMode && mode() != tableMode || !isSelected(mutant))
			if taken || !g.isCaught(t, kinds[mutant.kind], mutant.bug) {
				survivors = append(survivors, mutant.String())
			}
		}
		total.Caught, total.Permitted = total.Mutants-len(survivors), g.expectPermitted(t, survivors)
		expectListed(t, survivors, listed)
		total.print(string(g.Profile) + ": generated mutants")
	})
}

func (g Generated) expectPermitted(t *testing.T, survivors []string) (permitted int) {
	t.Helper()
	unexplained := slices.Clone(survivors)
	for _, permit := range g.Permitted {
		before := len(unexplained)
		unexplained = slices.DeleteFunc(unexplained, regexp.MustCompile(permit.Pattern).MatchString)
		if len(unexplained) == before {
			t.Errorf("the permit %q excuses nothing", permit.Pattern)
		}
		printRow(fmt.Sprintf("%s: %4d permitted", g.Profile, before-len(unexplained)), permit.Reason)
	}
	for _, name := range unexplained {
		t.Errorf("survived, and no permit says why: %s", name)
	}
	return len(survivors) - len(unexplained)
}

// isCaught runs the checks that meet a kind of response, as one run would, until one catches the bug. That one
// moves to the front, since it often catches the next bug too.
func (g Generated) isCaught(t *testing.T, kind *responseKind, bug Bug) bool {
	t.Helper()
	session := specs.NewSession(newServerWith(t, g.Profile, smallWorld, bug).target())
	for i, check := range kind.checks {
		// A catch must repeat on a fresh server, or a false alarm that the earlier checks set off could hide a survivor.
		if caught(session.Run(context.Background(), check)) && (i == 0 || caught(runAlone(t, check, bug))) {
			kind.checks = slices.Insert(slices.Delete(kind.checks, i, i+1), 0, check)
			return true
		}
	}
	return false
}
