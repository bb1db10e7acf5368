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
	call hp.PlainCall
}

// send makes a request. If the case then fails, and so does the plainest call of that kind, the case is blocked by
// the requirement on that call.
func send(c *check.C, request check.Request) answer { return answerTo(c, request, c.Send(request)) }

func answerTo(c *check.C, request check.Request, reply *check.Reply) answer {
	f := hp.FormatsOf(request, reply)
	calls := plainCallsLike(request, f)
	c.Assuming(func(c *check.C) {
		for _, call := range calls {
			call.ExpectWorks(c, f, expectEffect)
		}
	})
	return answer{Reply: reply, id: check.Token(reply.Header.Get(tokenHeader)), c: c, call: calls[len(calls)-1]}
}

// leaveTo makes an assertion that the running requirement need not be about.
func (t answer) leaveTo(basic reports.RequirementID, assert func()) {
	t.call.LeaveTo(basic, t.Reply, assert)
}

func (t answer) expectSuccess() answer {
	t.call.ExpectSuccess(loginRule, t.Reply)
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
