package hpv3

import (
	"github.com/keystone-conformance/keystone-conformance/specs/internal/check"
	v2 "github.com/keystone-conformance/keystone-conformance/specs/internal/v2"
	"github.com/keystone-conformance/keystone-conformance/specs/schemas"
)

// describeShapes comes last. Its requirements hear of every reply in the run, and their cases only fetch a sample.
func describeShapes(s *check.Suite) {
	s.Describe("the shape of a reply", func() {
		s.Must("hp-v3.shape.token",
			"Every body that describes a token matches the schema, in JSON and in XML.", authenticateSection, check.Password).
			JudgesBodies(schemas.HPV3Token, schemas.HPV2Access).Specify(fetchTokens)

		s.Must("hp-v3.shape.projects",
			"Every JSON body with projects matches the schema, and every XML one is well-formed.", projectsSection, check.Password).
			JudgesBodies(schemas.HPV3Projects, schemas.HPV3Project).Specify(func(c *check.C) {
			for _, format := range replyFormats {
				send(c, accountListRequest(c, format)).expectSuccess()
			}
		})

		s.Must("hp-v3.shape.versions",
			"The list of versions is well-formed.", versionsSection, check.Password).
			JudgesBodies(schemas.HPV3Versions).Specify(func(c *check.C) {
			for _, format := range replyFormats {
				send(c, versionsRequest(format).As(logIn(c, accountLogin(c)).id)).expectSuccess()
			}
		})

		s.Must("hp-v3.shape.fault",
			"Every refusal has a named fault for its body, with the status as its code.", projectsSection).
			JudgesBodies(schemas.HPFault).Specify(func(c *check.C) {
			for _, format := range replyFormats {
				c.Send(listRequest(format, unknownToken(c)))
			}
		})

		s.Must("hp-v3.shape.media-type",
			"Every body has the Content-Type that was asked for, and no Content-Encoding.", document.Section("3.1 Service API Operations"), check.Password).
			JudgesMediaTypes().Specify(fetchTokens)
	})
}

func fetchTokens(c *check.C) {
	for _, f := range v2.BothFormats {
		send(c, loginRequest(f, accountLogin(c))).expectSuccess()
	}
}
