package v2

import "github.com/keystone-conformance/keystone-conformance/fakeserver/internal/identity"

// NewTenant describes a project in full.
func NewTenant(project *identity.Project) Tenant {
	return Tenant{ID: project.ID, Name: project.Name, Enabled: new(!project.Disabled), Description: &project.Description}
}

type tenantList struct {
	Tenants []Tenant `json:"tenants" xml:"tenant"`
	Links   []Link   `json:"tenants_links" xml:"-"`
}

// TenantList is the reply to GET /v2.0/tenants.
func TenantList(projects []*identity.Project) Document {
	list := tenantList{Tenants: []Tenant{}, Links: []Link{}}
	for _, project := range projects {
		list.Tenants = append(list.Tenants, NewTenant(project))
	}
	return Document{Namespace: Namespace, Root: "tenants", Body: list, JSON: list}
}
