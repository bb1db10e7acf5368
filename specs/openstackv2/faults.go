package openstackv2

import (
	"net/http"

	. "github.com/onsi/gomega"

	"github.com/keystone-conformance/keystone-conformance/specs/internal/check"
	v2 "github.com/keystone-conformance/keystone-conformance/specs/internal/v2"
)

// faultRules ask for the document's own answers, where Kilo gave others or called every fault "error".
func faultRules(s *check.Suite) {
	check.Each(s.Should("openstack-v2.fault.bad-request",
		"A malformed login is answered with badRequest or identityFault.", errorCodes, check.Password),
		v2.AllFormats, func(c *check.C, f v2.Formats) {
			reply := refuseLogin(c, f, v2.Login{}, http.StatusBadRequest)
			reply.Expect("the fault's name", reply.Fault().Name).To(BeElementOf("badRequest", "identityFault"))
		})

	check.Each(s.Should("openstack-v2.fault.unauthorized",
		"Wrong credentials are answered with unauthorized.", errorCodes, check.Password),
		v2.AllFormats, func(c *check.C, f v2.Formats) {
			expectFault(refuseLogin(c, f, v2.AsUser(c.UnknownUser()), http.StatusUnauthorized), "unauthorized")
		})

	check.Each(s.Should("openstack-v2.fault.user-disabled",
		"A disabled user is answered with 403 and userDisabled.", errorCodes, check.World),
		v2.AllFormats, func(c *check.C, f v2.Formats) {
			expectFault(refuseLogin(c, f, v2.AsUser(c.User(check.DisabledUser)), http.StatusForbidden), "userDisabled")
		})

	check.Each(s.Should("openstack-v2.fault.item-not-found",
		"A path that the API does not have is answered with 404 and itemNotFound.", errorCodes, check.Password),
		v2.BothFormats, func(c *check.C, f v2.Formats) {
			astray := post(c, f, v2.AsUser(c.UnknownUser()))
			astray.Path = "/v2.0/conformance-unknown"
			expectFault(refuse(c, f, astray, http.StatusNotFound), "itemNotFound")
		})

	check.Each(s.Should("openstack-v2.fault.bad-method",
		"A login by another HTTP method is answered with 405 and badMethod.", errorCodes, check.Password),
		v2.BothFormats, func(c *check.C, f v2.Formats) {
			wrong := byMethod(http.MethodPut, post(c, f, asAccount(c)))
			expectFault(refuse(c, f, wrong, http.StatusMethodNotAllowed), "badMethod")
		})

	check.Each(s.Should("openstack-v2.fault.over-limit",
		"An oversized body is answered with overLimit.", errorCodes, check.Password),
		v2.BothFormats, func(c *check.C, f v2.Formats) {
			logInWith(c, f, asAccount(c))
			oversized := c.SendOversized(post(c, f, v2.AsUser(c.UnknownUser())))
			expectFault(v2.ExpectRefused(oversized, http.StatusRequestEntityTooLarge), "overLimit")
		})
}
