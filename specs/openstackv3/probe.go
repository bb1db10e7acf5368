package openstackv3

import (
	"github.com/keystone-conformance/keystone-conformance/specs/internal/check"
	v3 "github.com/keystone-conformance/keystone-conformance/specs/internal/v3"
)

// probe is a request, with what to make of its reply.
type probe struct {
	request check.Request
	judge   func(*check.Reply)
}

// try sends requests that do not depend on each other, and judges the replies in order.
func try(c *check.C, probes []probe) {
	requests := make([]check.Request, len(probes))
	for i, p := range probes {
		requests[i] = p.request
	}
	for i, reply := range c.SendAll(requests...) {
		probes[i].judge(reply)
	}
}

// inTurn makes one assertion of several.
func inTurn(asserts ...func()) func() {
	return func() {
		for _, assert := range asserts {
			assert()
		}
	}
}

func refusedWith(what string, statuses ...int) func(*check.Reply) {
	return func(reply *check.Reply) { reply.ExpectStatusOf(what, statuses...) }
}

// loginRefused is the probe of a login that must give no token.
func loginRefused(login v3.Login, statuses ...int) probe {
	return probe{loginRequest(login), func(reply *check.Reply) { expectRefused(assumingPlainLoginsWork(reply, login), statuses...) }}
}

// expectLoginsRefused asserts that none of the logins gives a token.
func expectLoginsRefused(c *check.C, statuses []int, logins ...v3.Login) {
	var probes []probe
	for _, login := range logins {
		probes = append(probes, loginRefused(login, statuses...))
	}
	try(c, probes)
}
