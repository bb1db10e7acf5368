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
	return request(http.MethodGet, path, schemas.V2Version)
}

var extensionsRequest = request(http.MethodGet, "/v2.0/extensions", schemas.V2Extensions)

var (
	versionDocument = &check.Feature{Name: "v2-version", Absent: func(c *check.C) string {
		return check.AbsentIfNoRoute(probe(c, versionRequest("/v2.0")))
	}}
	extensionList = &check.Feature{Name: "v2-extensions", Absent: func(c *check.C) string {
		return check.AbsentIfNoRoute(probe(c, extensionsRequest))
	}}
)

var versionPaths = check.Table(check.Named("GET /v2.0", "/v2.0"), check.Named("GET /v2.0/", "/v2.0/"))

func discoveryRules(s *check.Suite) {
	check.Each(s.May(versionDocument, "openstack-v2.discovery.version",
		"/v2.0 describes a usable version v2.0, with a self link and JSON among its media types.", kilo),
		versionPaths, func(c *check.C, path check.Row[string]) {
			reply := c.Send(versionRequest(path.Value)).ExpectStatus(http.StatusOK)
			reply.ExpectText("version.id").To(Equal("v2.0"))
			reply.Expect("version.status", strings.ToLower(reply.At("version.status").Text())).
				To(BeElementOf("stable", "current", "supported", "deprecated", "beta"))
			reply.Expect("the version's links", raw.Texts(reply.All("version.links"), "rel")).To(ContainElement("self"))
			reply.Expect("the version's media types", raw.Texts(reply.All("version.media-types"), "base")).
				To(ContainElement(string(check.JSON)))
		})

	check.Each(s.Should("openstack-v2.discovery.self-link",
		"The version's self link has the scheme, host and prefix that the client used.", kilo).OfFeature(versionDocument),
		versionPaths, func(c *check.C, path check.Row[string]) {
			reply := c.Send(versionRequest(path.Value)).ExpectStatus(http.StatusOK)
			var links []string
			for _, link := range reply.All("version.links") {
				if link.At("rel").Text() == "self" {
					links = append(links, check.NormalURL(link.At("href").Text()))
				}
			}
			reply.Expect("the self link", links).To(ContainElement(check.NormalURL(c.URL() + "/v2.0")))
		})

	s.May(extensionList, "openstack-v2.discovery.extensions",
		"/v2.0/extensions lists the extensions to anyone, each with a name, an alias and a namespace.", kilo).
		Specify(func(c *check.C) {
			c.Send(extensionsRequest).ExpectStatus(http.StatusOK)
		})
}
