package v2

import (
	"cmp"
	"slices"
	"strings"

	"github.com/keystone-conformance/keystone-conformance/fakeserver/internal/identity"
	"github.com/keystone-conformance/keystone-conformance/fakeserver/internal/web"
	"github.com/keystone-conformance/keystone-conformance/fixtures"
)

// Service is an entry of the catalog.
type Service struct {
	Type           string     `json:"type" xml:"type,attr"`
	Name           string     `json:"name,omitempty" xml:"name,attr,omitempty"`
	Endpoints      []Endpoint `json:"endpoints" xml:"endpoint"`
	EndpointsLinks []Link     `json:"endpoints_links,omitzero" xml:"-"`
	Extra
}

// Endpoint is a service's URLs in one region.
type Endpoint struct {
	// Source is the id of the template, or of the public endpoint where there is none.
	Source identity.ID `json:"-" xml:"-"`
	// ID is the endpoint's to OpenStack. To HP it is the version's, as are Info and List.
	ID   string `json:"id,omitempty" xml:"-"`
	Info string `json:"info,omitempty" xml:"-"`
	List string `json:"list,omitempty" xml:"-"`

	Region      *identity.ID `json:"region" xml:"region,attr,omitempty"`
	Tenant      identity.ID  `json:"tenantId,omitempty" xml:"tenantId,attr,omitempty"`
	PublicURL   string       `json:"publicURL" xml:"publicURL,attr"`
	InternalURL string       `json:"internalURL,omitempty" xml:"internalURL,attr,omitempty"`
	AdminURL    string       `json:"adminURL,omitempty" xml:"adminURL,attr,omitempty"`

	// The version is flat in JSON and an element in XML.
	EndpointVersion `xml:"-"`
	VersionElement  *EndpointVersion `json:"-" xml:"version"`
	Extra
}

// EndpointVersion describes the API behind an endpoint.
type EndpointVersion struct {
	VersionID   string `json:"versionId,omitempty" xml:"id,attr,omitempty"`
	VersionInfo string `json:"versionInfo,omitempty" xml:"info,attr,omitempty"`
	VersionList string `json:"versionList,omitempty" xml:"list,attr,omitempty"`
}

// NewCatalog returns the services that a token sees. finish adds a dialect's own fields to each endpoint.
func NewCatalog(x *web.Exchange, token *identity.Token, finish func(*Endpoint)) []Service {
	catalog := []Service{}
	for _, entry := range x.Store.Catalog(token, x.BaseURL()) {
		service := Service{Type: entry.Service.Type, Name: entry.Service.Name, Extra: NewExtra(x)}
		if x.Quirk(web.NamelessService) {
			service.Name = ""
		}
		for _, public := range entry.Endpoints {
			if public.Interface == identity.Public {
				endpoint := newEndpoint(x, token, public, entry.Endpoints)
				finish(&endpoint)
				service.Endpoints = append(service.Endpoints, endpoint)
			}
		}
		if len(service.Endpoints) > 0 {
			catalog = append(catalog, service)
		}
	}
	if x.Quirk(web.EmptyService) {
		catalog = append(catalog, Service{Type: web.EmptyServiceName, Name: web.EmptyServiceName, Endpoints: []Endpoint{}})
	}
	return catalog
}

func newEndpoint(x *web.Exchange, token *identity.Token, public identity.CatalogEndpoint, all []identity.CatalogEndpoint) Endpoint {
	endpoint := Endpoint{
		Source:      cmp.Or(public.Template, public.ID),
		Region:      Region(x, public),
		PublicURL:   versionedURL(public),
		InternalURL: siblingURL(public, identity.Internal, all),
		AdminURL:    siblingURL(public, identity.Admin, all),
		Extra:       NewExtra(x),
	}
	if token.Project != nil && !public.Global {
		endpoint.Tenant = token.Project.ID
	}
	if version := (EndpointVersion{public.Version.ID, public.Version.Info, public.Version.List}); version != (EndpointVersion{}) {
		endpoint.EndpointVersion, endpoint.VersionElement = version, &version
	}
	return endpoint
}

// siblingURL pairs URLs by their template. Endpoints made through the v3 API have none, and pair by region.
func siblingURL(public identity.CatalogEndpoint, kind identity.Interface, all []identity.CatalogEndpoint) string {
	at := slices.IndexFunc(all, func(other identity.CatalogEndpoint) bool {
		return other.Interface == kind && other.Template == public.Template && other.Region == public.Region
	})
	if at < 0 {
		return ""
	}
	return versionedURL(all[at])
}

// versionedURL leads a v2.0 client to the fake's v2.0 where the world names the fake's v3, which it cannot speak.
func versionedURL(endpoint identity.CatalogEndpoint) string {
	if strings.TrimSuffix(endpoint.Endpoint.URL, "/") != fixtures.BaseURLPlaceholder+"/v3" {
		return endpoint.URL
	}
	return endpoint.URL[:strings.LastIndex(endpoint.URL, "/v3")] + "/v2.0"
}

// Region returns an endpoint's region, or nil if it has none or a quirk hides it.
func Region(x *web.Exchange, endpoint identity.CatalogEndpoint) *identity.ID {
	if endpoint.Region == "" || x.Quirk(web.NullRegion) {
		return nil
	}
	return new(endpoint.Region)
}
