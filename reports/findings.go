package reports

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"time"
)

const (
	toolName     = "keystone-conformance"
	staleHeading = "The list of known failures is out of date"
)

// incidental matches what differs between two failures with one cause: alias numbers, generated ids and times.
var incidental = regexp.MustCompile(`-\d+>|[0-9a-f-]{32,}|\d\d:\d\d:\d\d[\d.]*`)

// cause is the same for cases that went wrong in the same way.
func (c Case) cause() string {
	return incidental.ReplaceAllString(strings.Join(append([]string{string(c.Status), c.Reason}, c.Violations...), "\n"), "")
}

// cause is coarser for results, whose bodies differ even when one fault is behind them all.
func (r Result) cause() string { return incidental.ReplaceAllString(r.Reason, "") }

func (c Case) faulty() bool { return c.Status == Failed || c.Status == Error || c.Status == Warned }

// faultyCases returns the cases that went wrong, the worst first.
func (r Result) faultyCases() []Case {
	return slices.SortedStableFunc(slices.Values(filter(r.Cases, Case.faulty)), worstFirst)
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

// byCause groups results that share a cause, the commonest first.
func byCause(results []Result) [][]Result {
	groups := transform(groupBy(results, Result.cause), func(g group[string, Result]) []Result { return g.items })
	slices.SortStableFunc(groups, func(a, b []Result) int { return cmp.Compare(len(b), len(a)) })
	return groups
}

func (r Result) id() string { return string(r.ID) }

// extent says how much was run, as in "80 requirements, 212 checks in 3.1s".
func (r *Report) extent() string {
	cases := slices.Concat(transform(r.Results, func(result Result) []Case { return result.Cases })...)
	checks := len(filter(cases, func(c Case) bool { return c.Status != Skipped }))
	elapsed, precision := time.Duration(r.Seconds*float64(time.Second)), time.Millisecond
	if elapsed > time.Second {
		precision = 100 * time.Millisecond
	}
	return fmt.Sprintf("%s, %s in %s", plural(len(r.Results), "requirement"), plural(checks, "check"), elapsed.Round(precision))
}
