package check

import (
	"fmt"
	"slices"

	"github.com/keystone-conformance/keystone-conformance/reports"
)

// One fault should fail one requirement. So a case that trips over a fault that another requirement judges is
// blocked by that requirement, or goes on. It is excused only if the run does report the fault: where the other
// requirement passes or is not part of the run, the first case to meet the fault fails, and blocks those after it.

// fault is something that went wrong in a step that a requirement judges.
type fault struct {
	judgedBy reports.RequirementID
	subject  string
}

// finished is how a case ended, kept for the cases that depend on it.
type finished struct {
	status    reports.Status
	subject   string
	blockedBy reports.RequirementID
	// failedTrial is the result of a trial that failed, which stands even if the case then passes.
	failedTrial *reports.Case
	reported    bool
}

// Given carries out set-up steps that another requirement judges. If they fail, and so does that requirement, the
// case is skipped as blocked by it.
func (c *C) Given(judge reports.RequirementID, steps func()) {
	c.requirement(judge)
	defer func() {
		cause := recover()
		if end, is := cause.(outcome); is && end.status == reports.Failed {
			end.given = append(slices.Clip(end.given), judge)
			cause = end
		}
		if cause != nil {
			panic(cause)
		}
	}()
	steps()
}

// Given is C.Given for steps that have a result.
func Given[Result any](c *C, judge reports.RequirementID, steps func() Result) (result Result) {
	c.Given(judge, func() { result = steps() })
	return result
}

// Succeeds is Given for steps that the case can do without. If they fail, and so does the requirement that judges
// them, it returns false and the case goes on.
func (c *C) Succeeds(judge reports.RequirementID, steps func()) (succeeded bool) {
	defer func() {
		cause := recover()
		if end, is := cause.(outcome); is && end.status == reports.Failed && c.blockerIn(c.requirement(judge)) != "" {
			return
		}
		if cause != nil {
			panic(cause)
		}
	}()
	c.Given(judge, steps)
	return true
}

// JudgedBy makes an assertion on the reply that the running requirement is not about. If it fails, and the other
// requirement fails on the same value, the case goes on.
func (r *Reply) JudgedBy(judge reports.RequirementID, assert func()) {
	c := r.session.running
	requirement := c.requirement(judge)
	defer func() {
		cause := recover()
		if end, is := cause.(outcome); is && end.status == reports.Failed {
			if c.isReportedElsewhere(requirement, end) {
				c.flawRead = nil
				return
			}
			end.judgedBy = judge
			cause = end
		}
		if cause != nil {
			panic(cause)
		}
	}()
	assert()
}

func (c *C) isReportedElsewhere(judge *Requirement, end outcome) bool {
	switch {
	case judge == c.declared.Requirement:
		return false
	case end.flaw != nil, judge.judgesShapes() && c.flawJudgedBy(judge, end) != nil:
		return true // judgeShapes sees to it
	}
	if first, found := c.session.firstToMeet[fault{judge.ID, end.subject}]; found && first != c.declared.Requirement.ID {
		return true
	}
	return slices.ContainsFunc(judge.Cases, func(other *Case) bool {
		f := c.reportedEnd(other)
		return f.isFailureOf(judge) && f.subject == end.subject
	})
}

// Fails reports whether another requirement fails on the target, so that a spec can take a way that works. It runs
// that requirement's cases if they have not run yet.
func (c *C) Fails(id reports.RequirementID) bool {
	requirement := c.requirement(id)
	if requirement.judgesShapes() {
		return len(c.session.tallyOf(requirement).flaws) > 0
	}
	return requirement != c.declared.Requirement &&
		slices.ContainsFunc(requirement.Cases, func(other *Case) bool { return c.try(other).isFailureOf(requirement) })
}

// FailsInRun is Fails for a requirement that this run reports. It costs a case that runs on its own nothing.
func (c *C) FailsInRun(id reports.RequirementID) bool {
	return id != c.declared.Requirement.ID && c.blockerIn(c.requirement(id)) == id
}

