package reports

import (
	"maps"
	"slices"
	"strings"
)

// Features sorts the optional features of a profile by what a run learned of them.
type Features struct {
	// Found features worked in at least one check.
	Found []Feature `json:"found,omitempty"`
	// Failing features were offered or declared, and worked in no check or in a way that breaks clients.
	Failing []Feature `json:"failing,omitempty"`
	// NotFound features are those that the server showed it lacks.
	NotFound []Feature `json:"not_found,omitempty"`
	// DeclaredAbsent features were left alone on the operator's word.
	DeclaredAbsent []Feature `json:"declared_absent,omitempty"`
	// Untried features are those whose checks were all skipped, or could not be carried out.
	Untried []Feature `json:"untried,omitempty"`
}

// featuresOf lists the features that a case's status speaks of. An unsupported case speaks only of the absent one.
func (r Result) featuresOf(c Case) []Feature {
	if c.Status == Unsupported && c.Feature != "" {
		return []Feature{c.Feature}
	}
	return filter([]Feature{r.Feature, c.Feature}, func(f Feature) bool { return f != "" })
}

func sortFeatures(results []Result, declared map[Feature]bool) (features Features) {
	seen, breaksClients := map[Feature][]Status{}, map[Feature]bool{}
	for _, result := range results {
		if result.Feature != "" {
			seen[result.Feature] = append(seen[result.Feature], Skipped) // untried, until a case says more
		}
		for _, c := range result.Cases {
			// A server that refuses every use of a feature still passes the checks that expect a refusal.
			if c.Status == Failed && c.Impact == ImpactClients && (c.Feature == "" || c.Feature == result.Feature) {
				breaksClients[result.Feature] = true
			}
			for _, feature := range result.featuresOf(c) {
				seen[feature] = append(seen[feature], c.Status)
			}
		}
	}
	for _, feature := range slices.Sorted(maps.Keys(seen)) {
		saw := func(status Status) bool { return slices.Contains(seen[feature], status) }
		list := &features.Untried
		switch offered, isDeclared := declared[feature]; {
		case isDeclared && !offered:
			list = &features.DeclaredAbsent
		case breaksClients[feature]:
			list = &features.Failing
		case saw(Passed):
			list = &features.Found
		case saw(Unsupported):
			list = &features.NotFound
		case saw(Failed), saw(Warned):
			list = &features.Failing
		}
		*list = append(*list, feature)
	}
	return features
}

// featureList is one part of Features, in words.
type featureList struct{ Label, Names string }

func (f Features) lists() (lists []featureList) {
	add := func(label string, features []Feature) {
		if len(features) > 0 {
			lists = append(lists, featureList{label, strings.Join(transform(features, func(f Feature) string { return string(f) }), ", ")})
		}
	}
	add("found", f.Found)
	add("failing", f.Failing)
	add("not found", f.NotFound)
	add("declared absent", f.DeclaredAbsent)
	add("not tried", f.Untried)
	return lists
}

func (l featureList) String() string { return l.Label + ": " + l.Names }
