package hpv3

import (
	"net/http"
	"slices"
	"strings"

	"github.com/keystone-conformance/keystone-conformance/fixtures"
	"github.com/keystone-conformance/keystone-conformance/reports"
	"github.com/keystone-conformance/keystone-conformance/test/verification/mutation"
	"github.com/keystone-conformance/keystone-conformance/test/verification/tree"
)

// copiesFromFirstProject puts a list from the user's first project into the reply, as a cache keyed by user alone would.
func copiesFromFirstProject(list string) mutation.Bug {
	return func(call *mutation.Call) *mutation.Response {
		first := call.Clone()
		first.Set(projectPath+".id", string(mutation.World.Projects[0].ID))
		response, cached := call.Forward(), first.Forward()
		for _, token := range response.Select("token") {
			// In place, since the order of XML elements counts.
			at := slices.IndexFunc(token.Children, isNamed(list))
			token.Children = slices.Insert(slices.DeleteFunc(token.Children, isNamed(list)), at, cached.Select("token."+list)...)
		}
		return response
	}
}

func isNamed(name string) func(*tree.Node) bool {
	return func(node *tree.Node) bool { return node.Name == name }
}

func addScopeMutants(m *mutation.Mutants) {
	m.Add("hp-v3.scope.empty-objects", "leaves out the empty project", mutation.Drops("token.project")).OncePer(secrets...).OncePer(formats...)
	m.Add("hp-v3.scope.empty-objects", "leaves out the empty domain", mutation.Drops("token.domain"))
	m.Add("hp-v3.scope.unscoped", "shows the user's domain", mutation.OnSuccess(func(r *mutation.Response) {
		r.Put("token.domain", r.Select("token.user.domain")[0])
	}).Only(login)).OncePer(secrets...).OncePer(formats...)
	m.Add("hp-v3.scope.unscoped", "picks a project", mutation.Before(func(call *mutation.Call) {
		call.SetJSON("auth.scope", `{"project":{"id":"`+string(mutation.World.Projects[0].ID)+`"}}`)
	}).Only(sendsJSON))

	m.Add("hp-v3.scope.project", "ignores the scope", mutation.Ignores("auth.scope")).OncePer(namings(projectPath)...).OncePer(formats...)
	m.Add("hp-v3.scope.project", "fills in the domain too", mutation.OnSuccess(func(r *mutation.Response) {
		r.Put("token.domain", r.Select("token.project.domain")[0])
	}).Only(login))
	m.Add("hp-v3.scope.project-name-per-domain", "looks in the user's own domain",
		mutation.Before(func(call *mutation.Call) {
			call.Delete(projectPath + ".domain.name")
			call.Set(projectPath+".domain.id", "default")
		})).OncePer(qualified(projectPath)...).OncePer(formats...)
	m.Add("hp-v3.scope.awkward-name", "finds no such project", mutation.Refuses(http.StatusUnauthorized)).
		OncePer(mutation.FieldHas(projectPath+".name", " "), mutation.FieldHas(projectPath+".name", "&")).OncePer(formats...)
	m.Add("hp-v3.scope.awkward-name", "does not escape the name", mutation.LeavesXMLUnescaped)
	m.Add("hp-v3.scope.domain", "shows the user's own domain", mutation.OnSuccess(func(r *mutation.Response) {
		r.Put("token.domain", r.Select("token.user.domain")[0])
	}).Only(login)).OncePer(mutation.BodyHas(domainPath+".id"), mutation.BodyHas(domainPath+".name")).OncePer(formats...)

	m.Add("hp-v3.scope.roles", "lists no roles", mutation.Drops("token.roles")).OncePer(unscoped, toDomain).OncePer(formats...)
	m.Add("hp-v3.scope.roles", "lists three roles at most", mutation.Drops("token.roles.3").Only(toProject)).OncePer(formats...)
	m.Add("hp-v3.scope.roles", "caches roles by user", copiesFromFirstProject("roles").Only(toProject)).OncePer(formats...)
	m.Add("hp-v3.scope.roles", "calls a role admin", mutation.Sets("token.roles.-1.name", "admin")).OncePer(scopes...)

	m.Add("hp-v3.scope.access-key", "lists no roles", mutation.Drops("token.roles").Only(byKey)).OncePer(scopes...).OncePer(formats...)
	m.Add("hp-v3.scope.access-key", "ignores the scope", mutation.Ignores("auth.scope").Only(byKey)).OncePer(toProject, toDomain)
	m.Add("hp-v3.scope.access-key", "sends no catalog", mutation.Drops("token.catalog").Only(byKey))
}

