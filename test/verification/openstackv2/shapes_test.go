package openstackv2

import (
	"net/http"
	"strings"

	"github.com/keystone-conformance/keystone-conformance/test/verification/mutation"
)

func dropsZone(path string) mutation.Bug {
	return mutation.Rewrites(func(text string) string { return strings.TrimSuffix(text, "Z") }, path)
}

func addShapeMutants(m *mutation.Mutants) {
	const prefix = "openstack-v2.shape."
	m.Add(prefix+"access", "writes no time zone", dropsZone(expires)).OncePer(replyFormats...)
	m.Add(prefix+"access", "puts the catalog before the user", putsCatalogFirst.Only(wantsXML))
	m.Add(prefix+"version", "sends no status", mutation.Drops("version.status"))
	m.Add(prefix+"extensions", "gives no namespaces", mutation.Drops("extensions.values.*.namespace"))
	m.Add(prefix+"tenants", "does not say which are enabled", mutation.Drops("tenants.*.enabled"))
	m.Add(prefix+"endpoints", "gives no public URLs", mutation.Drops("endpoints.*.publicURL"))
	m.Add(prefix+"fault", "leaves it to the web server", mutation.PlainTextFor(http.StatusUnauthorized)).OncePer(replyFormats...)
	m.Add(prefix+"media-type", "sends no Content-Type", mutation.DropsHeader("Content-Type")).OncePer(replyFormats...)
	m.Add(prefix+"media-type", "compresses every reply", mutation.Compresses)
}
