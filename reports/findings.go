package reports

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"time"
)

const (
	toolName     = "keystone-conformance"
	staleHeading = "The list of known failures is out of date"
)

// failureKey is the same for the cases of a requirement that went wrong in the same way.
func (c Case) failureKey() string {
	return withoutIncidentals(strings.Join(append([]string{string(c.Status), c.Reason}, c.Violations...), "\n"))
}

func (c Case) faulty() bool { return c.Status == Failed || c.Status == Error || c.Status == Warned }

// faultyCases returns the cases that went wrong, the worst first.
func (r Result) faultyCases() []Case { return orderCases(filter(r.Cases, Case.faulty)) }

func orderCases(cases []Case) []Case {
	return slices.SortedStableFunc(slices.Values(cases), worstFirst)
}

func (r Result) worstCase() Case {
	if len(r.Cases) == 0 {
		return Case{Status: r.Status, Reason: r.Reason}
	}
	return slices.MinFunc(r.Cases, worstFirst)
}

// culprit returns the position of the exchange that a failure is about, or -1. It is the last unless one is marked.
func (c Case) culprit() int {
	if !c.faulty() {
		return -1
	}
	if marked := slices.IndexFunc(c.Exchanges, func(e Exchange) bool { return e.Culprit }); marked >= 0 {
		return marked
	}
	return len(c.Exchanges) - 1
}

// byReason groups results that share a reason, the commonest first.
func byReason(results []Result) [][]Result {
	reason := func(r Result) string { return withoutIncidentals(r.Reason) }
	groups := transform(groupBy(results, reason), func(g group[string, Result]) []Result { return g.items })
	slices.SortStableFunc(groups, func(a, b []Result) int { return cmp.Compare(len(b), len(a)) })
	return groups
}

func (r Result) id() string { return string(r.ID) }

// location is that of the requirement's spec, as FILE:LINE. Reports of the first release have none.
func (r Requirement) location() string {
	if r.File == "" {
		return ""
	}
	return fmt.Sprintf("%s:%d", r.File, r.Line)
}

// extent says how much was run, as in "80 requirements, 212 checks in 3.1s".
func (r *Report) extent() string {
	checks := 0
	for _, result := range r.Results {
		checks += len(filter(result.Cases, func(c Case) bool { return c.Status != Skipped }))
	}
	elapsed, precision := time.Duration(r.Seconds*float64(time.Second)), time.Millisecond
	if elapsed > time.Second {
		precision = 100 * time.Millisecond
	}
	return fmt.Sprintf("%s, %s in %s", plural(len(r.Results), "requirement"), plural(checks, "check"), elapsed.Round(precision))
}
