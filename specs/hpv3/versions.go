package hpv3

import (
	"net/http"
	"regexp"

	. "github.com/onsi/gomega"

	"github.com/keystone-conformance/keystone-conformance/specs/internal/check"
	"github.com/keystone-conformance/keystone-conformance/specs/internal/hp"
	"github.com/keystone-conformance/keystone-conformance/specs/internal/raw"
	"github.com/keystone-conformance/keystone-conformance/specs/schemas"
)

func describeVersions(s *check.Suite) {
	s.Describe("the list of versions", func() {
		rule := s.Must("hp-v3.versions.list",
			"GET / answers 200, in the format that was asked for, with a body that names a version.", versionsSection, check.Password)
		for _, format := range replyFormats {
			rule.It(format.String(), func(c *check.C) {
				reply := send(c, versionsRequest(format).As(logIn(c, accountLogin(c)).id)).expectSuccess()
				hp.ExpectWellFormed(reply.Reply)
				reply.Expect("the versions that the body names", versionsIn(reply.Node)).NotTo(BeEmpty())
			})
		}

		rule = s.Should("hp-v3.versions.names-v3",
			"Version 3 is among them.", versionsSection, check.Password)
		for _, format := range replyFormats {
			rule.It(format.String(), func(c *check.C) {
				reply := send(c, versionsRequest(format).As(logIn(c, accountLogin(c)).id)).expectSuccess()
				versions := versionsIn(reply.Node)
				c.Given("hp-v3.versions.list", func() { reply.Expect("the versions that the body names", versions).NotTo(BeEmpty()) })
				reply.Expect("the major versions that the body names", versions).To(ContainElement("3"))
			})
		}

		rule = s.Should("hp-v3.versions.anonymous",
			"GET / needs no token.", versionsSection)
		for _, format := range replyFormats {
			rule.It(format.String(), func(c *check.C) {
				send(c, versionsRequest(format)).expectSuccess()
			})
		}
	})
}

func versionsRequest(format check.Format) check.Request {
	return request(http.MethodGet, "/", schemas.HPV3Versions, format)
}

// version matches v3, v2.0 and 3.0, on their own or in a URL.
var version = regexp.MustCompile(`(?i)(?:^v?|/v)(\d)(?:\.\d+)*/?$`)

// versionsIn returns the major version in each key or value that names one. The body's form is undocumented.
func versionsIn(node raw.Node) []string {
	var found []string
	note := func(text string) {
		if match := version.FindStringSubmatch(text); match != nil {
			found = append(found, match[1])
		}
	}
	note(node.Text())
	for _, item := range node.Items() {
		found = append(found, versionsIn(item)...)
	}
	for _, member := range node.Members() {
		note(member.Name)
		found = append(found, versionsIn(member.Node)...)
	}
	return distinct(found)
}