func addScopeRefusalMutants(m *mutation.Mutants) {
	disabled := mutation.Where("disabled project", func(call *mutation.Call) bool {
		return mutation.Find(mutation.World.Projects, func(p fixtures.Project) bool {
			return string(p.ID) == call.Get(projectPath+".id") || p.Name == call.Get(projectPath+".name")
		}).Disabled
	})
	byName := mutation.Where("by name", func(call *mutation.Call) bool { return call.Has(projectPath+".name") || call.Has(domainPath+".name") })
	eitherWay := func(causes ...mutation.Condition) (conditions []mutation.Condition) {
		for _, cause := range causes {
			conditions = append(conditions, mutation.All(cause, byName), mutation.All(cause, mutation.Not(byName)))
		}
		return conditions
	}
	for id, causes := range map[reports.RequirementID][]mutation.Condition{
		"hp-v3.scope.no-role":  eitherWay(toProject, toDomain),
		"hp-v3.scope.unknown":  {mutation.BodyHas(projectPath + ".id"), mutation.BodyHas(projectPath + ".name"), toDomain},
		"hp-v3.scope.disabled": eitherWay(disabled, mutation.All(toProject, mutation.Not(disabled)), toDomain),
		"hp-v3.scope.ill-formed": {
			mutation.All(toProject, toDomain), mutation.BodyHas(projectPath + ".name"), mutation.All(toProject, mutation.Not(mutation.BodyHas(projectPath+".id")), mutation.Not(mutation.BodyHas(projectPath+".name"))),
		},
	} {
		m.Add(id, "falls back to an unscoped token", mutation.AcceptsAsIf(func(call *mutation.Call) { call.Delete("auth.scope") })).
			OncePer(causes...).OncePer(byPassword, byKey, byToken).OncePer(formats...)
		m.Add(id, "refuses every scope", mutation.Refuses(http.StatusUnauthorized).Only(mutation.BodyHas("auth.scope")))
		m.Add(id, "crashes", mutation.After(func(_ *mutation.Call, r *mutation.Response) {
			if !r.OK() {
				r.SetStatus(http.StatusInternalServerError)
			}
		}))
	}
}

func addCatalogMutants(m *mutation.Mutants) {
	m.Add("hp-v3.catalog.identity", "leaves itself out", mutation.Drops("token.catalog.0")).OncePer(scopes...).OncePer(formats...)

	m.Add("hp-v3.catalog.global", "lists only itself", mutation.Drops("token.catalog.1")).OncePer(unscoped, toDomain).OncePer(formats...)
	m.Add("hp-v3.catalog.global", "lists a template twice", mutation.OnSuccess(func(r *mutation.Response) {
		r.Select("token.catalog.1.endpoints")[0].Append(r.Select("token.catalog.1.endpoints.0")[0])
	}).Only(asksJSON))

	m.Add("hp-v3.catalog.project", "lists one endpoint of each service", mutation.OnSuccess(func(r *mutation.Response) {
		for _, service := range r.Select("token.catalog.*") {
			for _, endpoint := range service.Select("endpoints.*")[1:] {
				endpoint.Remove()
			}
		}
	})).OncePer(formats...)
	m.Add("hp-v3.catalog.project", "caches the catalog by user", copiesFromFirstProject("catalog")).OncePer(formats...)
	m.Add("hp-v3.catalog.project", "does not fill in the project's id", mutation.After(func(call *mutation.Call, r *mutation.Response) {
		for _, node := range r.Select("token.catalog.*.endpoints.*.url") {
			node.Text = strings.ReplaceAll(node.Text, call.Get(projectPath+".id"), fixtures.TenantIDPlaceholder)
		}
	}))
	m.Add("hp-v3.catalog.project", "lists inactive templates", mutation.OnSuccess(func(r *mutation.Response) {
		r.Select("token.catalog")[0].Append(tree.Parse(`{"type":"conformance-dns","endpoints":[{"id":"1302","interface":"public",` +
			`"region":"conformance-west","service_id":"130","url":"https://west.dns.example.test/v1"}]}`))
	}).Only(asksJSON))
}
