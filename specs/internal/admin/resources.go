package admin

import (
	"crypto/rand"
	"net/http"
	"strings"

	"github.com/keystone-conformance/keystone-conformance/fixtures"
	"github.com/keystone-conformance/keystone-conformance/internal/newuser"
	"github.com/keystone-conformance/keystone-conformance/specs/internal/check"
)

// Resource is something that the admin API has a collection of.
type Resource struct {
	// Kind is its key in a body, such as "user".
	Kind string
	ID   string
}

// Path is the resource's own route.
func (r Resource) Path() string { return pathOf(r.Kind+"s", r.ID) }

// User refers to a user.
func User(user check.User) Resource { return Resource{"user", user.ID} }

// Project refers to a project.
func Project(project check.Project) Resource { return Resource{"project", project.ID} }

// Domain refers to a domain.
func Domain(domain check.Domain) Resource { return Resource{"domain", domain.ID} }

// Role refers to a role.
func Role(role fixtures.Role) Resource { return Resource{"role", string(role.ID)} }

// Fields are the attributes of a resource. Those left empty are not sent.
type Fields struct {
	Name             string          `json:"name,omitempty"`
	Description      string          `json:"description,omitempty"`
	Type             string          `json:"type,omitempty"`
	DomainID         string          `json:"domain_id,omitempty"`
	ParentID         string          `json:"parent_id,omitempty"`
	DefaultProjectID string          `json:"default_project_id,omitempty"`
	Password         string          `json:"password,omitempty"`
	OriginalPassword string          `json:"original_password,omitempty"`
	Enabled          *bool           `json:"enabled,omitempty"`
	Options          map[string]bool `json:"options,omitempty"`
}

// marked gives the fields a new name, and the mark by which the runner finds what to remove.
func (a *API) marked(kind string, fields Fields) Fields {
	mark := a.c.Throwaways()
	fields.Name, fields.Description = mark.Name(kind+"-"+strings.ToLower(rand.Text()[:8])), mark.Description
	return fields
}

// Create makes a throwaway of any kind that has a name, and returns that name too.
func (a *API) Create(kind string, fields Fields) (created Resource, name string) {
	fields = a.marked(kind, fields)
	reply := a.Try(http.MethodPost, pathOf(kind+"s"), Wrap(kind, fields))
	if reply.Status == http.StatusBadRequest && fields.Options != nil { // a release from before user options
		fields.Options = nil
		reply = a.Try(http.MethodPost, pathOf(kind+"s"), Wrap(kind, fields))
	}
	return Resource{kind, a.Field(a.ExpectDone(reply), kind+".id")}, fields.Name
}

// NewDomain makes a throwaway domain.
func (a *API) NewDomain() check.Domain {
	created, name := a.Create("domain", Fields{})
	return check.Domain{ID: created.ID, Name: name}
}

// TryDomain is NewDomain for a case that can do without one.
func (a *API) TryDomain() (domain check.Domain, made bool) {
	fields := a.marked("domain", Fields{})
	id := a.Try(http.MethodPost, pathOf("domains"), Wrap("domain", fields)).Node.At("domain.id").Text()
	return check.Domain{ID: id, Name: fields.Name}, id != ""
}

// NewProject makes a throwaway project.
func (a *API) NewProject(domain check.Domain) check.Project {
	return a.NewSubproject(check.Project{Domain: domain})
}

// NewSubproject makes a throwaway project below another.
func (a *API) NewSubproject(parent check.Project) check.Project {
	created, name := a.Create("project", Fields{DomainID: parent.Domain.ID, ParentID: parent.ID})
	return check.Project{ID: created.ID, Name: name, Domain: parent.Domain}
}

// NewUser makes a throwaway user with a password.
func (a *API) NewUser(domain check.Domain) check.User {
	password := string(a.c.Throwaways().Password())
	created, name := a.Create("user", Fields{DomainID: domain.ID, Password: password, Options: newuser.Options()})
	return check.User{ID: created.ID, Name: name, Password: password, Domain: domain}
}

// NewRole makes a throwaway role.
func (a *API) NewRole() fixtures.Role {
	created, name := a.Create("role", Fields{})
	return fixtures.Role{ID: fixtures.ID(created.ID), Name: name}
}

// Update changes a throwaway.
func (a *API) Update(resource Resource, fields Fields) *check.Reply {
	return a.Call(http.MethodPatch, resource.Path(), Wrap(resource.Kind, fields))
}

// SetEnabled disables or enables a throwaway.
func (a *API) SetEnabled(resource Resource, enabled bool) *check.Reply {
	return a.Update(resource, Fields{Enabled: &enabled})
}

// Delete removes whatever is at a path: a throwaway, a grant, a membership, a credential or a trust.
func (a *API) Delete(path string) *check.Reply { return a.Call(http.MethodDelete, path, "") }
