package hpv3

import (
	"net/http"
	"net/url"
	"slices"
	"strings"

	"github.com/keystone-conformance/keystone-conformance/fakeserver/internal/hp"
	"github.com/keystone-conformance/keystone-conformance/fakeserver/internal/identity"
	v2 "github.com/keystone-conformance/keystone-conformance/fakeserver/internal/v2"
	"github.com/keystone-conformance/keystone-conformance/fakeserver/internal/web"
)

type tokenBody struct {
	ExpiresAt string   `json:"expires_at" xml:"expires_at"`
	IssuedAt  string   `json:"issued_at" xml:"issued_at"`
	Methods   []string `json:"methods" xml:"methods"`
	// Domain and Project are empty, not absent, on a token that has no such scope.
	Domain  entity    `json:"domain" xml:"domain"`
	Project entity    `json:"project" xml:"project"`
	Catalog []service `json:"catalog" xml:"catalog"`
	Roles   []entity  `json:"roles" xml:"roles"`
	User    entity    `json:"user" xml:"user"`
	v2.Extra
}

// entity is a domain, a project, a role or a user.
type entity struct {
	ID     identity.ID `json:"id,omitempty" xml:"id,attr,omitempty"`
	Name   string      `json:"name,omitempty" xml:"name,attr,omitempty"`
	Domain *entity     `json:"domain,omitempty" xml:"domain"`
	Links  []v2.Link   `json:"link,omitempty" xml:"http://www.w3.org/2005/Atom link"`
}

type service struct {
	Type      string     `json:"type" xml:"type,attr"`
	Endpoints []endpoint `json:"endpoints" xml:"endpoints"`
}

type endpoint struct {
	ID        identity.ID        `json:"id" xml:"id,attr"`
	Interface identity.Interface `json:"interface" xml:"interface,attr"`
	Region    *identity.ID       `json:"region" xml:"region,attr,omitempty"`
	URL       string             `json:"url" xml:"url,attr"`
	Service   identity.ID        `json:"service_id" xml:"service_id,attr"`
	Links     []v2.Link          `json:"link" xml:"http://www.w3.org/2005/Atom link"`
}

func sendToken(x *web.Exchange, token *identity.Token) error {
	body := tokenBody{
		ExpiresAt: v2.FormatTime(x, token.ExpiresAt, hp.TimeLayout),
		IssuedAt:  v2.FormatTime(x, token.IssuedAt, hp.TimeLayout),
		Methods:   methodNames(token.Methods),
		Catalog:   catalog(x, token),
		Roles:     roles(x, token),
		User:      newEntity(x, "users", token.User.ID, token.User.Name).in(x, token.UserDomain),
		Extra:     v2.NewExtra(x),
	}
	switch token.Scope.Kind {
	case identity.ProjectScope:
		body.Project = newEntity(x, "projects", token.Project.ID, token.Project.Name).in(x, token.Domain)
	case identity.DomainScope:
		body.Domain = newDomain(x, token.Domain)
	}
	return v2.Document{Namespace: namespace, Root: "token", Body: body}.Send(x, http.StatusOK)
}

func methodNames(methods identity.Methods) (names []string) {
	if methods.Has(identity.ByPassword) {
		names = append(names, "password")
	}
	if methods.Has(identity.ByAccessKey | identity.BySignature) {
		names = append(names, "accessKey")
	}
	if methods.Has(identity.ByToken) {
		names = append(names, "token")
	}
	return names
}

// roles lists once a role that is held both on the scope and globally, as nothing here would tell the two apart.
func roles(x *web.Exchange, token *identity.Token) []entity {
	list := []entity{}
	all := slices.Concat(token.Roles, token.GlobalRoles)
	for i, role := range all {
		if slices.Index(all, role) == i {
			list = append(list, newEntity(x, "roles", role.ID, role.Name))
		}
	}
	return list
}

func catalog(x *web.Exchange, token *identity.Token) []service {
	services := []service{}
	for _, entry := range x.Store.Catalog(token, x.BaseURL()) {
		listed := service{Type: entry.Service.Type}
		for _, e := range entry.Endpoints {
			// HP marks the template's id with the interface's initial.
			id := e.Template + identity.ID("_"+strings.ToUpper(string(e.Interface[:1])))
			listed.Endpoints = append(listed.Endpoints, endpoint{
				ID: id, Interface: e.Interface, Region: v2.Region(x, e), URL: e.URL, Service: e.Service,
				Links: selfLink(x, "endpoints", id),
			})
		}
		services = append(services, listed)
	}
	if x.Quirk(web.EmptyService) {
		services = append(services, service{Type: web.EmptyServiceName, Endpoints: []endpoint{}})
	}
	return services
}

func newEntity(x *web.Exchange, collection string, id identity.ID, name string) entity {
	return entity{ID: id, Name: name, Links: selfLink(x, collection, id)}
}

func newDomain(x *web.Exchange, domain *identity.Domain) entity {
	return newEntity(x, "domains", domain.ID, domain.Name)
}

func (e entity) in(x *web.Exchange, domain *identity.Domain) entity {
	e.Domain = new(newDomain(x, domain))
	return e
}

func selfLink(x *web.Exchange, collection string, id identity.ID) []v2.Link {
	return []v2.Link{{Rel: "self", Href: x.BaseURL() + "/v3/" + collection + "/" + url.PathEscape(string(id))}}
}
