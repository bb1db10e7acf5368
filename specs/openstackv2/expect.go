package openstackv2

import (
	"net/http"

	. "github.com/onsi/gomega"

	"github.com/keystone-conformance/keystone-conformance/reports"
	"github.com/keystone-conformance/keystone-conformance/specs/internal/check"
	v2 "github.com/keystone-conformance/keystone-conformance/specs/internal/v2"
)

// expectSuccess asserts the status, but goes on after another success if the judge reports that one.
func expectSuccess(reply *check.Reply, judge reports.RequirementID, statuses ...int) *check.Reply {
	if reply.Status >= http.StatusMultipleChoices {
		reply.ExpectStatus(statuses...)
	}
	reply.JudgedBy(judge, func() { reply.ExpectStatus(statuses...) })
	return reply
}

// expectIssued asserts that a login gave a token.
func expectIssued(reply *check.Reply) v2.Access {
	expectSuccess(reply.Assuming(passwordLoginWorks), passwordRule, http.StatusOK, http.StatusNonAuthoritativeInfo)
	return v2.ExpectIssued(reply, reply.Status)
}

// expectLoginAccepted is for a login that the requirement is about, where logIn is for one that it only needs.
func expectLoginAccepted(c *check.C, f v2.Formats, login v2.Login) v2.Access {
	reply := c.Send(loginRequest(c, f, login))
	if source := login.Credentials["id"]; source != "" {
		reply.Assuming(tokensWork(check.Token(source)))
	}
	return expectIssued(reply)
}

// expectLoginRefused asserts that one request is refused while another succeeds, so that a server that refuses all
// cannot pass. The success is sent last, since it resets the count of failures that leads to a lock-out.
func expectLoginRefused(c *check.C, working, refused check.Request, statuses ...int) *check.Reply {
	refusal := c.Send(refused)
	success := c.Send(working)
	if refusal.IsFault() {
		c.Given(passwordRule, func() { expectIssued(success) })
	}
	return v2.ExpectRefused(refusal, statuses...)
}

// expectAuthRefused is expectLoginRefused for a well-formed body, beside the account's login in the same formats.
func expectAuthRefused(c *check.C, f v2.Formats, auth v2.Login, statuses ...int) *check.Reply {
	return expectBodyRefused(c, f, auth.Body, statuses...)
}

// expectBodyRefused is expectAuthRefused for any body.
func expectBodyRefused(c *check.C, f v2.Formats, body func(check.Format) string, statuses ...int) *check.Reply {
	return expectLoginRefused(c, loginRequest(c, f, accountLogin(c)), loginRequestWithBody(c, f, body), statuses...)
}

func expectFaultName(reply *check.Reply, name string) {
	reply.Expect("the fault's name", reply.Fault().Name).To(Equal(name))
}
