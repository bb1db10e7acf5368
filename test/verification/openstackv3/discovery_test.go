package openstackv3

import (
	"net/http"

	"github.com/keystone-conformance/keystone-conformance/test/verification/mutation"
)

func addDiscoveryMutants(m *mutation.Mutants) {
	documents := mutation.Paths("/", "/v3", "/v3/")
	setVersion := func(field, text string) mutation.Bug {
		return mutation.Chain(mutation.Sets("version."+field, text), mutation.Sets("versions.values.*."+field, text))
	}

	m.Add("openstack-v3.discovery.status", "answers 200 for its list of versions", mutation.ReplacesStatus(http.StatusMultipleChoices, http.StatusOK))
	m.Add("openstack-v3.discovery.status", "answers 300 for /v3", mutation.ReplacesStatus(http.StatusOK, http.StatusMultipleChoices))

	m.Add("openstack-v3.discovery.version", "has no version document", mutation.Refuses(http.StatusNotFound)).OncePer(documents...)
	m.Add("openstack-v3.discovery.version", "lists no media types",
		mutation.Drops("version.media-types", "versions.values.*.media-types")).OncePer(documents...)
	m.Add("openstack-v3.discovery.version", "leaves the v out of the id", setVersion("id", "3.14")).OncePer(documents...)
	m.Add("openstack-v3.discovery.version", "calls v3 experimental, which clients pass over", setVersion("status", "experimental"))

	m.Add("openstack-v3.discovery.json-by-default", "prefers XML", answersInXML).OncePer(mutation.AnyFormatAccepted...)

	m.Add("openstack-v3.discovery.self-link", "links to localhost", setVersion("links.*.href", "http://localhost:5000/v3/")).OncePer(documents...)
	m.Add("openstack-v3.discovery.self-link", "links with the wrong scheme", setVersion("links.*.href", "https://keystone.example.test/v3/"))
}
