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

// Resource holds the fields that every kind shares.
type Resource struct {
	ID          fixtures.ID `json:"id,omitempty"`
	Name        string      `json:"name,omitempty"`
	Description string      `json:"description,omitempty"`
}

// Create makes a resource, below the resources at parents if any, and returns its id.
func (s *Session) Create(ctx context.Context, kind Kind, fields any, parents ...string) (fixtures.ID, error) {
	path := strings.Join(append(parents, kind.Collection()), "/")
	reply, err := s.Call(ctx, http.MethodPost, path, map[Kind]any{kind: fields})
	if err != nil {
		return "", err
	}
	created, err := field[Resource](reply, string(kind))
	if err != nil || created.ID == "" {
		s.doubtful.Store(true)
		return "", fmt.Errorf("%s without the new %s's id", reply, kind)
	}
	return created.ID, nil
}

// List returns the resources of a kind that match the query, which may be nil.
func (s *Session) List(ctx context.Context, kind Kind, query url.Values) ([]Resource, error) {
	reply, err := s.Call(ctx, http.MethodGet, strings.TrimSuffix(kind.Collection()+"?"+query.Encode(), "?"), nil)
	if err != nil {
		return nil, err
	}
	if truncated, _ := field[bool](reply, "truncated"); truncated {
		return nil, fmt.Errorf("%s with a list cut short by the server's list_limit", reply)
	}
	return field[[]Resource](reply, kind.Collection())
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

func field[T any](reply rest.Reply, key string) (value T, err error) {
	var body map[string]json.RawMessage
	if json.Unmarshal(reply.Body, &body) != nil || json.Unmarshal(body[key], &value) != nil {
		return value, fmt.Errorf("%s without %q in its body", reply, key)
	}
	return value, nil
}
