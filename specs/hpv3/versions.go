package hpv3

import (
	"net/http"

	"github.com/keystone-conformance/keystone-conformance/specs/internal/check"
	"github.com/keystone-conformance/keystone-conformance/specs/schemas"
)

func describeVersions(s *check.Suite) {
	s.Describe("the list of versions", func() {
		rule := s.Must("hp-v3.versions.list",
			"GET / answers 200, with a body in the format that was asked for.", versionsSection, check.Password)
		for _, format := range replyFormats {
			rule.It(format.String(), func(c *check.C) {
				c.Send(versionsRequest(format).As(logIn(c, accountLogin(c)).id)).ExpectStatus(http.StatusOK)
			})
		}

		rule = s.Should("hp-v3.versions.anonymous",
			"GET / needs no token.", versionsSection)
		for _, format := range replyFormats {
			rule.It(format.String(), func(c *check.C) {
				c.Send(versionsRequest(format)).ExpectStatus(http.StatusOK)
			})
		}
	})
}

func versionsRequest(format check.Format) check.Request {
	return request(http.MethodGet, "/", schemas.HPV3Versions, format)
}
