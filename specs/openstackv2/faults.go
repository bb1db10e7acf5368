package openstackv2

import (
	"net/http"

	. "github.com/onsi/gomega"

	"github.com/keystone-conformance/keystone-conformance/specs/internal/check"
	v2 "github.com/keystone-conformance/keystone-conformance/specs/internal/v2"
)

// describeFaults asks for the document's own answers, where Kilo gave others or called every fault "error".
func describeFaults(s *check.Suite) {
	s.Describe("the names of faults", func() {
		rule := s.Should("openstack-v2.fault.bad-request",
			"A malformed login is answered with badRequest or identityFault.", errorCodes, check.Password)
		for _, f := range v2.AllFormats {
			rule.It(f.String(), func(c *check.C) {
				reply := expectAuthRefused(c, f, v2.Login{}, http.StatusBadRequest)
				reply.Expect("the fault's name", reply.Fault().Name).To(BeElementOf("badRequest", "identityFault"))
			})
		}

		rule = s.Should("openstack-v2.fault.unauthorized",
			"Wrong credentials are answered with unauthorized.", errorCodes, check.Password)
		for _, f := range v2.AllFormats {
			rule.It(f.String(), func(c *check.C) {
				reply := expectAuthRefused(c, f, v2.AsUser(c.UnknownUser()), http.StatusUnauthorized)
				expectFaultName(reply, "unauthorized")
			})
		}

		rule = s.Should("openstack-v2.fault.user-disabled",
			"A disabled user is answered with 403 and userDisabled.", errorCodes, check.World)
		for _, f := range v2.AllFormats {
			rule.It(f.String(), func(c *check.C) {
				reply := expectAuthRefused(c, f, v2.AsUser(c.User(check.DisabledUser)), http.StatusForbidden)
				expectFaultName(reply, "userDisabled")
			})
		}

		rule = s.Should("openstack-v2.fault.item-not-found",
			"A path that the API does not have is answered with 404 and itemNotFound.", errorCodes, check.Password)
		for _, f := range v2.BothFormats {
			rule.It(f.String(), func(c *check.C) {
				unknownPath := loginRequest(c, f, v2.AsUser(c.UnknownUser()))
				unknownPath.Path = "/v2.0/conformance-unknown"
				logInWith(c, f, accountLogin(c))
				expectNamedFault(c.Send, unknownPath, http.StatusNotFound, "itemNotFound")
			})
		}

		rule = s.Should("openstack-v2.fault.bad-method",
			"A login by another HTTP method is answered with 405 and badMethod.", errorCodes, check.Password)
		for _, f := range v2.BothFormats {
			rule.It(f.String(), func(c *check.C) {
				logInWith(c, f, accountLogin(c))
				expectNamedFault(c.Send, withMethod(http.MethodPut, loginRequest(c, f, accountLogin(c))), http.StatusMethodNotAllowed, "badMethod")
			})
		}

		rule = s.Should("openstack-v2.fault.over-limit",
			"An oversized body is answered with overLimit.", errorCodes, check.Password)
		for _, f := range v2.BothFormats {
			rule.It(f.String(), func(c *check.C) {
				logInWith(c, f, accountLogin(c))
				expectNamedFault(c.SendOversized, loginRequest(c, f, v2.AsUser(c.UnknownUser())), http.StatusRequestEntityTooLarge, "overLimit")
			})
		}
	})
}

// expectNamedFault is for a refusal that often comes from a web server in front. Its body is held to the schema only
// once it has the fault's name, so that a page of plain text is one warning.
func expectNamedFault(send func(check.Request) *check.Reply, request check.Request, status int, name string) {
	expectFaultName(v2.ExpectRefused(send(request.AnyFault()), status), name)
	send(request)
}
