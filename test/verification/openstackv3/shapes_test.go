package openstackv3

import (
	"strings"

	"github.com/keystone-conformance/keystone-conformance/test/verification/mutation"
)

var (
	blankPasswordExpiry = mutation.OnSuccess(func(r *mutation.Response) {
		if r.Has("token.user") {
			r.Set("token.user.password_expires_at", "")
		}
	})
	zonelessExpiry = mutation.Rewrites(func(text string) string { return strings.TrimSuffix(text, "Z") }, "token.expires_at")
)

func addShapeMutants(m *mutation.Mutants) {
	m.Add("openstack-v3.shape.token", "sends empty text for a password that never expires", blankPasswordExpiry)
	m.Add("openstack-v3.shape.token", "writes the expiry without a zone", zonelessExpiry)
	m.Add("openstack-v3.shape.fault", "gives no title", mutation.After(func(_ *mutation.Call, r *mutation.Response) { r.Delete("error.title") }))
	m.Add("openstack-v3.shape.version", "gives a relative link",
		mutation.Rewrites(func(string) string { return "/v3" }, "version.links.*.href", "versions.values.*.links.*.href")).
		OncePer(mutation.Paths("/", "/v3")...)
	m.Add("openstack-v3.shape.available", "leaves out the ids", mutation.Drops("projects.*.id", "domains.*.id", "catalog.*.id")).OncePer(authRoutes...)
	m.Add("openstack-v3.shape.system", "leaves out all", mutation.Drops("system.*.all"))
	m.Add("openstack-v3.shape.media-type", "names no media type", mutation.DropsHeader("Content-Type"))
	m.Add("openstack-v3.shape.media-type", "compresses unasked", mutation.Compresses)
}
