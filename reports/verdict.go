package reports

import (
	"fmt"
	"slices"
	"strings"
)

// Verdict says whether a server conforms.
type Verdict string

// A profile is nonconformant if anything failed, known or not. Otherwise it is incomplete if the run was partial or
// unfinished, a check ended in an error or was blocked, or a check of a MUST or of a declared feature was skipped.
const (
	Conformant    Verdict = "conformant"
	Incomplete    Verdict = "incomplete"
	Nonconformant Verdict = "nonconformant"
)

// ProfileVerdict is the verdict on one profile.
type ProfileVerdict struct {
	Profile Profile `json:"profile"`
	Verdict Verdict `json:"verdict"`
	// Reason says what stands between the server and the verdict conformant.
	Reason   string   `json:"reason"`
	Counts   Counts   `json:"counts"`
	Features Features `json:"features,omitzero"`
}

// Counts holds the number of requirements with each status.
type Counts map[Status]int

// statuses is the order in which reports show them.
var statuses = []Status{Passed, Failed, Known, Error, Warned, Skipped, Unsupported}

func count(results []Result) Counts {
	counts := Counts{}
	for _, status := range statuses {
		counts[status] = 0
	}
	for _, result := range results {
		counts[result.Status]++
	}
	return counts
}

// String lists the counts that are not zero, as in "41 passed, 2 skipped".
func (c Counts) String() string {
	var parts []string
	for _, status := range statuses {
		switch n := c[status]; {
		case n > 0 && status == Error:
			parts = append(parts, plural(n, string(status)))
		case n > 0:
			parts = append(parts, fmt.Sprintf("%d %s", n, status))
		}
	}
	return strings.Join(parts, ", ")
}

func judge(run Run, profile Profile, results []Result) ProfileVerdict {
	counts := count(results)
	verdict := ProfileVerdict{Profile: profile, Verdict: Incomplete, Counts: counts, Features: sortFeatures(results, run.DeclaredFeatures)}
	gaps := run.gaps(results)
	switch broken := counts[Failed] + counts[Known]; {
	case broken > 0:
		verdict.Verdict, verdict.Reason = Nonconformant, plural(broken, "requirement")+" not met"
	case run.Unfinished != "":
		verdict.Reason = "the run did not finish"
	case run.Partial:
		verdict.Reason = "only some requirements were selected"
	case len(gaps) > 0:
		verdict.Reason = strings.Join(transform(gaps, func(g group[gap, Result]) string { return g.key.describe(len(g.items)) }), "; ")
	case counts[Passed] == 0:
		verdict.Reason = "nothing passed"
	default:
		verdict.Verdict = Conformant
	}
	return verdict
}

// gap is a way in which a requirement that did not fail still keeps its profile from being conformant.
type gap string

const (
	noGap      gap = ""
	errorGap   gap = "error"
	blockedGap gap = "blocked"
	mustGap    gap = "must"
	featureGap gap = "feature"
)

func (g gap) describe(n int) string {
	return map[gap]string{
		errorGap:   plural(n, "requirement") + " ended in an error",
		blockedGap: plural(n, "requirement") + " blocked by another",
		mustGap:    plural(n, "MUST requirement") + " not checked",
		featureGap: plural(n, "requirement") + " of a declared or offered feature not checked",
	}[g]
}

func (r Run) gaps(results []Result) []group[gap, Result] {
	return filter(groupBy(results, r.gapIn), func(g group[gap, Result]) bool { return g.key != noGap })
}

// gapIn looks at the cases too, since a warning in one hides a skip in another.
func (r Run) gapIn(result Result) gap {
	cases := append([]Case{{Status: result.Status}}, result.Cases...)
	has := func(status Status) bool {
		return slices.ContainsFunc(cases, func(c Case) bool { return c.Status == status })
	}
	skipsDeclared := func(c Case) bool {
		return c.Status == Skipped && (r.DeclaredFeatures[result.Feature] || r.DeclaredFeatures[c.Feature]) ||
			c.Status == Unsupported && r.DeclaredFeatures[c.Feature]
	}
	switch {
	case has(Error):
		return errorGap
	case len(result.blockers()) > 0:
		return blockedGap
	case result.Level == Must && has(Skipped):
		return mustGap
	case result.RequiredIfOffered && has(Skipped), slices.ContainsFunc(cases, skipsDeclared):
		return featureGap
	default:
		return noGap
	}
}

func overallVerdict(profiles []ProfileVerdict) Verdict {
	verdicts := transform(profiles, func(p ProfileVerdict) Verdict { return p.Verdict })
	switch {
	case slices.Contains(verdicts, Nonconformant):
		return Nonconformant
	case slices.Contains(verdicts, Incomplete) || len(verdicts) == 0:
		return Incomplete
	default:
		return Conformant
	}
}

const (
	exitOK        = 0
	exitFailed    = 1
	exitCannotRun = 2
)

// outcome returns the exit status, and the reason for it.
func (r *Report) outcome() (status int, reason string) {
	counts, blocked := count(r.Results), r.blockedWithoutFinding()
	switch {
	case r.Unfinished != "":
		return exitCannotRun, "the run did not finish: " + r.Unfinished
	case counts[Failed] > 0:
		return exitFailed, plural(counts[Failed], "requirement") + " failed"
	case len(r.staleEntries()) > 0:
		return exitFailed, "the list of known failures is out of date"
	case counts[Error] > 0:
		return exitCannotRun, plural(counts[Error], "requirement") + " could not be checked"
	case len(blocked) > 0:
		return exitCannotRun, fmt.Sprintf("%s could not be checked because of a fault that this run did not judge; see %s",
			plural(len(blocked), "requirement"), blocked[0].blockers()[0])
	case !slices.ContainsFunc(r.Results, Result.ran):
		return exitCannotRun, "no check ran"
	case r.Strict && r.Verdict != Conformant:
		return exitFailed, "--strict accepts only the verdict conformant"
	case counts[Known] > 0:
		return exitOK, "every failure is a known one"
	default:
		return exitOK, "nothing failed"
	}
}

func (r Result) ran() bool {
	return r.Status != Skipped || slices.ContainsFunc(r.Cases, func(c Case) bool { return c.Status != Skipped })
}
