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

// borrows puts a list from the user's first project into the reply, as a cache keyed by user alone would.
func borrows(list string) Bug {
	return func(call *Call) *Response {
		first := call.Clone()
		first.Set(projectPath+".id", string(world.Projects[0].ID))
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

func scopeMutants(m *mutation.Mutants) {
	m.Add("hp-v3.scope.unscoped", "leaves out the empty project", mutation.Drop("token.project")).Across(secrets...).Across(formats...)
	m.Add("hp-v3.scope.unscoped", "leaves out the empty domain", mutation.Drop("token.domain"))
	m.Add("hp-v3.scope.unscoped", "picks a project", mutation.Before(func(call *Call) {
		call.SetJSON("auth.scope", `{"project":{"id":"`+string(world.Projects[0].ID)+`"}}`)
	}).Only(sendsJSON))

	m.Add("hp-v3.scope.project", "ignores the scope", mutation.Ignores("auth.scope")).Across(namings(projectPath)...).Across(formats...)
	m.Add("hp-v3.scope.project", "fills in the domain too", mutation.OnSuccess(func(r *Response) {
		r.Put("token.domain", r.Select("token.project.domain")[0])
	}))
	m.Add("hp-v3.scope.project-name-per-domain", "looks in the user's own domain",
		mutation.Before(func(call *Call) {
			call.Delete(projectPath + ".domain.name")
			call.Set(projectPath+".domain.id", "default")
		})).Across(qualified(projectPath)...).Across(formats...)
	m.Add("hp-v3.scope.domain", "shows the user's own domain", mutation.OnSuccess(func(r *Response) {
		r.Put("token.domain", r.Select("token.user.domain")[0])
	})).Across(mutation.With(domainPath+".id"), mutation.With(domainPath+".name")).Across(formats...)

	m.Add("hp-v3.scope.roles", "lists no roles", mutation.Drop("token.roles")).Across(unscoped, toDomain).Across(formats...)
	m.Add("hp-v3.scope.roles", "lists three roles at most", mutation.Drop("token.roles.3").Only(toProject)).Across(formats...)
	m.Add("hp-v3.scope.roles", "caches roles by user", borrows("roles").Only(toProject)).Across(formats...)
	m.Add("hp-v3.scope.roles", "calls a role admin", mutation.Sets("token.roles.-1.name", "admin")).Across(scopes...)

	m.Add("hp-v3.scope.access-key", "lists no roles", mutation.Drop("token.roles").Only(byKey)).Across(scopes...).Across(formats...)
	m.Add("hp-v3.scope.access-key", "ignores the scope", mutation.Ignores("auth.scope").Only(byKey)).Across(toProject, toDomain)
	m.Add("hp-v3.scope.access-key", "sends no catalog", mutation.Drop("token.catalog").Only(byKey))
}

func scopeRefusalMutants(m *mutation.Mutants) {
	disabled := mutation.Where("disabled project", func(call *Call) bool {
		return mutation.Find(world.Projects, func(p fixtures.Project) bool {
			return string(p.ID) == call.Get(projectPath+".id") || p.Name == call.Get(projectPath+".name")
		}).Disabled
	})
	byName := mutation.Where("by name", func(call *Call) bool { return call.Has(projectPath+".name") || call.Has(domainPath+".name") })
	eitherWay := func(causes ...Corner) (corners []Corner) {
		for _, cause := range causes {
			corners = append(corners, mutation.All(cause, byName), mutation.All(cause, mutation.Not(byName)))
		}
		return corners
	}
	for id, causes := range map[reports.RequirementID][]Corner{
		"hp-v3.scope.no-role":  eitherWay(toProject, toDomain),
		"hp-v3.scope.unknown":  {mutation.With(projectPath + ".id"), mutation.With(projectPath + ".name"), toDomain},
		"hp-v3.scope.disabled": eitherWay(disabled, mutation.All(toProject, mutation.Not(disabled)), toDomain),
		"hp-v3.scope.ill-formed": {
			mutation.All(toProject, toDomain), mutation.With(projectPath + ".name"), mutation.All(toProject, mutation.Not(mutation.With(projectPath+".id")), mutation.Not(mutation.With(projectPath+".name"))),
		},
	} {
		m.Add(id, "falls back to an unscoped token", mutation.Retry(func(call *Call) { call.Delete("auth.scope") })).
			Across(causes...).Across(byPassword, byKey, byToken).Across(formats...)
		m.Add(id, "refuses every scope", mutation.Refuses(http.StatusUnauthorized).Only(mutation.With("auth.scope")))
		m.Add(id, "crashes", mutation.After(func(_ *Call, r *Response) {
			if !r.OK() {
				r.SetStatus(http.StatusInternalServerError)
			}
		}))
	}
}

func catalogMutants(m *mutation.Mutants) {
	m.Add("hp-v3.catalog.identity", "leaves itself out", mutation.Drop("token.catalog.0")).Across(scopes...).Across(formats...)

	m.Add("hp-v3.catalog.global", "lists only itself", mutation.Drop("token.catalog.1")).Across(unscoped, toDomain).Across(formats...)
	m.Add("hp-v3.catalog.global", "lists a template twice", mutation.OnSuccess(func(r *Response) {
		r.Select("token.catalog.1.endpoints")[0].Append(r.Select("token.catalog.1.endpoints.0")[0])
	}).Only(asksJSON))

	m.Add("hp-v3.catalog.project", "lists one endpoint of each service", mutation.OnSuccess(func(r *Response) {
		for _, service := range r.Select("token.catalog.*") {
			for _, endpoint := range service.Select("endpoints.*")[1:] {
				endpoint.Remove()
			}
		}
	})).Across(formats...)
	m.Add("hp-v3.catalog.project", "caches the catalog by user", borrows("catalog")).Across(formats...)
	m.Add("hp-v3.catalog.project", "does not fill in the project's id", mutation.After(func(call *Call, r *Response) {
		for _, url := range r.Select("token.catalog.*.endpoints.*.url") {
			url.Text = strings.ReplaceAll(url.Text, call.Get(projectPath+".id"), fixtures.TenantIDPlaceholder)
		}
	}))
	m.Add("hp-v3.catalog.project", "lists inactive templates", mutation.OnSuccess(func(r *Response) {
		r.Select("token.catalog")[0].Append(tree.Parse(`{"type":"conformance-dns","endpoints":[{"id":"1302","interface":"public",` +
			`"region":"conformance-west","service_id":"130","url":"https://west.dns.example.test/v1"}]}`))
	}).Only(asksJSON))
}
