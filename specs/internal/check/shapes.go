package check

import (
	"fmt"
	"slices"

	"github.com/keystone-conformance/keystone-conformance/reports"
	"github.com/keystone-conformance/keystone-conformance/specs/schemas"
)

// Every reply is held to its schema, but a violation is charged to the requirement on that body's shape, which runs
// after the others. Where that requirement has run already or is not part of the run, the first case to meet the
// violation fails for it.

// JudgesBodies makes the requirement the one that fails when a reply in its profile breaks one of the schemas. Its
// case has only to fetch a sample.
func (r *Requirement) JudgesBodies(bodies ...schemas.Schema) *Requirement {
	for _, schema := range bodies {
		r.suite.shapeJudges[shapeOf{r.Profile, schema}] = r
	}
	r.shapes = append(r.shapes, bodies...)
	return r
}

// JudgesMediaTypes is JudgesBodies for the Content-Type and Content-Encoding of every body.
func (r *Requirement) JudgesMediaTypes() *Requirement { return r.JudgesBodies(0) }

func (r *Requirement) judgesShapes() bool { return len(r.shapes) > 0 }

type shapeOf struct {
	profile reports.Profile
	schema  schemas.Schema
}

// flaw is a violation, with the replies that had it.
type flaw struct {
	flawID
	example step
	replies map[int]bool
	// fails is false if the violation is tolerated, or only the replies to a SHOULD had it.
	fails bool
}

type flawID struct {
	schema schemas.Schema
	text   string
}

// tally is what the replies so far have shown of the shapes that one requirement judges.
type tally struct {
	flaws        []*flaw
	seen, judged bool
}

// flawReport is the requirement that has failed or warned for a flaw.
type flawReport struct {
	by     reports.RequirementID
	failed bool
}

func (s *Session) tallyOf(judge *Requirement) *tally {
	if s.tallies[judge] == nil {
		s.tallies[judge] = new(tally)
	}
	return s.tallies[judge]
}

func (t *tally) add(v violation, met step, fails bool) {
	id := flawID{v.schema, v.text}
	at := slices.IndexFunc(t.flaws, func(f *flaw) bool { return f.flawID == id })
	if at < 0 {
		if len(t.flaws) >= maxViolations && (!fails || slices.ContainsFunc(t.flaws, func(f *flaw) bool { return f.fails })) {
			return
		}
		at, t.flaws = len(t.flaws), append(t.flaws, &flaw{flawID: id, example: step{Reply: met.Reply}, replies: map[int]bool{}})
	}
	f := t.flaws[at]
	f.replies[met.number] = true
	if fails && !f.fails {
		f.fails, f.example = true, step{Reply: met.Reply}
	}
}

// shapeJudge returns the requirement of the running profile that judges a schema, or nil.
func (c *C) shapeJudge(schema schemas.Schema) *Requirement {
	requirement := c.declared.Requirement
	return requirement.suite.shapeJudges[shapeOf{requirement.Profile, schema}]
}

// willJudge reports whether a requirement on shapes is running or still to run.
func (c *C) willJudge(judge *Requirement) bool {
	return judge != nil && (judge == c.declared.Requirement ||
		!c.session.tallyOf(judge).judged && slices.ContainsFunc(judge.Cases, func(other *Case) bool { return c.session.planned[other] }))
}

// flawJudgedBy returns a violation that the judge will hear of, in the reply that an assertion failed on.
func (c *C) flawJudgedBy(judge *Requirement, end outcome) *violation {
	reply := end.culprit
	if reply == nil || end.wantedStatuses != nil {
		return nil
	}
	for i, v := range reply.violations {
		if !v.tolerated && c.shapeJudge(v.schema) == judge {
			return &reply.violations[i]
		}
	}
	return nil
}

