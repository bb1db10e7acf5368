package openstackv2

import (
	"net/http"
	"strings"

	. "github.com/onsi/gomega"

	"github.com/keystone-conformance/keystone-conformance/specs/internal/check"
	"github.com/keystone-conformance/keystone-conformance/specs/internal/raw"
	"github.com/keystone-conformance/keystone-conformance/specs/schemas"
)

func versionRequest(path string) check.Request {
	return newRequest(http.MethodGet, path, schemas.V2Version)
}

var extensionsRequest = newRequest(http.MethodGet, "/v2.0/extensions", schemas.V2Extensions)

var (
	versionDocument = &check.Feature{Name: "v2-version", Absent: func(c *check.C) string {
		return check.AbsentIfNoRoute(probe(c, versionRequest("/v2.0")))
	}}
	extensionList = &check.Feature{Name: "v2-extensions", Absent: func(c *check.C) string {
		return check.AbsentIfNoRoute(probe(c, extensionsRequest))
	}}
)

var versionPaths = []string{"/v2.0", "/v2.0/"}

func versionStatus(reply *check.Reply) string {
	return strings.ToLower(reply.At("version.status").Text())
}

func describeDiscovery(s *check.Suite) {
	s.Describe("version discovery", func() {
		rule := s.May(versionDocument, "openstack-v2.discovery.version",
			"/v2.0 describes a usable version v2.0, with a self link and JSON among its media types.", kilo)
		for _, path := range versionPaths {
			rule.It("GET "+path, func(c *check.C) {
				reply := c.Send(versionRequest(path)).ExpectStatus(http.StatusOK)

				reply.ExpectText("version.id").To(Equal("v2.0"))
				reply.Expect("version.status", versionStatus(reply)).To(BeElementOf("stable", "current", "supported", "deprecated", "beta", "alpha"))
				reply.Expect("the version's links", raw.Texts(reply.All("version.links"), "rel")).To(ContainElement("self"))
				reply.Expect("the version's media types", raw.Texts(reply.All("version.media-types"), "base")).
					To(ContainElement(string(check.JSON)))
			})
		}

		rule = s.Should("openstack-v2.discovery.self-link",
			"The version's self link has the scheme, host and prefix that the client used.", kilo).OfFeature(versionDocument)
		for _, path := range versionPaths {
			rule.It("GET "+path, func(c *check.C) {
				reply := fetch(c, versionRule, versionRequest(path))

				var links []string
				for _, link := range reply.All("version.links") {
					if link.At("rel").Text() == "self" {
						links = append(links, check.NormalURL(link.At("href").Text()))
					}
				}
				reply.Expect("the self link", links).To(ContainElement(check.NormalURL(c.URL() + "/v2.0")))
			})
		}

		s.Should("openstack-v2.discovery.status",
			"The version's status is not alpha, which clients pass over.", kilo).
			OfFeature(versionDocument).
			Specify(func(c *check.C) {
				reply := fetch(c, versionRule, versionRequest("/v2.0"))
				reply.Expect("version.status", versionStatus(reply)).NotTo(Equal("alpha"))
			})

		s.May(extensionList, "openstack-v2.discovery.extensions",
			"/v2.0/extensions lists the extensions to anyone.", kilo).
			Specify(func(c *check.C) {
				c.Send(extensionsRequest).ExpectStatus(http.StatusOK)
			})
	})
}
