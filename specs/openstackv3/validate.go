package openstackv3

import (
	"net/http"
	"time"

	. "github.com/onsi/gomega"

	"github.com/keystone-conformance/keystone-conformance/specs/internal/check"
)

func describeValidation(s *check.Suite) {
	s.Describe("validating a token that is valid", func() {
		rule := s.Must("openstack-v3.validate.same-body", "GET answers 200 with the body that the login returned.", validateSection)
		rule.Specify(func(c *check.C) {
			t := accountToken(c)
			// A server that writes new times into the body shows it only once the clock has moved.
			c.Pause(t.Date.Add(2 * time.Second))
			expectSameToken(validate.expectSuccess(c, validatorToken(c), t.id), t)
		})

		rule = s.Must("openstack-v3.validate.keeps-scope",
			"Validation shows the subject's own scope, roles and catalog, whatever the caller's are.", validateSection, check.World)
		for _, scope := range scopes {
			rule.It(scope.name, func(c *check.C) {
				expectValidatesAsIssued(c, cachedToken(c, scope.login(c)))
			})
		}

		rule = s.Must("openstack-v3.validate.subject-header", "GET returns the subject token in X-Subject-Token.", validateSection)
		rule.Specify(func(c *check.C) {
			subject := tokenOtherThanValidators(c).id
			expectValid(c, subject).ExpectHeader(subjectHeader).To(Equal(string(subject)))
		})

		rule = s.Must("openstack-v3.validate.head", "HEAD answers 200 or 204 for a valid token, which stays valid.", checkSection)
		rule.Specify(func(c *check.C) {
			subject := accountToken(c).id
			head.expectSuccess(c, validatorToken(c), subject)
			expectValid(c, subject)
		})

		rule = s.Should("openstack-v3.validate.head-like-get",
			"HEAD answers as GET does: 200, with the subject token in X-Subject-Token.", keystone22)
		rule.Specify(func(c *check.C) {
			subject := tokenOtherThanValidators(c).id
			reply := head.send(c, validatorToken(c), subject).ExpectStatus(http.StatusOK)
			reply.ExpectHeader(subjectHeader).To(Equal(string(subject)))
		})

		rule = s.Should("openstack-v3.validate.head-no-body",
			"Nothing follows the headers of a reply to HEAD, since a client would take it for the start of the next reply.", checkSection)
		rule.It("valid token", func(c *check.C) { expectNoBody(head.expectDone(sendRawHead(c, accountToken(c).id))) })
		rule.It("unknown token", func(c *check.C) {
			expectWorks(c, head)
			expectNoBody(sendRawHead(c, unknownToken()))
		})

		rule = s.Must("openstack-v3.validate.json-by-default", "A validation that accepts any format is answered in JSON.", keystone22)
		for _, choice := range check.AcceptChoices {
			rule.It(choice.Name, func(c *check.C) {
				t := accountToken(c)
				reply := validate.expectDone(c.Send(choice.Apply(validate.request(validatorToken(c), t.id))))
				expectJSON(reply)
				expectSameToken(reply, t)
			})
		}
	})

	s.Describe("a subject token that is missing or not valid", func() {
		rule := s.Must("openstack-v3.validate.dead-subject", "A subject token that is not valid is answered with 404.", tokenSections)
		for _, op := range operations {
			for _, invalid := range invalidTokens {
				rule.It(op.name+", "+invalid.name, func(c *check.C) {
					expectWorks(c, op)
					expectSubjectNotFound(c, op, invalid.token(c))
				})
			}
		}

		rule = s.Must("openstack-v3.validate.subject-required",
			"Without X-Subject-Token the answer is 400 or 404, or 403 to an ordinary caller. The caller's token is not taken for the subject.",
			tokenSections)
		for _, op := range operations {
			rule.It(op.name, func(c *check.C) {
				expectWorks(c, op)
				// A server that gets this wrong applies the operation to the caller's token.
				caller := subjectToken(c, op, validatorLogin(c))
				refusals := []int{http.StatusBadRequest, http.StatusNotFound}
				if !c.Has(check.World) {
					// Keystone's policy refuses an ordinary caller before it misses the header.
					refusals = append(refusals, http.StatusForbidden)
				}
				c.Send(op.request(caller, "").Without(subjectHeader)).ExpectStatus(refusals...)
				expectNoEffect(c, op, caller)
			})
		}
	})
}

func sendRawHead(c *check.C, subject check.Token) *check.Reply {
	request := head.request(validatorToken(c), subject)
	request.RawHead = true
	return c.Send(request)
}

func expectNoBody(reply *check.Reply) {
	reply.Expect("the number of bytes after the headers", len(reply.Body)).To(Equal(0))
}
