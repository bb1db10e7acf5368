package mutation

import (
	"cmp"
	"fmt"
	"hash/crc32"
	"maps"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/keystone-conformance/keystone-conformance/reports"
)

// The bound on what one flaw in a reply may do to a run.
const (
	maxFailed     = 3
	minPassedRest = 0.85
)

// sampleSize is how many mutants of each sort `make test` holds to the bound, since each costs a whole run.
const sampleSize = 8

// ExpectOneFinding runs the whole profile against generated mutants. It fails the test unless each is reported, fails
// few requirements, and leaves most of the others passing.
func (g Generated) ExpectOneFinding(t *testing.T) {
	t.Helper()
	inBubble(t, func(t *testing.T) {
		kinds, survivors := g.observe(t), readSurvivors(t)
		// A refusal with another status is behaviour, and each rule that names the status is right to fail.
		isRefusalStatus := regexp.MustCompile(` [45]\d\d\b.*: ` + statusSwapped).MatchString
		apart := slices.DeleteFunc(g.mutantsOf(kinds), func(m generatedMutant) bool { return survivors[m.String()] || isRefusalStatus(m.String()) })
		everywhere := g.everywhere(kinds, apart)
		var mutants []generatedMutant
		switch mode() {
		case allMode:
			mutants = slices.Concat(everywhere, apart)
		case everywhereMode:
			mutants = everywhere
		default:
			mutants = slices.Concat(sample(everywhere), sample(apart))
		}
		mutants = slices.DeleteFunc(mutants, func(m generatedMutant) bool { return !isSelected(m) })
		for _, mutant := range mutants {
			results := runProfile(g.Profile, newServer(t, g.Profile, mutant.bug).target())
			if excess := beyondBound(results, g.leavesNoToken(mutant)); excess != "" {
				t.Errorf("%s: %s", mutant, excess)
			}
		}
		t.Logf("%d mutants were held to the bound", len(mutants))
	})
}

func (g Generated) leavesNoToken(mutant generatedMutant) bool {
	return g.NoUsableToken != "" && regexp.MustCompile(g.NoUsableToken).MatchString(mutant.String())
}

// everywhere returns, for each change to a header or body among the mutants, one that makes it to every reply.
func (g Generated) everywhere(kinds map[string]*responseKind, mutants []generatedMutant) (merged []generatedMutant) {
	names := map[string]bool{}
	for _, mutant := range mutants {
		names[mutant.change] = true
	}
	delete(names, statusSwapped)
	if g.LegalEverywhere != "" {
		isLegal := regexp.MustCompile(g.LegalEverywhere).MatchString
		maps.DeleteFunc(names, func(name string, _ bool) bool { return isLegal(name) })
	}
	for _, name := range slices.Sorted(maps.Keys(names)) {
		merged = append(merged, generatedMutant{change: name, bug: After(func(call *Call, response *Response) {
			if kind := kinds[g.Kind(call, response)]; kind != nil && kind.changes[name] != nil {
				kind.changes[name](response)
			}
		})})
	}
	return merged
}

// sample picks by a hash of the name, so that a new mutant moves few others in or out.
func sample(mutants []generatedMutant) []generatedMutant {
	hash := func(m generatedMutant) uint32 { return crc32.ChecksumIEEE([]byte(m.String())) }
	sorted := slices.SortedFunc(slices.Values(mutants), func(a, b generatedMutant) int { return cmp.Compare(hash(a), hash(b)) })
	return sorted[:min(len(sorted), sampleSize)]
}

// ExpectOneFinding holds the results of a run against one flaw to the same bound as the generated mutants.
func ExpectOneFinding(t *testing.T, results []reports.Result) {
	t.Helper()
	if excess := beyondBound(results, false); excess != "" {
		t.Error(excess)
	}
}

// beyondBound says how the results break the bound, or nothing if they keep it.
func beyondBound(results []reports.Result, noUsableToken bool) string {
	byStatus := map[reports.Status][]reports.Result{}
	for _, result := range results {
		byStatus[result.Status] = append(byStatus[result.Status], result)
	}
	failed, skipped := byStatus[reports.Failed], byStatus[reports.Skipped]
	unexplained := slices.DeleteFunc(slices.Clone(skipped), func(r reports.Result) bool { return r.BlockedBy != "" })
	passed, rest := len(byStatus[reports.Passed]), len(results)-len(failed)
	switch {
	case len(failed)+len(byStatus[reports.Warned]) == 0:
		return "nothing failed or warned"
	case len(failed) > maxFailed:
		return describeResults("failed", failed)
	case len(byStatus[reports.Error]) > 0:
		return describeResults("ended in an error", byStatus[reports.Error])
	case len(unexplained) > 0:
		return describeResults("were skipped with no blocked_by", unexplained)
	case !noUsableToken && float64(passed) < minPassedRest*float64(rest):
		others := slices.Concat(skipped, byStatus[reports.Warned], byStatus[reports.Unsupported])
		return fmt.Sprintf("%d of the other %d passed; %s", passed, rest, describeResults("did not", others))
	}
	return ""
}

func describeResults(what string, results []reports.Result) string {
	const shown = 6
	var text strings.Builder
	fmt.Fprintf(&text, "%d %s", len(results), what)
	for _, result := range results[:min(len(results), shown)] {
		fmt.Fprintf(&text, "\n  %s: %.160s", result.ID, result.Reason)
	}
	return text.String()
}
