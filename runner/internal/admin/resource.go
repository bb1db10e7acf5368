package admin

import (
	"context"
	"encoding/json"
	"fmt"
	"net/http"
	"net/url"
	"strings"

	"github.com/keystone-conformance/keystone-conformance/fixtures"
	"github.com/keystone-conformance/keystone-conformance/runner/internal/rest"
)

// Kind is a kind of resource, spelt as the root key of its body.
type Kind string

// The kinds that the suite works with.
const (
	Domain                Kind = "domain"
	Project               Kind = "project"
	User                  Kind = "user"
	Group                 Kind = "group"
	Role                  Kind = "role"
	Region                Kind = "region"
	Service               Kind = "service"
	Endpoint              Kind = "endpoint"
	Credential            Kind = "credential"
	ApplicationCredential Kind = "application_credential"
)

// Collection is the path under /v3 that lists the kind.
func (k Kind) Collection() string { return string(k) + "s" }

// Path is the path under /v3 of one resource.
func (k Kind) Path(id fixtures.ID) string { return k.Collection() + "/" + url.PathEscape(string(id)) }

// Resource holds the fields that most kinds share. One that is missing or of the wrong type is zero.
type Resource struct {
	ID          fixtures.ID
	Name        string
	Description string
	Disabled    bool
	Parent      fixtures.ID
}

// UnmarshalJSON never fails, since the admin API is a means and not what the suite judges.
func (r *Resource) UnmarshalJSON(data []byte) error {
	var fields struct {
		ID, Name, Description rest.Text
		Enabled               json.RawMessage
		Parent                rest.Text `json:"parent_id"`
	}
	_ = json.Unmarshal(data, &fields)
	*r = Resource{
		ID: fixtures.ID(fields.ID), Name: string(fields.Name), Description: string(fields.Description),
		Disabled: string(fields.Enabled) == "false", Parent: fixtures.ID(fields.Parent),
	}
	return nil
}

// Create makes a resource, below the resources at parents if any, and returns its id.
func (s *Session) Create(ctx context.Context, kind Kind, fields any, parents ...string) (fixtures.ID, error) {
	path := strings.Join(append(parents, kind.Collection()), "/")
	reply, err := s.Call(ctx, http.MethodPost, path, map[Kind]any{kind: fields})
	if err != nil {
		return "", err
	}
	created := rest.Decode[map[Kind]Resource](reply)[kind]
	if created.ID == "" {
		s.doubtful.Store(true)
		return "", fmt.Errorf("%s without the new %s's id", reply, kind)
	}
	return created.ID, nil
}

// Get returns one resource.
func (s *Session) Get(ctx context.Context, kind Kind, id fixtures.ID) (Resource, error) {
	reply, err := s.Call(ctx, http.MethodGet, kind.Path(id), nil)
	return rest.Decode[map[Kind]Resource](reply)[kind], err
}

// Page is what the server showed of a list.
type Page struct {
	Resources []Resource
	// CutShort is set if there are more, as under Keystone's list_limit.
	CutShort bool
}

// List returns the resources of a kind that match the query. A server may ignore any part of the query.
func (s *Session) List(ctx context.Context, kind Kind, query url.Values) (Page, error) {
	reply, err := s.Call(ctx, http.MethodGet, strings.TrimSuffix(kind.Collection()+"?"+query.Encode(), "?"), nil)
	if err != nil {
		return Page{}, err
	}
	var page Page
	if json.Unmarshal(rest.Decode[map[string]json.RawMessage](reply)[kind.Collection()], &page.Resources) != nil {
		return page, fmt.Errorf("%s without a list of %s", reply, kind.Collection())
	}
	paging := rest.Decode[struct {
		Truncated bool
		Links     struct{ Next string }
	}](reply)
	page.CutShort = paging.Truncated || paging.Links.Next != ""
	return page, nil
}

// FindByName returns the resource of that name, in another case if need be. It is zero if there is none.
func (s *Session) FindByName(ctx context.Context, kind Kind, name string) (Resource, error) {
	// Whether a plain name matches in any case is up to the server's database.
	for _, query := range []url.Values{{"name": {name}}, {"name__istartswith": {name}, "name__iendswith": {name}}} {
		page, err := s.List(ctx, kind, query)
		if err != nil && query.Has("name") {
			return Resource{}, fmt.Errorf("cannot look up the %s %s: %w", kind, name, err)
		}
		var found Resource
		for _, resource := range page.Resources {
			if resource.Name == name || found.ID == "" && strings.EqualFold(resource.Name, name) {
				found = resource
			}
		}
		if found.ID != "" {
			return found, nil
		}
	}
	return Resource{}, context.Cause(ctx)
}

// DefaultDomain returns the domain that has the usual name or else the usual id. It is zero if there is none.
func (s *Session) DefaultDomain(ctx context.Context) (Resource, error) {
	domain, err := s.FindByName(ctx, Domain, "Default")
	if err != nil || domain.ID != "" {
		return domain, err
	}
	if domain, err = s.Get(ctx, Domain, fixtures.DefaultDomain); rest.StatusOf(err) == http.StatusNotFound {
		return Resource{}, nil
	}
	return domain, err
}

// SetEnabled enables or disables a user, project or domain.
func (s *Session) SetEnabled(ctx context.Context, kind Kind, id fixtures.ID, enabled bool) error {
	_, err := s.Call(ctx, http.MethodPatch, kind.Path(id), map[Kind]map[string]bool{kind: {"enabled": enabled}})
	return err
}

// Delete removes a resource. One that is already gone is no error.
func (s *Session) Delete(ctx context.Context, kind Kind, id fixtures.ID) error {
	var err error
	if kind == Domain {
		err = s.SetEnabled(ctx, kind, id, false) // Keystone deletes no enabled domain
	}
	if err == nil {
		_, err = s.Call(ctx, http.MethodDelete, kind.Path(id), nil)
	}
	if rest.StatusOf(err) == http.StatusNotFound {
		return nil
	}
	return err
}
