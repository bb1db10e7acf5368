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

// versionDocument fetches a description of v3.
type versionDocument = check.Row[func(*check.C) (*check.Reply, raw.Node)]

var versionDocuments = check.Table(
	check.Named("GET /", listedVersion),
	check.Named("GET /v3", ownVersion("/v3")),
	check.Named("GET /v3/", ownVersion("/v3/")),
)

func discoveryRules(s *check.Suite) {
	check.Each(s.Should("openstack-v3.discovery.status",
		"The root answers 300, and /v3 answers 200.", keystone22),
		check.Table(check.Named("/", http.StatusMultipleChoices), check.Named("/v3", http.StatusOK)),
		func(c *check.C, path check.Row[int]) {
			c.Send(request(http.MethodGet, path.Name, 0)).ExpectStatus(path.Value)
		})

	check.Each(s.Must("openstack-v3.discovery.version",
		"The root and /v3 describe a usable version v3.N, with a self link and JSON among its media types.", keystone22),
		versionDocuments, func(c *check.C, fetch versionDocument) {
			reply, version := fetch.Value(c)
			reply.Expect("the version's id", version.At("id").Text()).To(MatchRegexp(versionID.String()))
			reply.Expect("the version's status", strings.ToLower(version.At("status").Text())).
				To(BeElementOf("stable", "current", "supported", "deprecated"))
			reply.Expect("the version's links", raw.Texts(version.All("links"), "rel")).To(ContainElement("self"))
			reply.Expect("the version's media types", mediaTypes(version)).To(ContainElement(string(check.JSON)))
		})

	check.Each(s.Must("openstack-v3.discovery.json-by-default",
		"A request for /v3 that accepts any format is answered in JSON.", keystone22),
		check.AcceptChoices, func(c *check.C, choice check.HeaderChoice) {
			c.Send(choice.Apply(request(http.MethodGet, "/v3", schemas.V3Version))).ExpectStatus(http.StatusOK)
		})

	check.Each(s.Should("openstack-v3.discovery.self-link",
		"The version's self link has the scheme, host and prefix that the client used.", keystone22),
		versionDocuments, func(c *check.C, fetch versionDocument) {
			reply, version := fetch.Value(c)
			var links []string
			for _, link := range version.All("links") {
				if link.At("rel").Text() == "self" {
					links = append(links, check.NormalURL(link.At("href").Text()))
				}
			}
			reply.Expect("the self link", links).To(ContainElement(check.NormalURL(c.URL() + "/v3")))
		})
}

func listedVersion(c *check.C) (*check.Reply, raw.Node) {
	reply := c.Send(request(http.MethodGet, "/", schemas.V3Versions)).ExpectStatus(http.StatusMultipleChoices, http.StatusOK)
	versions := reply.All("versions.values")
	if len(versions) == 0 {
		versions = reply.All("versions")
	}
	ids := raw.Texts(versions, "id")
	reply.Expect("the versions", ids).To(check.Be("a list with v3.N", ContainElement(MatchRegexp(versionID.String()))))
	return reply, versions[slices.IndexFunc(ids, versionID.MatchString)]
}

func ownVersion(path string) func(*check.C) (*check.Reply, raw.Node) {
	return func(c *check.C) (*check.Reply, raw.Node) {
		reply := c.Send(request(http.MethodGet, path, schemas.V3Version)).ExpectStatus(http.StatusOK)
		return reply, reply.At("version")
	}
}

func mediaTypes(version raw.Node) []string {
	return append(raw.Texts(version.All("media-types"), "base"), raw.Texts(version.All("media-types.values"), "base")...)
}
