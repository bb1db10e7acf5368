package openstackv3

import (
	"net/http"

	. "github.com/onsi/gomega"

	"github.com/keystone-conformance/keystone-conformance/specs/internal/check"
)

const methodHintsPath = "error.identity.methods"

var methodHints = &check.Feature{Name: "method-hints", Absent: func(c *check.C) string {
	if !unknownMethodReply(c).At(methodHintsPath).Exists() {
		return "a refusal does not list the supported methods"
	}
	return ""
}}

func unknownMethodReply(c *check.C) *check.Reply {
	return c.SendCached(rawLoginRequest(`{"auth":{"identity":{"methods":["conformance"],"conformance":{}}}}`), check.KeepAny)
}

func describeLoginMethods(s *check.Suite) {
	s.Describe("the methods of a login", func() {
		rule := s.Must("openstack-v3.login.unknown-method",
			"A method that the server does not offer is refused with 401.", authenticateSection)
		rule.Specify(func(c *check.C) {
			accountToken(c)
			body := `{"auth":{"identity":{"methods":["conformance"],"conformance":{"id":"1"}}}}`
			expectRefused(c.Send(rawLoginRequest(body)), http.StatusUnauthorized)
		})

		rule = s.May(methodHints, "openstack-v3.login.supported-methods",
			"When a refusal lists the supported methods, the list has the one that works.", authenticateSection)
		rule.Specify(func(c *check.C) {
			method := accountLogin(c).Identity.Methods[0]
			refusal := unknownMethodReply(c)
			refusal.Expect(methodHintsPath, texts(refusal.All(methodHintsPath))).To(ContainElement(method))
		})

		rule = s.Must("openstack-v3.login.no-method",
			"A login that lists no method is refused, with 400 or 401, although it holds good credentials.", keystone22)
		rule.Specify(func(c *check.C) {
			login := accountLogin(c)
			login.Identity.Methods = []string{}
			expectLoginRefused(c, accountLogin(c), login, http.StatusBadRequest, http.StatusUnauthorized)
		})

		rule = s.Must("openstack-v3.login.every-method-counts",
			"A login with two methods is refused unless both succeed for the same user.", keystone22, check.World)
		rule.It("one is wrong", func(c *check.C) {
			login := unscopedLogin(c).AndToken(unknownToken())
			expectLoginRefused(c, accountLogin(c), login, http.StatusUnauthorized, http.StatusNotFound)
		})
		rule.It("two users", func(c *check.C) {
			login := unscopedLogin(c).AndToken(cachedToken(c, passwordLogin(c, c.User(check.Stranger))).id)
			expectLoginRefused(c, accountLogin(c), login, http.StatusUnauthorized)
		})
	})
}
