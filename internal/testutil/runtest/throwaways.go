package runtest

import (
	"fmt"

	"github.com/keystone-conformance/keystone-conformance/internal/newuser"
	"github.com/keystone-conformance/keystone-conformance/specs/target"
)

// CreateThrowaways leaves behind what a killed run might: marked resources of every kind, in the default domain and
// in one of their own, with everything that can hang on them.
func (a Admin) CreateThrowaways(mark target.Throwaways) {
	a.t.Helper()
	create := func(kind, label, more string) string {
		a.t.Helper()
		return a.Create(kind+"s", fmt.Sprintf(`{%q: {"name": %q, "description": %q%s}}`, kind, mark.Name(label), mark.Description, more))
	}
	role := create("role", "role", "")
	a.Put("roles/" + role + "/implies/" + create("role", "implied", ""))
	for _, domain := range []string{"default", create("domain", "domain", "")} {
		inDomain := fmt.Sprintf(`, "domain_id": %q`, domain)
		project := create("project", "top", inDomain)
		for _, label := range []string{"middle", "leaf"} {
			project = create("project", label, fmt.Sprintf(`%s, "parent_id": %q`, inDomain, project))
		}
		create("role", "of-a-domain", inDomain)
		group := create("group", "group", inDomain)
		a.Put("projects/" + project + "/groups/" + group + "/roles/" + role)
		for _, label := range []string{"a", "b", "c"} {
			user := create("user", label, fmt.Sprintf(`%s, "password": %q`, inDomain, string(newuser.Password())))
			a.Put("groups/" + group + "/users/" + user)
			a.Create("credentials", fmt.Sprintf(`{"credential": {"type": "cert", "blob": "none", "user_id": %q}}`, user))
		}
	}
	region := a.Create("regions", fmt.Sprintf(`{"region": {"id": %q, "description": %q}}`, mark.RegionID(), mark.Description))
	a.Create("endpoints", fmt.Sprintf(`{"endpoint": {"service_id": %q, "region_id": %q, "interface": "public", "url": "http://127.0.0.1:1"}}`,
		create("service", "service", `, "type": "conformance-tmp"`), region))
}
