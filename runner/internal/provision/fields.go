package provision

import (
	"time"

	"github.com/keystone-conformance/keystone-conformance/fixtures"
)

// fields is the body of any resource that we create. Each kind sets its own few.
type fields struct {
	ID          fixtures.ID `json:"id,omitempty"`
	Name        string      `json:"name,omitempty"`
	Description string      `json:"description,omitempty"`
	Enabled     *bool       `json:"enabled,omitempty"`
	Type        string      `json:"type,omitempty"`

	DomainID         fixtures.ID `json:"domain_id,omitempty"`
	ProjectID        fixtures.ID `json:"project_id,omitempty"`
	ParentID         fixtures.ID `json:"parent_id,omitempty"`
	DefaultProjectID fixtures.ID `json:"default_project_id,omitempty"`
	UserID           fixtures.ID `json:"user_id,omitempty"`
	ServiceID        fixtures.ID `json:"service_id,omitempty"`
	RegionID         string      `json:"region_id,omitempty"`

	Interface string `json:"interface,omitempty"`
	URL       string `json:"url,omitempty"`

	Password string          `json:"password,omitempty"`
	Options  map[string]bool `json:"options,omitempty"`
	Blob     string          `json:"blob,omitempty"`

	Secret       string       `json:"secret,omitempty"`
	Roles        []fields     `json:"roles,omitempty"`
	ExpiresAt    time.Time    `json:"expires_at,omitzero"`
	Unrestricted bool         `json:"unrestricted,omitempty"`
	AccessRules  []accessRule `json:"access_rules,omitempty"`
}

type accessRule struct {
	Service string `json:"service"`
	Method  string `json:"method"`
	Path    string `json:"path"`
}
