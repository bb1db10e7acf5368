package v3

import (
	"cmp"
	"maps"
	"net/http"
	"net/url"

	"github.com/keystone-conformance/keystone-conformance/fakeserver/internal/identity"
	"github.com/keystone-conformance/keystone-conformance/fakeserver/internal/web"
)

func listProjects(x *web.Exchange) error {
	return listScopes(x, "projects", (*identity.Directory).ProjectsOf, ProjectBody)
}

func listDomains(x *web.Exchange) error {
	return listScopes(x, "domains", (*identity.Directory).DomainsOf, DomainBody)
}

// listScopes replies with what the caller has a role on. Like Keystone, it includes what is disabled.
func listScopes[T any](
	x *web.Exchange, key string,
	find func(*identity.Directory, identity.ID) []*T, render func(*web.Exchange, *T) map[string]any,
) error {
	caller, err := Caller(x)
	if err != nil {
		return err
	}
	bodies := []map[string]any{}
	x.Store.View(func(d *identity.Directory) {
		for _, scope := range find(d, caller.User.ID) {
			bodies = append(bodies, render(x, scope))
		}
	})
	links := map[string]any{"self": x.BaseURL() + x.Path, "previous": nil, "next": nil}
	return x.JSON(http.StatusOK, map[string]any{key: bodies, "links": links})
}

func listSystem(x *web.Exchange) error {
	caller, err := Caller(x)
	if err != nil {
		return err
	}
	system := []map[string]bool{}
	x.Store.View(func(d *identity.Directory) {
		if len(d.EffectiveRoles(caller.User.ID, identity.Scope{Kind: identity.SystemScope})) > 0 {
			system = append(system, map[string]bool{"all": true})
		}
	})
	return x.JSON(http.StatusOK, map[string]any{"system": system, "links": selfLink(x.BaseURL() + x.Path)})
}

// ProjectBody is a project as the API shows it.
func ProjectBody(x *web.Exchange, p *identity.Project) map[string]any {
	return withExtra(p.Extra, map[string]any{
		"id": p.ID, "name": p.Name, "description": p.Description, "enabled": !p.Disabled,
		"domain_id": p.Domain, "parent_id": cmp.Or(p.Parent, p.Domain), "is_domain": false,
		"tags": append([]string{}, p.Tags...), "options": withExtra(p.Options, nil),
		"links": selfLink(x.BaseURL() + "/v3/projects/" + url.PathEscape(string(p.ID))),
	})
}

// DomainBody is a domain as the API shows it.
func DomainBody(x *web.Exchange, d *identity.Domain) map[string]any {
	return withExtra(d.Extra, map[string]any{
		"id": d.ID, "name": d.Name, "description": d.Description, "enabled": !d.Disabled,
		"tags": append([]string{}, d.Tags...), "options": withExtra(d.Options, nil),
		"links": selfLink(x.BaseURL() + "/v3/domains/" + url.PathEscape(string(d.ID))),
	})
}

func withExtra(extra identity.Attributes, own map[string]any) map[string]any {
	body := map[string]any{}
	maps.Copy(body, extra)
	maps.Copy(body, own)
	return body
}

func selfLink(href string) map[string]string { return map[string]string{"self": href} }
