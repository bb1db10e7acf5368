package hp

import (
	"fmt"

	"github.com/keystone-conformance/keystone-conformance/reports"
	"github.com/keystone-conformance/keystone-conformance/specs/internal/check"
	v2 "github.com/keystone-conformance/keystone-conformance/specs/internal/v2"
)

// PlainCall is an operation at its plainest, as the account would use it. Where it fails, so would every check that uses
// the operation, so those are blocked by the requirement that judges it.
type PlainCall struct {
	Judge reports.RequirementID
	// Variant tells the calls of one requirement apart.
	Variant  string
	Statuses []int
	Request  func(*check.C) check.Request
}

// ExpectWorks asserts that the call succeeds and has its effect. Once it has, it is not tried again.
func (p PlainCall) ExpectWorks(c *check.C, f v2.Formats, expectEffect func(*check.C, check.Request, *check.Reply)) {
	check.Once(c, fmt.Sprintln("works:", p.Judge, p.Variant, f), func() bool {
		c.Given(p.Judge, func() {
			request := p.Request(c)
			reply := c.Send(request)
			if !IsSuccess(reply) {
				reply.ExpectStatus(p.Statuses...)
			}
			expectEffect(c, request, reply)
		})
		return true
	})
}

// LeaveTo makes an assertion on the reply to a call of this kind, which is for the call's requirement to report. Where
// other calls have the same fault, it is for the more basic requirement that is given.
func (p PlainCall) LeaveTo(basic reports.RequirementID, reply *check.Reply, assert func()) {
	reply.JudgedBy(basic, func() { reply.JudgedBy(p.Judge, assert) })
}

// ExpectSuccess asserts the status of a call of this kind, and goes on after any that a client would take for a success.
func (p PlainCall) ExpectSuccess(basic reports.RequirementID, reply *check.Reply) {
	exactly := func() { reply.ExpectStatus(p.Statuses...) }
	if !IsSuccess(reply) {
		exactly()
	}
	p.LeaveTo(basic, reply, exactly)
}
