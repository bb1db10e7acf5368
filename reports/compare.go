package reports

import (
	"fmt"
	"slices"
)

// Comparison says what changed between two runs. A known failure counts as any other, and each list has the worst first.
type Comparison struct {
	Before, After *Report
	// Broke holds the regressions: what worked before and now fails, ends in an error, is blocked or is gone from the
	// server, and what failed before and now fails in more ways.
	Broke []Change
	// Mended failed or warned before, and has stopped.
	Mended []Change
	// Warned worked before, and now breaks a SHOULD.
	Warned []Change
	// New holds what was not checked before, whatever became of it, and features that the server has gained.
	New []Change
	// Unchecked was checked before, and is now skipped or not part of the run.
	Unchecked []Change
}

// Change is what became of one requirement.
type Change struct {
	Requirement
	// Before and After are empty where the requirement was not part of the run.
	Before, After Status
	Reason        string
}

// Compare finds what changed from one run to a later one.
func Compare(before, after *Report) *Comparison {
	c := &Comparison{Before: before, After: after}
	earlier, later := byID(before.Results), byID(after.Results)
	worse := func(a, b Result) int { return worstFirst(a.worstCase(), b.worstCase()) }
	for _, result := range slices.SortedStableFunc(slices.Values(after.Results), worse) {
		c.add(earlier[result.ID], result)
	}
	for _, result := range before.Results {
		if _, found := later[result.ID]; !found {
			c.add(result, Result{Requirement: result.Requirement})
		}
	}
	return c
}

func (c *Comparison) add(before, after Result) {
	change := Change{after.Requirement, before.Status, after.Status, after.Reason}
	var list *[]Change
	switch {
	case before.broken() && after.broken():
		if change.Reason = newFailure(before, after); change.Reason != "" {
			list = &c.Broke
		}
	case before.Status == after.Status, before.Status != "" && !before.judged() && !after.judged():
	case !before.judged():
		list = &c.New
	case after.broken(), before.Status == Passed && after.Status == Unsupported:
		list = &c.Broke
	case !before.broken() && (after.Status == Error || after.BlockedBy != ""):
		list = &c.Broke
	case !after.judged():
		list = &c.Unchecked
	case before.broken(), before.Status == Warned:
		list = &c.Mended
	case after.Status == Warned:
		list = &c.Warned
	default:
		list = &c.New
	}
	if list != nil {
		*list = append(*list, change)
	}
}

func (r Result) broken() bool { return r.Status == Failed || r.Status == Known }

// judged reports whether the run learned how the server stands to the requirement.
func (r Result) judged() bool { return r.Status != "" && r.Status != Skipped && r.Status != Error }

// newFailure names a case that used to pass, or a violation that a case did not have, in a requirement that still fails.
func newFailure(before, after Result) string {
	for _, now := range filter(after.Cases, func(c Case) bool { return c.Status == Failed }) {
		at := slices.IndexFunc(before.Cases, func(c Case) bool { return c.Name == now.Name })
		if at < 0 {
			continue
		}
		then := before.Cases[at]
		if then.Status == Passed {
			return fmt.Sprintf("the case %q fails too: %s", now.Name, now.Reason)
		}
		listed := transform(then.Violations, withoutIncidentals)
		for _, violation := range now.Violations {
			if len(listed) > 0 && !slices.Contains(listed, withoutIncidentals(violation)) {
				return "a new violation: " + violation
			}
		}
	}
	return ""
}

// Inconclusive says why finding no regression would prove nothing, and is empty if it would.
func (c *Comparison) Inconclusive() string {
	earlier := byID(c.Before.Results)
	switch {
	case c.After.Unfinished != "":
		return "the later run did not finish"
	case !slices.ContainsFunc(c.After.Results, func(r Result) bool { return r.judged() && earlier[r.ID].judged() }):
		return "no requirement was checked in both runs"
	default:
		return ""
	}
}
