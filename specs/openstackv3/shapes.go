package openstackv3

import (
	"net/http"
	"slices"
	"strings"

	"github.com/keystone-conformance/keystone-conformance/specs/internal/check"
	"github.com/keystone-conformance/keystone-conformance/specs/schemas"
)

// describeShapes judges the bodies that all the other requirements met. Each case only fetches a sample.
func describeShapes(s *check.Suite) {
	s.Describe("the shape of replies", func() {
		s.Must("openstack-v3.shape.token", "A token's body has the documented fields, each of the documented type and form.",
			document.Section("1.1 Authenticate, examples 9 to 11")).
			JudgesBodies(schemas.V3Token).
			Specify(func(c *check.C) { accountToken(c) })

		s.Must("openstack-v3.shape.fault", "A refusal has an error object with a title, a message, and its status as the code.", authenticateSection).
			JudgesBodies(schemas.V3Fault).
			Specify(func(c *check.C) {
				c.Given(unknownUserRule, func() { sendLogin(c, passwordLogin(c, c.UnknownUser())).ExpectStatus(http.StatusUnauthorized) })
			})

		s.Must("openstack-v3.shape.version", "A version, alone or in the root's list, has an id, a status and links.", keystone22).
			JudgesBodies(schemas.V3Version, schemas.V3Versions).
			Specify(func(c *check.C) {
				c.Given(versionRule, func() {
					versionAt(c, "/")
					versionAt(c, "/v3")
				})
			})

		s.May(authRoutes, "openstack-v3.shape.available",
			"The /v3/auth routes list projects, domains and services, each with its required fields.", keystone22, check.AccountProject).
			JudgesBodies(schemas.V3Projects, schemas.V3Domains, schemas.V3Catalog).
			Specify(func(c *check.C) {
				for _, route := range availableRoutes {
					route.expectWorks(c)
				}
			})

		s.May(systemScope, "openstack-v3.shape.system", "/v3/auth/system answers with a list of system scopes.", keystone22, check.World).
			JudgesBodies(schemas.V3System).
			Specify(func(c *check.C) { systemRoute.expectAnswer(c, c.Send(systemRoute.request.As(adminToken(c)))) })

		s.Must("openstack-v3.shape.media-type",
			"A body has the Content-Type of JSON, and no encoding that the request ruled out.", authenticateSection).
			JudgesMediaTypes().
			Specify(func(c *check.C) { accountToken(c) })
	})
}

// isTolerated lets off an expiry without a zone where a credential's own expiry may have cut the token short. The
// world's credentials never expire.
func isTolerated(reply *check.Reply, violation string) bool {
	name := reply.Node.At("token.application_credential.name").Text()
	isNamed := func(credential credentialName) bool { return strings.HasPrefix(name, string(credential)) }
	return schemas.V3Token.Tolerates(reply.Body, violation) &&
		!slices.ContainsFunc([]credentialName{plainCredential, narrowCredential, ruledCredential}, isNamed)
}
