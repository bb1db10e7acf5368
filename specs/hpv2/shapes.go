package hpv2

import (
	"github.com/keystone-conformance/keystone-conformance/specs/internal/check"
	v2 "github.com/keystone-conformance/keystone-conformance/specs/internal/v2"
	"github.com/keystone-conformance/keystone-conformance/specs/schemas"
)

// describeShapes comes last. Its requirements hear of every reply in the run, and their cases only fetch a sample.
func describeShapes(s *check.Suite) {
	s.Describe("the shape of a reply", func() {
		s.Must("hp-v2.shape.access",
			"Every body that describes a token matches the schema, in JSON and in XML.", authenticateExamples, check.Password).
			JudgesBodies(schemas.HPV2Access, schemas.HPV2Refresh).Specify(fetchTokens)

		s.Must("hp-v2.shape.fault",
			"Every refusal has a named fault for its body, with the status as its code.", everySection).
			JudgesBodies(schemas.HPFault).Specify(func(c *check.C) {
			for _, f := range v2.BothFormats {
				c.Send(validateIn(f).request(v2.UnknownToken()))
			}
		})

		s.Must("hp-v2.shape.media-type",
			"Every body has the Content-Type that was asked for, and no Content-Encoding.", everySection, check.Password).
			JudgesMediaTypes().Specify(fetchTokens)
	})
}

func fetchTokens(c *check.C) {
	for _, f := range v2.BothFormats {
		expectSuccess(c, loginRequest(f, accountLogin(c)))
	}
}