// judgeShapes charges the violations that the case met, and lets them decide its outcome where nobody else will
// report them.
func (c *C) judgeShapes(end outcome) outcome {
	requirement := c.declared.Requirement
	if c.trial {
		if end.flaw != nil {
			return outcome{status: reports.Skipped, blockedBy: c.reporterOf(*end.flaw)}
		}
		return end
	}
	unreported := c.chargeViolations(end)
	if requirement.judgesShapes() {
		own := c.session.tallyOf(requirement)
		own.judged = true
		unreported = slices.Concat(own.flaws, unreported)
		if own.seen && end.status == reports.Skipped {
			end = outcome{status: reports.Passed} // other cases have fetched what the sample could not
		}
	}
	// A block leaves the profile incomplete, which a flaw that only warns must not do.
	if end.flaw != nil && (requirement.Level != reports.Should || c.failsRun(*end.flaw)) {
		if reporter := c.reporterOf(*end.flaw); reporter != "" && reporter != requirement.ID {
			end = end.blocked(reporter)
		}
	}
	if len(unreported) == 0 {
		return end
	}
	return c.reportFlaws(unreported, end)
}

// failsRun reports whether a violation has been met where it is more than a warning.
func (c *C) failsRun(v violation) bool {
	id := flawID{v.schema, v.text}
	return c.session.flawReports[id].failed ||
		slices.ContainsFunc(c.session.tallyOf(c.shapeJudge(v.schema)).flaws, func(f *flaw) bool { return f.flawID == id && f.fails })
}

// reporterOf returns the requirement that will report a violation, or has.
func (c *C) reporterOf(v violation) reports.RequirementID {
	if judge := c.shapeJudge(v.schema); c.willJudge(judge) {
		return judge.ID
	}
	if report := c.session.flawReports[flawID{v.schema, v.text}]; report.failed || c.declared.Requirement.Level == reports.Should {
		return report.by
	}
	return ""
}

// chargeViolations adds the case's violations to the tallies, and returns those that no requirement will report.
func (c *C) chargeViolations(end outcome) []*flaw {
	if end.status == reports.Unsupported {
		return nil
	}
	var unreported tally
	for _, met := range c.steps {
		// The body of a reply with the wrong status is no second fault.
		if met.schema() == 0 || met.isBusy() || met.Reply == end.culprit && end.wantedStatuses != nil {
			continue
		}
		for _, schema := range []schemas.Schema{0, met.schema()} {
			if judge := c.shapeJudge(schema); judge != nil {
				c.session.tallyOf(judge).seen = true
			}
		}
		for _, v := range met.violations {
			fails := !v.tolerated && c.declared.Requirement.Level != reports.Should
			report, reported := c.session.flawReports[flawID{v.schema, v.text}]
			switch judge := c.shapeJudge(v.schema); {
			case c.willJudge(judge):
				c.session.tallyOf(judge).add(v, met, fails)
			case !reported || fails && !report.failed:
				unreported.add(v, met, fails)
			}
		}
	}
	return unreported.flaws
}

// reportFlaws makes the flaws the case's outcome, unless that is worse already.
func (c *C) reportFlaws(flaws []*flaw, end outcome) outcome {
	const maxExamples = 5
	requirement := c.declared.Requirement
	failing := slices.DeleteFunc(slices.Clone(flaws), func(f *flaw) bool { return !f.fails })
	flaws = slices.Concat(failing, slices.DeleteFunc(slices.Clone(flaws), func(f *flaw) bool { return f.fails }))
	first := flaws[0]
	malformed := outcome{
		status: reports.Warned, reason: "the reply is malformed: " + first.text, culprit: first.example.Reply,
		expected: "a body that matches the schema " + first.example.schema().String(), actual: first.text,
	}
	switch {
	case end.status == reports.Failed && end.flaw == nil:
	case first.fails || end.status == reports.Failed:
		end = malformed
		end.status = reports.Failed
	case end.status == reports.Passed || requirement.judgesShapes() || requirement.Level == reports.Should:
		end = malformed
	default:
		return end
	}
	for i, f := range flaws {
		end.violations = append(end.violations, fmt.Sprintf("%s (%s)", f.text, countReplies(len(f.replies))))
		if !c.session.flawReports[f.flawID].failed {
			c.session.flawReports[f.flawID] = flawReport{requirement.ID, f.fails && requirement.Level != reports.Should}
		}
		if i < maxExamples && !slices.ContainsFunc(c.steps, func(own step) bool { return own.Reply == f.example.Reply }) {
			c.steps = append(c.steps, step{f.example.Reply, "this exchange is from earlier in the run"})
		}
	}
	return end
}

func countReplies(n int) string {
	if n == 1 {
		return "1 reply"
	}
	return fmt.Sprintf("%d replies", n)
}
