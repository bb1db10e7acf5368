package hpv2

import (
	"strings"
	"time"

	. "github.com/onsi/gomega"

	"github.com/keystone-conformance/keystone-conformance/reports"
	"github.com/keystone-conformance/keystone-conformance/specs/internal/check"
	"github.com/keystone-conformance/keystone-conformance/specs/internal/hp"
	"github.com/keystone-conformance/keystone-conformance/specs/internal/raw"
	v2 "github.com/keystone-conformance/keystone-conformance/specs/internal/v2"
)

// answer is a reply, with the token in it if it has one.
type answer struct {
	v2.Access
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
		for _, call := range append([]hp.PlainCall{passwordCall(f)}, calls...) {
			call.ExpectWorks(c, f, expectEffect)
		}
	})
	return answer{Access: v2.Access{Reply: reply, ID: tokenIn(request, reply)}, call: calls[0]}
}

// tokenIn reads the token where a client would.
func tokenIn(request check.Request, reply *check.Reply) check.Token {
	if isSwiftLogin(request) {
		return check.Token(reply.Header.Get("X-Auth-Token"))
	}
	return check.Token(reply.Node.At(v2.IDPath).Text())
}

// leaveTo makes an assertion that the running requirement need not be about.
func (a answer) leaveTo(basic reports.RequirementID, assert func()) {
	a.call.LeaveTo(basic, a.Reply, assert)
}

func (a answer) expectSuccess() answer {
	a.call.ExpectSuccess(passwordRule, a.Reply)
	return a
}

// expectIssued asserts a success with a token.
func (a answer) expectIssued() answer {
	a.expectSuccess()
	switch a.call.Judge {
	case validationRule: // whose caller has the token already
	case swiftRule:
		a.ExpectHeader("X-Auth-Token").NotTo(BeEmpty())
	default:
		a.ExpectText(v2.IDPath).NotTo(BeEmpty())
	}
	return a
}

// expectRefused asserts one of the statuses, and that no token came with it.
func (a answer) expectRefused(statuses ...int) answer {
	v2.ExpectRefused(a.Reply, statuses...)
	return a
}

// expectUser asserts whose token it is.
func (a answer) expectUser(user check.User) answer {
	want := hp.Named{ID: user.ID, Name: user.Name}
	if want.IsAnotherAt(a.Reply, v2.UserPath) {
		want.ExpectAt(a.Reply, v2.UserPath)
	}
	a.leaveTo(passwordRule, func() { want.ExpectAt(a.Reply, v2.UserPath) })
	return a
}

// expectTenant asserts the token's scope. For v2.NoTenant the tenant may be empty or absent.
func (a answer) expectTenant(tenant check.Project) answer {
	want := hp.Named{ID: tenant.ID, Name: tenant.Name}
	if want.IsAnotherAt(a.Reply, v2.TenantPath) || tenant.ID != "" && a.looksUnscoped() {
		want.ExpectAt(a.Reply, v2.TenantPath)
	}
	a.leaveTo(tenantRule, func() { want.ExpectAt(a.Reply, v2.TenantPath) })
	return a
}

// looksUnscoped reports whether the reply describes a user, and neither the token nor a role names a tenant.
func (a answer) looksUnscoped() bool {
	return a.Node.At(v2.UserPath).Exists() && len(a.Node.At(v2.TenantPath).Keeping("id", "name").Members()) == 0 &&
		strings.Join(raw.Texts(a.Roles(), "tenantId"), "") == ""
}

// expectSameToken asserts that the id, expiry, tenant and user are those of an earlier reply.
func (a answer) expectSameToken(earlier answer) answer {
	a.JudgedBy(validationRule, func() {
		a.ExpectText(v2.IDPath).To(Equal(string(earlier.ID)))
		a.ExpectExpires().To(check.BeSameInstant(earlier.Expires()))
		for _, path := range []string{v2.TenantPath + ".id", v2.TenantPath + ".name", v2.UserPath + ".id", v2.UserPath + ".name"} {
			a.ExpectText(path).To(Equal(earlier.At(path).Text()))
		}
	})
	return a
}

// expectFullLifetime asserts that the token expires one lifetime after the reply.
func (a answer) expectFullLifetime(c *check.C) {
	a.leaveTo(lifetimeRule, func() { a.ExpectExpires().To(hp.BeFullLifetime(c, a.Reply)) })
}

// trustedExpiry blocks the case if the expiry is not the profile's, since the waits that follow are reckoned in lifetimes.
func (a answer) trustedExpiry(c *check.C) time.Time {
	isFull := func() { a.ExpectExpires().To(hp.BeFullLifetime(c, a.Reply)) }
	if c.FailsInRun(lifetimeRule) {
		c.Given(lifetimeRule, isFull)
	}
	c.Given(a.call.Judge, isFull)
	return a.Expires()
}

// surelyExpired returns a time by which the token, which a login has just renewed, is dead.
func (a answer) surelyExpired(c *check.C) time.Time {
	return hp.SurelyExpired(c, a.Reply, a.Expires(), func() { a.trustedExpiry(c) })
}

// before skips the case unless the reply came before the deadline.
func (a answer) before(c *check.C, deadline time.Time) answer {
	hp.SkipIfLate(c, a.Reply, deadline)
	return a
}
