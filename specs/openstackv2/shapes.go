package openstackv2

import (
	"github.com/keystone-conformance/keystone-conformance/specs/internal/check"
	v2 "github.com/keystone-conformance/keystone-conformance/specs/internal/v2"
	"github.com/keystone-conformance/keystone-conformance/specs/schemas"
)

// describeShapes judges the bodies that all the other requirements met. Each case only fetches a sample.
func describeShapes(s *check.Suite) {
	s.Describe("the shape of replies", func() {
		s.Must("openstack-v2.shape.access",
			"A token comes in an access body of the documented shape.", replyExamples, check.Password).
			JudgesBodies(schemas.V2Access).
			Specify(func(c *check.C) {
				login := accountLogin(c)
				if c.Has(check.AccountProject) {
					login = scopedLogin(c)
				}
				for _, f := range offeredFormats(c) {
					logInWith(c, f, login)
				}
			})

		s.May(versionDocument, "openstack-v2.shape.version",
			"The version has an id, a status and links.", kilo).
			JudgesBodies(schemas.V2Version).
			Specify(func(c *check.C) { fetch(c, versionRule, versionRequest("/v2.0")) })

		s.May(extensionList, "openstack-v2.shape.extensions",
			"Each extension has a name, an alias and a namespace.", kilo).
			JudgesBodies(schemas.V2Extensions).
			Specify(func(c *check.C) { fetch(c, extensionsRule, extensionsRequest) })

		s.May(tenantList, "openstack-v2.shape.tenants",
			"Each tenant in a list has an id and a name, and says whether it is enabled.", kilo, check.Password).
			JudgesBodies(schemas.V2Tenants).
			Specify(func(c *check.C) { fetch(c, tenantListRule, tenantsRequest.As(unscopedToken(c))) })

		s.May(tokenEndpoints, "openstack-v2.shape.endpoints",
			"Each endpoint in a list has a type and a public URL.", kilo, check.World).
			JudgesBodies(schemas.V2Endpoints).
			Specify(func(c *check.C) { expectWorks(c, listEndpoints) })

		s.Must("openstack-v2.shape.fault",
			"A refusal has a fault body with a message, and with its status as the code.", errorCodes, check.Password).
			JudgesBodies(schemas.V2Fault).
			Specify(func(c *check.C) {
				for _, f := range offeredFormats(c) {
					c.Send(loginRequest(c, f, v2.AsUser(c.UnknownUser())))
				}
			})

		s.Must("openstack-v2.shape.media-type",
			"A body has the Content-Type that was asked for, and no encoding that was ruled out.", replyExamples, check.Password).
			JudgesMediaTypes().
			Specify(func(c *check.C) {
				for _, f := range offeredFormats(c) {
					c.Send(loginRequest(c, f, accountLogin(c)))
				}
			})
	})
}

func offeredFormats(c *check.C) []v2.Formats {
	if c.Offers(xmlFormat) {
		return v2.BothFormats
	}
	return []v2.Formats{v2.JSON}
}
