package openstackv3

import (
	"net/http"
	"regexp"
	"slices"
	"strings"

	. "github.com/onsi/gomega"

	"github.com/keystone-conformance/keystone-conformance/specs/internal/check"
	"github.com/keystone-conformance/keystone-conformance/specs/internal/raw"
	"github.com/keystone-conformance/keystone-conformance/specs/schemas"
)

var versionID = regexp.MustCompile(`^v3(\.\d+)?$`)

// versionPaths are those that describe v3.
var versionPaths = []string{"/", "/v3", "/v3/"}

func describeDiscovery(s *check.Suite) {
	s.Describe("discovering the version", func() {
		rule := s.Should("openstack-v3.discovery.status", "The root answers 300, and /v3 answers 200.", keystone22)
		rule.It("/", func(c *check.C) {
			c.Send(newRequest(http.MethodGet, "/", 0)).ExpectStatus(http.StatusMultipleChoices)
		})
		rule.It("/v3", func(c *check.C) {
			c.Send(newRequest(http.MethodGet, "/v3", 0)).ExpectStatus(http.StatusOK)
		})

		rule = s.Must("openstack-v3.discovery.version",
			"The root and /v3 describe a usable version v3.N, with a self link and JSON among its media types.", keystone22)
		for _, path := range versionPaths {
			rule.It("GET "+path, func(c *check.C) {
				reply, version := versionAt(c, path)
				reply.Expect("the version's id", version.At("id").Text()).To(MatchRegexp(versionID.String()))
				reply.Expect("the version's status", strings.ToLower(version.At("status").Text())).
					To(BeElementOf("stable", "current", "supported", "deprecated"))
				reply.Expect("the version's links", raw.Texts(version.All("links"), "rel")).To(ContainElement("self"))
				reply.Expect("the version's media types", mediaTypes(version)).To(ContainElement(string(check.JSON)))
			})
		}

		rule = s.Must("openstack-v3.discovery.json-by-default", "A request for /v3 that accepts any format is answered in JSON.", keystone22)
		for _, choice := range check.AcceptChoices {
			rule.It(choice.Name, func(c *check.C) {
				reply := c.Send(choice.Apply(newRequest(http.MethodGet, "/v3", schemas.V3Version)))
				c.Assuming(func(c *check.C) {
					c.Given(versionRule, func() {
						usual, _ := versionAt(c, "/v3")
						usual.ExpectText("version.id").NotTo(BeEmpty())
					})
				})
				expectJSON(expectSuccess(reply, versionRule, http.StatusOK))
				reply.ExpectText("version.id").NotTo(BeEmpty())
			})
		}

		rule = s.Should("openstack-v3.discovery.self-link",
			"The version's self link has the scheme, host and prefix that the client used.", keystone22)
		for _, path := range versionPaths {
			rule.It("GET "+path, func(c *check.C) {
				var reply *check.Reply
				var version raw.Node
				c.Given(versionRule, func() { reply, version = versionAt(c, path) })
				var links []string
				for _, link := range version.All("links") {
					if link.At("rel").Text() == "self" {
						links = append(links, check.NormalURL(link.At("href").Text()))
					}
				}
				reply.Expect("the self link", links).To(ContainElement(check.NormalURL(c.URL() + "/v3")))
			})
		}
	})
}

// versionAt returns the description of v3 that a path gives. The root lists it among other versions.
func versionAt(c *check.C, path string) (*check.Reply, raw.Node) {
	if path != "/" {
		reply := c.Send(newRequest(http.MethodGet, path, schemas.V3Version)).ExpectStatus(http.StatusOK)
		return reply, reply.At("version")
	}
	reply := c.Send(newRequest(http.MethodGet, path, schemas.V3Versions)).ExpectStatus(http.StatusMultipleChoices, http.StatusOK)
	versions := reply.All("versions.values")
	if len(versions) == 0 {
		versions = reply.All("versions")
	}
	ids := raw.Texts(versions, "id")
	reply.Expect("the versions", ids).To(check.Be("a list with v3.N", ContainElement(MatchRegexp(versionID.String()))))
	return reply, versions[slices.IndexFunc(ids, versionID.MatchString)]
}

func mediaTypes(version raw.Node) []string {
	return append(raw.Texts(version.All("media-types"), "base"), raw.Texts(version.All("media-types.values"), "base")...)
}
