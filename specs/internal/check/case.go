package check

import (
	"context"
	"fmt"
	"slices"
	"time"

	"github.com/keystone-conformance/keystone-conformance/reports"
)

// C is one running case. Its methods end the case by panicking, so call them from the spec's own goroutine.
type C struct {
	ctx      context.Context
	session  *Session
	steps    []step
	cleanups []func(context.Context) error
	// note goes with the next request into the evidence.
	note string
	// waitedUntil is the time that the target's clock has reached, if the clock control works.
	waitedUntil time.Time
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
}

// Run carries out a case.
func (s *Session) Run(ctx context.Context, declared *Case) reports.Case {
	rule := declared.Requirement
	s.mu.Lock()
	defer s.mu.Unlock()
	started := time.Now()
	c := &C{ctx: ctx, session: s}
	end := c.judge(c.attempt(declared))
	if err := c.cleanUp(); err != nil && end.status != reports.Failed {
		end = outcome{status: reports.Error, reason: err.Error()}
	}
	if end.status == reports.Failed && rule.Level == reports.Should {
		end.status = reports.Warned
	}
	result := c.evidence(end)
	result.Name, result.Seconds = declared.Name, time.Since(started).Seconds()
	return result
}

func (c *C) attempt(declared *Case) (end outcome) {
	rule := declared.Requirement
	defer func() {
		switch cause := recover().(type) {
		case nil:
		case outcome:
			end = cause
		default:
			end = outcome{status: reports.Error, reason: fmt.Sprintf("the spec could not go on: %v", cause)}
		}
	}()
	c.Need("")
	c.Need(rule.Needs...)
	if rule.feature != nil {
		c.NeedFeature(rule.feature)
	}
	declared.body(c)
	return outcome{status: reports.Passed}
}

// judge weighs what the spec did not ask about. A broken schema waits until here so that a wrong status, which is
// the likelier cause of it, is named first.
func (c *C) judge(end outcome) outcome {
	if end.status == reports.Failed && c.clockStoodStill() {
		return outcome{status: reports.Error, reason: "the clock control did not move the target's clock, by its Date header"}
	}
	malformed := slices.IndexFunc(c.steps, func(s step) bool { return len(s.violations) > 0 })
	if malformed < 0 || end.status == reports.Failed || end.status == reports.Unsupported {
		return end
	}
	culprit := c.steps[malformed].Reply
	return outcome{
		status:   reports.Failed,
		reason:   "the reply is malformed: " + culprit.violations[0],
		expected: "a body that matches the schema " + culprit.schema().String(),
		actual:   culprit.violations[0],
		culprit:  culprit,
	}
}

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