func (f finished) isFailureOf(requirement *Requirement) bool {
	return f.status == reports.Failed || f.status == reports.Warned && requirement.Level == reports.Should
}

// findBlocker turns a failure in a Given step into a skip, if another requirement reports it.
func (c *C) findBlocker(end outcome) outcome {
	own := c.declared.Requirement.ID
	if end.status != reports.Failed || end.flaw != nil {
		return end
	}
	for _, id := range end.given {
		if id == own {
			return end
		}
		judge := c.requirement(id)
		if end.flaw = c.flawJudgedBy(judge, end); end.flaw != nil {
			return end
		}
		if blocker := c.blockerIn(judge); blocker != "" && blocker != own {
			return end.blocked(blocker)
		}
	}
	if len(end.given) > 0 {
		if first, found := c.session.firstToMeet[fault{end.given[0], end.subject}]; found && first != own {
			return end.blocked(first)
		}
	}
	return end
}

// blockerIn returns the requirement if it fails, or else the one that blocks it, if any does.
func (c *C) blockerIn(requirement *Requirement) (blocker reports.RequirementID) {
	for _, other := range requirement.Cases {
		f := c.reportedEnd(other)
		if f.isFailureOf(requirement) {
			return requirement.ID
		}
		if blocker == "" {
			blocker = f.blockedBy
		}
	}
	return blocker
}

func (o outcome) blocked(by reports.RequirementID) outcome {
	return outcome{
		status: reports.Skipped, blockedBy: by, reason: fmt.Sprintf("blocked by %s: %s", by, o.reason),
		culprit: o.culprit, wantedStatuses: o.wantedStatuses,
	}
}

// reportedEnd tells how another case ends, or nothing if the run will not report it.
func (c *C) reportedEnd(other *Case) finished {
	if c.session.planned[other] || c.session.finished[other].reported {
		return c.try(other)
	}
	return finished{}
}

// try runs another case ahead of its turn, unless it has run or is running.
func (c *C) try(other *Case) finished {
	if _, ran := c.session.finished[other]; !ran && c.session.inProgress[other] == 0 {
		trial := &C{ctx: c.ctx, session: c.session, declared: other, trial: true}
		trial.run(func(reports.Case) {})
	}
	return c.session.finished[other]
}

// remember keeps what later cases need to know of this one, and returns the result to report.
func (c *C) remember(end outcome, result reports.Case) reports.Case {
	s, requirement := c.session, c.declared.Requirement
	f := finished{status: end.status, subject: end.subject, blockedBy: end.blockedBy, reported: !c.trial}
	earlier := s.finished[c.declared]
	switch failed := f.isFailureOf(requirement); {
	case c.trial && failed && s.planned[c.declared]:
		f.failedTrial = &result
	case !c.trial && !failed && earlier.failedTrial != nil:
		// Other cases were excused for that failure, so it must be seen.
		f, result = earlier, *earlier.failedTrial
		f.failedTrial, f.reported = nil, true
	}
	s.finished[c.declared] = f
	if !c.trial && end.status == reports.Failed {
		if len(end.given) > 0 {
			s.noteFirstToMeet(fault{end.given[0], end.subject}, requirement.ID)
		}
		s.noteFirstToMeet(fault{end.judgedBy, end.subject}, requirement.ID)
	}
	return result
}

func (s *Session) noteFirstToMeet(met fault, id reports.RequirementID) {
	if _, found := s.firstToMeet[met]; !found {
		s.firstToMeet[met] = id
	}
}

func (c *C) requirement(id reports.RequirementID) *Requirement {
	found := c.declared.Requirement.suite.byID[id]
	if found == nil {
		c.abort(fmt.Sprintf("the spec names the unknown requirement %s, which is a fault in the suite", id))
	}
	return found
}
