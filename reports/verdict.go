package reports

import (
	"fmt"
	"slices"
	"strings"
)

// Verdict says whether a server conforms.
type Verdict string

// A profile is nonconformant if anything failed, known or not; else incomplete if a MUST did not run or the run was
// partial or unfinished; else conformant.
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
	Reason string `json:"reason"`
	Counts Counts `json:"counts"`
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
	verdict := ProfileVerdict{Profile: profile, Verdict: Incomplete, Counts: counts}
	unchecked := len(filter(results, Result.uncheckedMust))
	switch broken := counts[Failed] + counts[Known]; {
	case broken > 0:
		verdict.Verdict, verdict.Reason = Nonconformant, plural(broken, "requirement")+" not met"
	case run.Unfinished != "":
		verdict.Reason = "the run did not finish"
	case run.Partial:
		verdict.Reason = "only some requirements were selected"
	case unchecked > 0:
		verdict.Reason = plural(unchecked, "MUST requirement") + " not checked"
	case counts[Passed] == 0:
		verdict.Reason = "nothing passed"
	default:
		verdict.Verdict = Conformant
	}
	return verdict
}

// uncheckedMust looks at the cases too, since a warning in one hides a skip in another.
func (r Result) uncheckedMust() bool {
	unchecked := func(s Status) bool { return s == Skipped || s == Error }
	return r.Level == Must && (unchecked(r.Status) || slices.ContainsFunc(r.Cases, func(c Case) bool { return unchecked(c.Status) }))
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
	counts := count(r.Results)
	switch {
	case r.Unfinished != "":
		return exitCannotRun, "the run did not finish: " + r.Unfinished
	case counts[Failed] > 0:
		return exitFailed, plural(counts[Failed], "requirement") + " failed"
	case len(r.staleEntries()) > 0:
		return exitFailed, "the list of known failures is out of date"
	case counts[Error] > 0:
		return exitCannotRun, plural(counts[Error], "requirement") + " could not be checked"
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
