package check

import (
	"context"
	"fmt"
	"runtime"
	"slices"
	"strings"
	"time"

	"github.com/keystone-conformance/keystone-conformance/reports"
)

// C is one running case. Its methods end the case by panicking, so call them from the spec's own goroutine.
type C struct {
	ctx      context.Context
	session  *Session
	declared *Case
	// trial is set when the case runs only because another asked whether it fails. Nothing of it is reported.
	trial bool
	// rest is what is left to run of a case whose set-up ran ahead.
	rest     func()
	steps    []step
	cleanups []func(context.Context) error
	// controls run if the case fails.
	controls      []func(*C)
	tokenControls []tokenControl
	// note goes with the next request into the evidence.
	note string
	// feature is the optional feature that the case last asked for.
	feature reports.Feature
	// flawRead is a violation at a value that the spec has read since its last assertion on a body.
	flawRead *violation
	// waitedUntil is the time that the target's clock has reached, if the clock control works.
	waitedUntil time.Time
	// suspend is set in a case that shares its waits. It returns once the moment has come.
	suspend func(until time.Time)
	resumed time.Time
}

// step is an exchange in a case's evidence.
type step struct {
	*Reply
	// note says what happened just before it.
	note string
}

// outcome is how a case ended.
type outcome struct {
	status           reports.Status
	reason           string
	expected, actual string
	culprit          *Reply
	blockedBy        reports.RequirementID
	violations       []string

	// subject is what the failed assertion was about, in words that are the same for every request of its kind.
	subject string
	// wantedStatuses is set if that was the status.
	wantedStatuses []int
	// flaw is the violation that made the assertion fail, if one did.
	flaw *violation
	// given lists the requirements that judge the step that failed, the innermost first.
	given []reports.RequirementID
	// judgedBy is the requirement that judges the assertion that failed.
	judgedBy reports.RequirementID
	// guardsAccess is set if that assertion is marked so.
	guardsAccess bool
}

// run carries out the case. It calls conclude while the frames of a failed assertion are still on the stack.
func (c *C) run(conclude func(reports.Case)) {
	started, outer := time.Now(), c.session.running
	c.session.running = c
	c.session.inProgress[c.declared]++
	defer func() {
		end := c.finish(outcomeOf(recover()))
		c.session.running = outer
		c.session.inProgress[c.declared]--
		result := c.evidence(end)
		result.Name, result.Seconds = c.declared.Name, time.Since(started).Seconds()
		conclude(c.remember(end, result))
	}()
	if c.rest != nil {
		c.rest()
		return
	}
	c.meetNeeds()
	c.declared.body(c)
}

// meetNeeds ends the case unless the target has what it needs.
func (c *C) meetNeeds() {
	requirement := c.declared.Requirement
	c.Need("")
	// Where a skip counts against the verdict, a server without the feature must not be skipped for want of a clock.
	c.Need(slices.DeleteFunc(slices.Clone(requirement.Needs), func(need reports.Need) bool { return need == Clock && requirement.RequiredIfOffered })...)
	if requirement.feature != nil {
		c.NeedFeature(requirement.feature)
	}
	c.Need(slices.Concat(requirement.Needs, c.declared.needs)...)
}

// SpecFrame tells a function that concludes a case how many callers up the spec's own line is, or 0 if the spec has
// returned.
func SpecFrame() int {
	callers := make([]uintptr, 64)
	frames := runtime.CallersFrames(callers[:runtime.Callers(2, callers)])
	var inner runtime.Frame
	for depth := 0; ; depth++ {
		frame, more := frames.Next()
		switch {
		case strings.HasSuffix(frame.Function, "check.(*C).run") && !strings.Contains(inner.Function, "/internal/check."):
			return depth - 1
		case !more:
			return 0
		}
		inner = frame
	}
}

func outcomeOf(panicked any) outcome {
	switch cause := panicked.(type) {
	case nil:
		return outcome{status: reports.Passed}
	case outcome:
		return cause
	default:
		return outcome{status: reports.Error, reason: fmt.Sprintf("the spec could not go on: %v", cause)}
	}
}

// finish undoes what the spec did, and decides whose fault its failure is.
func (c *C) finish(end outcome) outcome {
	if end.status == reports.Failed && c.clockStoodStill() {
		end = outcome{status: reports.Error, reason: "the clock control did not move the target's clock, by its Date header"}
	}
	leftOver := c.cleanUp()
	end = c.judgeShapes(c.runControls(c.findBlocker(end)))
	if leftOver != nil && end.status != reports.Failed {
		end = outcome{status: reports.Error, reason: leftOver.Error()}
	}
	if end.status == reports.Failed && c.declared.Requirement.Level == reports.Should {
		end.status = reports.Warned
	}
	return end
}

// Profile is the profile that the case belongs to.
func (c *C) Profile() reports.Profile { return c.declared.Requirement.Profile }

// DeferCleanup undoes something when the case ends, however it ends. An error makes the case an error.
func (c *C) DeferCleanup(undo func(context.Context) error) { c.cleanups = append(c.cleanups, undo) }

// cleanUp undoes what the case did to the target, even when the run has been interrupted.
func (c *C) cleanUp() error {
	const limit = 20 * time.Second
	ctx, cancel := context.WithTimeout(context.WithoutCancel(c.ctx), limit)
	defer cancel()
	var failure error
	for _, undo := range slices.Backward(c.cleanups) {
		if err := undo(ctx); err != nil {
			failure = err
		}
	}
	return failure
}

// Skip ends the case. The reason says what would let it run.
func (c *C) Skip(reason string) { panic(outcome{status: reports.Skipped, reason: reason}) }

func (c *C) unsupported(reason string) { panic(outcome{status: reports.Unsupported, reason: reason}) }

func (c *C) abort(reason string) {
	panic(outcome{status: reports.Error, reason: reason, culprit: c.lastReply()})
}

func (c *C) lastReply() *Reply {
	if len(c.steps) == 0 {
		return nil
	}
	return c.steps[len(c.steps)-1].Reply
}
