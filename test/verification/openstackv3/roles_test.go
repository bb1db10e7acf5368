package openstackv3

import (
	"net/http"
	"path"
	"strings"

	"github.com/keystone-conformance/keystone-conformance/fixtures"
	"github.com/keystone-conformance/keystone-conformance/test/verification/mutation"
	"github.com/keystone-conformance/keystone-conformance/test/verification/tree"
)

func roleNamed(body *tree.Node, name string) *tree.Node {
	return mutation.Find(body.Select("token.roles.*"), func(role *tree.Node) bool { return role.Get("name") == name })
}

// dropsImpliedRole forgets what conformance-lead implies at the second step.
func dropsImpliedRole(r *mutation.Response) {
	if implied := roleNamed(r.Node, "conformance-member"); implied != nil && roleNamed(r.Node, "conformance-lead") != nil {
		implied.Remove()
	}
}

func addsRole(r *mutation.Response) {
	r.Select("token.roles")[0].Append(tree.Parse(`{"id":"4005","name":"conformance-compute"}`))
}

func addRoleMutants(m *mutation.Mutants) {
	const prefix = "openstack-v3.roles."
	projectToken := tokenKind{"a project token", func(b *tree.Node) bool { return b.Has("token.project") && !b.Has(trustInToken) }}
	inDefault := mutation.Where("of the default domain", func(c *mutation.Call) bool {
		return asAdmin(c, http.MethodGet, "/v3/groups/"+strings.Split(c.Path, "/")[5]).Get("group.domain_id") == "default"
	})
	onProject, onDomain := adminCall("on a project", http.MethodPut, "/projects/*/groups/*/roles/*"), adminCall("on a domain", http.MethodPut, "/domains/*/groups/*/roles/*")
	m.Add(prefix+"group", "ignores a group's role", doesNothing).OncePer(
		mutation.All(onProject, inDefault), mutation.All(onProject, mutation.Not(inDefault)), onDomain, adminCall("on the system", http.MethodPut, "/system/groups/.+"))

	alsoInherited := mutation.Before(func(c *mutation.Call) {
		asAdmin(c, http.MethodPut, "/v3/OS-INHERIT"+strings.TrimPrefix(c.Path, "/v3")+"/inherited_to_projects")
	})
	m.Add(prefix+"group-members-only", "takes a group's role on a domain for one on its projects", alsoInherited.Only(onDomain))
	m.Add(prefix+"group-members-only", "gives a group's role to a user who is no member", mutation.After(func(c *mutation.Call, r *mutation.Response) {
		if r.Has("user.id") {
			c.Memory["user"] = r.Get("user.id")
		} else if onProject.Holds(c) {
			asAdmin(c, http.MethodPut, "/v3/groups/"+strings.Split(c.Path, "/")[5]+"/users/"+c.Memory["user"])
		}
	}))
	m.Add(prefix+"not-inherited", "inherits every role", alsoInherited).OncePer(
		adminCall("from a project", http.MethodPut, "/projects/*/users/.+"), adminCall("from a domain", http.MethodPut, "/domains/*/users/.+"))
	m.Add(prefix+"inherited", "ignores an inherited role", doesNothing).
		And("grants an inherited role on the parent too", mutation.Before(func(c *mutation.Call) {
			asAdmin(c, http.MethodPut, strings.NewReplacer("/OS-INHERIT", "", "/inherited_to_projects", "").Replace(c.Path))
		})).
		OncePer(adminCall("from a domain", http.MethodPut, "/OS-INHERIT/domains/.+"), adminCall("from a project", http.MethodPut, "/OS-INHERIT/projects/.+"))

	for _, kind := range []tokenKind{projectToken, domainToken, systemToken} {
		m.Add(prefix+"implied", "leaves an implied role out of "+kind.name, kind.edit(dropsImpliedRole))
	}
	m.Add(prefix+"implied", "leaves out what a group's role implies",
		since(onProject, projectToken.edit(dropsImpliedRole)))
	m.Add(prefix+"implied", "deletes every implication of a role at once", mutation.Before(func(c *mutation.Call) {
		lead := mutation.Find(mutation.World.Roles, func(role fixtures.Role) bool { return role.Name == "conformance-lead" })
		asAdmin(c, http.MethodDelete, "/v3/roles/"+string(lead.ID)+"/implies/"+path.Base(c.Path))
	}).Only(implicationDeleted))
	m.Add(prefix+"domain-specific", "shows a domain's own role", projectToken.edit(addsRole))
	m.Add(prefix+"never-granted", "toggles a grant", mutation.AcceptsAsIf(func(c *mutation.Call) { c.Method = http.MethodPut }).Only(projectGrantWithdrawn))
	for _, kind := range []tokenKind{projectToken, trustToken} {
		m.Add(prefix+"listed-once", "repeats a role in "+kind.name, kind.edit(func(r *mutation.Response) {
			r.Select("token.roles")[0].Append(tree.Parse(r.Select("token.roles.0")[0].String()))
		}))
	}
}

func addChangingCatalogMutants(m *mutation.Mutants) {
	const prefix = "openstack-v3.catalog."
	m.Add(prefix+"disabled", "keeps it in the catalog", doesNothing).OncePer(disabling("service"), disabling("endpoint"))
	for _, kind := range []tokenKind{domainToken, systemToken} {
		m.Add(prefix+"no-placeholder", "leaves a placeholder in "+kind.name, kind.edit(func(r *mutation.Response) {
			r.Select("token.catalog.0.endpoints.0.url")[0].Text = "https://conformance.invalid/$(project_id)s"
		}))
	}
	m.Add(prefix+"no-settings", "fills in its admin token", mutation.Before(func(c *mutation.Call) {
		c.Set("endpoint.url", strings.ReplaceAll(c.Get("endpoint.url"), "$(admin_token)s", "the-admin-token"))
	}).Only(mutation.BodyHas("endpoint.url")))
}

func addUnusualLoginMutants(m *mutation.Mutants) {
	m.Add("openstack-v3.scope.default-project-disabled", "scopes to the default project all the same", doesNothing).
		OncePer(disabling("project"), deletion("project"), disabling("domain"))
	m.Add("openstack-v3.login.no-password", "compares with the text of a missing password",
		letsIn.Only(mutation.Where("", func(c *mutation.Call) bool { return c.Get(user+".password") == "None" })))
	m.Add("openstack-v3.login.repeated-method", "keeps every repetition", mutation.After(func(c *mutation.Call, r *mutation.Response) {
		r.SetJSON("token.methods", c.Select("auth.identity.methods")[0].String())
	}).Only(login))
	m.Add("openstack-v3.scope.domain-as-project", "takes a domain for a project", letsIn).OncePer(mutation.BodyHas(project+".id"), mutation.BodyHas(project+".name"))
	m.Add("openstack-v3.scope.project-named-like-domain", "finds the domain, and refuses it", mutation.Refuses(http.StatusUnauthorized).Only(
		mutation.BodyHas(project+".name"), mutation.Where("", func(c *mutation.Call) bool { return c.Get(project+".name") == c.Get(project+".domain.name") })))
	m.Add("openstack-v3.system.no-rescope", "treats it like any token", letsIn.Only(byToken)).OncePer(mutation.BodyHas(project), mutation.BodyHas(domain))
}
