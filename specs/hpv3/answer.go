package hpv3

import (
	"time"

	. "github.com/onsi/gomega"

	"github.com/keystone-conformance/keystone-conformance/reports"
	"github.com/keystone-conformance/keystone-conformance/specs/internal/check"
	"github.com/keystone-conformance/keystone-conformance/specs/internal/hp"
)

// answer is a reply, with the token in it if it has one.
type answer struct {
	*check.Reply
	id check.Token
	c  *check.C
	// call is the plainest call of the request's kind.
	call plainCall
}

// send makes a request. If the case then fails, and so does the plainest call of that kind, the case is blocked by
// the requirement on that call.
func send(c *check.C, request check.Request) answer { return answerTo(c, request, c.Send(request)) }

func answerTo(c *check.C, request check.Request, reply *check.Reply) answer {
	f := hp.FormatsOf(request, reply)
	calls := plainCallsLike(request, f)
	c.Assuming(func(c *check.C) {
		for _, call := range calls {
			call.expectWorks(c, f)
		}
	})
	return answer{Reply: reply, id: check.Token(reply.Header.Get(tokenHeader)), c: c, call: calls[len(calls)-1]}
}

// leaveTo makes an assertion that is for the requirement on the call to report. Where other calls have the same fault,
// it is for the more basic requirement that is given.
func (t answer) leaveTo(basic reports.RequirementID, assert func()) {
	t.JudgedBy(basic, func() { t.JudgedBy(t.call.judge, assert) })
}

// expectSuccess goes on after any status that a client would take for a success.
func (t answer) expectSuccess() answer {
	exactly := func() { t.ExpectStatus(t.call.statuses...) }
	if !hp.IsSuccess(t.Reply) {
		exactly()
	}
	t.leaveTo(loginRule, exactly)
	return t
}

// expectIssued asserts that a login succeeded.
func (t answer) expectIssued() answer {
	t.expectSuccess().ExpectHeader(tokenHeader).NotTo(BeEmpty())
	return t
}

// expectRefused asserts one of the statuses, and that no token came with it.
func (t answer) expectRefused(statuses ...int) {
	t.ExpectStatus(statuses...).ExpectHeader(tokenHeader).To(BeEmpty())
}

const expiresPath = "token.expires_at"

func (t answer) expires() time.Time { return t.At(expiresPath).Time() }

// trustedExpiry blocks the case if the expiry is not the profile's, since the waits that follow are reckoned from it.
func (t answer) trustedExpiry() time.Time {
	t.c.Given(lifetimeRule, func() { t.ExpectTime(expiresPath).To(hp.BeFullLifetime(t.c, t.Reply)) })
	return t.expires()
}

func (t answer) methods() []string {
	var methods []string
	for _, method := range t.All("token.methods") {
		methods = append(methods, method.Text())
	}
	return methods
}
