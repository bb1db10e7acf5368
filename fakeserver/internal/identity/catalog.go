package identity

import (
	"cmp"
	"slices"
	"strings"

	"github.com/keystone-conformance/keystone-conformance/fixtures"
)

// CatalogEntry is a service with the endpoints that one token sees.
type CatalogEntry struct {
	Service   *Service
	Endpoints []CatalogEndpoint
}

// CatalogEndpoint is an endpoint with the placeholders of its URL filled in.
type CatalogEndpoint struct {
	*Endpoint
	URL string
}

// The name and type of the service that HP treats as Swift.
const (
	SwiftName = "Object Storage"
	SwiftType = "object-store"
)

// IsSwift reports whether this is the service that HP's Swift rules apply to.
func (s *Service) IsSwift() bool { return s.Name == SwiftName && s.Type == SwiftType }

// Catalog returns the services that a token sees, in the order of the world. baseURL is the fake's own address.
func (s *Store) Catalog(token *Token, baseURL string) []CatalogEntry {
	if token.Scope.Kind == Unscoped && !s.rules.UnscopedCatalog {
		return nil
	}
	s.mu.RLock()
	defer s.mu.RUnlock()
	catalog := make([]CatalogEntry, 0, len(s.dir.Services.rows))
	var associated []*Endpoint
	if token.Project != nil {
		associated = s.dir.EndpointsOf(token.Project.ID)
	}
	for _, service := range s.dir.Services.rows {
		if service.Disabled {
			continue
		}
		endpoints := s.dir.endpointsFor(token, service, associated, baseURL)
		if len(endpoints) > 0 || s.rules.EmptyServices && associated == nil {
			catalog = append(catalog, CatalogEntry{service, endpoints})
		}
	}
	return catalog
}

// endpointsFor shows a project that is associated with some endpoints only those.
func (d *Directory) endpointsFor(token *Token, service *Service, associated []*Endpoint, baseURL string) []CatalogEndpoint {
	values := urlValues{base: baseURL, user: string(token.User.ID)}
	if token.Trust != nil {
		values.user = string(token.Trust.Trustor)
	}
	var project ID
	if token.Project != nil {
		project = token.Project.ID
		values.project = string(project)
		if d.rules.SwiftAccountHash && service.IsSwift() {
			values.project = cmp.Or(token.Project.SwiftAccountHash, values.project)
		}
	}
	endpoints := make([]CatalogEndpoint, 0, 3)
	for _, e := range d.Endpoints.rows {
		if e.Service != service.ID || e.Disabled || !d.shows(e, project, associated) {
			continue
		}
		if url, ok := values.fill(e.URL); ok {
			endpoints = append(endpoints, CatalogEndpoint{e, url})
		}
	}
	return endpoints
}

func (d *Directory) shows(e *Endpoint, project ID, associated []*Endpoint) bool {
	if associated != nil {
		return slices.Contains(associated, e)
	}
	return e.Global || e.Projects[project] || len(e.Projects) == 0 && d.rules.OpenEndpoints
}

type urlValues struct{ base, project, user string }

// fill replaces the placeholders in a URL. It fails if one has no value.
func (v urlValues) fill(url string) (string, bool) {
	filled := ""
	for {
		at := strings.IndexAny(url, "%$")
		if at < 0 {
			return filled + url, true
		}
		placeholder, value := v.placeholderAt(url[at:])
		if value == "" {
			return "", false
		}
		filled, url = filled+url[:at]+value, url[at+len(placeholder):]
	}
}

// placeholderAt knows the placeholders of the fixtures format and those of Keystone's endpoints. Any other
// character stands for itself.
func (v urlValues) placeholderAt(text string) (placeholder, value string) {
	for _, known := range [...]struct{ placeholder, value string }{
		{fixtures.BaseURLPlaceholder, v.base},
		{fixtures.TenantIDPlaceholder, v.project},
		{"%(project_id)s", v.project}, {"$(project_id)s", v.project},
		{"%(tenant_id)s", v.project}, {"$(tenant_id)s", v.project},
		{"%%", "%"},
		{"%(user_id)s", v.user}, {"$(user_id)s", v.user},
	} {
		if strings.HasPrefix(text, known.placeholder) {
			return known.placeholder, known.value
		}
	}
	return text[:1], text[:1]
}
