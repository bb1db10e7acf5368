package hpv3

import (
	"net/http"

	"github.com/keystone-conformance/keystone-conformance/specs/internal/check"
	"github.com/keystone-conformance/keystone-conformance/specs/schemas"
)

func versionRules(s *check.Suite) {
	check.Each(s.Must("hp-v3.versions.list",
		"GET / answers 200, with a body in the format that was asked for.", versionsSection, check.Password),
		replyFormats, func(c *check.C, format check.Format) {
			c.Send(versions(format).As(logIn(c, asAccount(c)).id)).ExpectStatus(http.StatusOK)
		})

	check.Each(s.Should("hp-v3.versions.anonymous",
		"GET / needs no token.", versionsSection),
		replyFormats, func(c *check.C, format check.Format) {
			c.Send(versions(format)).ExpectStatus(http.StatusOK)
		})
}

func versions(format check.Format) check.Request {
	return request(http.MethodGet, "/", schemas.HPV3Versions, format)
}
