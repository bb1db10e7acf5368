package reports

import "slices"

func (c Case) blocked() bool { return c.Status == Skipped && c.BlockedBy != "" }

// blockers lists the requirements that stopped any of the result's cases.
func (r Result) blockers() []RequirementID {
	ids := transform(filter(r.Cases, Case.blocked), func(c Case) RequirementID { return c.BlockedBy })
	if r.BlockedBy != "" {
		ids = append(ids, r.BlockedBy)
	}
	slices.Sort(ids)
	return slices.Compact(ids)
}

// rootBlockers follows each of the result's blockers that was itself blocked, to the requirements where it all began.
func (r Result) rootBlockers(results map[RequirementID]Result) (roots []RequirementID) {
	seen := map[RequirementID]bool{}
	for queue := r.blockers(); len(queue) > 0; queue = queue[1:] {
		id := queue[0]
		switch blocker := results[id]; {
		case seen[id]:
		case blocker.BlockedBy != "":
			queue = append(queue, blocker.blockers()...)
		default:
			roots = append(roots, id)
		}
		seen[id] = true
	}
	return roots
}

func byID(results []Result) map[RequirementID]Result {
	index := make(map[RequirementID]Result, len(results))
	for _, result := range results {
		index[result.ID] = result
	}
	return index
}

// blockedByRoot returns, for each requirement, the others that it kept from being checked.
func (r *Report) blockedByRoot() map[RequirementID][]Result {
	results, blocked := byID(r.Results), map[RequirementID][]Result{}
	for _, result := range r.Results {
		for _, root := range result.rootBlockers(results) {
			if root != result.ID {
				blocked[root] = append(blocked[root], result)
			}
		}
	}
	return blocked
}

// blockedWithoutFinding returns the results that were stopped by a fault for which nothing answers: the requirement
// that should judge it passed or did not run, and the list of known failures names neither of the two.
func (r *Report) blockedWithoutFinding() []Result {
	results, listed := byID(r.Results), map[RequirementID]bool{}
	for _, entry := range r.KnownFailures {
		listed[entry.ID] = true
	}
	unanswered := func(id RequirementID) bool { return !listed[id] && !slices.Contains(causeStatuses, results[id].Status) }
	return filter(r.Results, func(result Result) bool {
		if len(result.blockers()) == 0 || listed[result.ID] {
			return false
		}
		roots := result.rootBlockers(results)
		return len(roots) == 0 || slices.ContainsFunc(roots, unanswered)
	})
}

// skips groups by reason the skipped requirements that no cause accounts for, the commonest reason first.
func (r *Report) skips() [][]Result {
	unexplained := byID(r.blockedWithoutFinding())
	return byReason(filter(r.with(Skipped), func(result Result) bool {
		_, found := unexplained[result.ID]
		return found || result.BlockedBy == ""
	}))
}
