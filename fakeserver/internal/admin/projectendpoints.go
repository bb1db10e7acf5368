package admin

import (
	"cmp"
	"net/http"
	"slices"

	"github.com/keystone-conformance/keystone-conformance/fakeserver/internal/identity"
)

func mountProjectEndpoints(r routes) {
	association := projectAssociation[identity.Endpoint]{
		of:   endpoints,
		list: func(f *identity.EndpointFilter) *[]identity.ID { return &f.Endpoints },
		show: (*call).done,
	}
	association.mount(r, endpointFilterRoot+"/projects/{project}/endpoints/{id}")
	r.handle("GET "+endpointFilterRoot+"/endpoints/{id}/projects", func(c *call) error {
		_, missing := endpoints.find(c, c.id("id"))
		if err := cmp.Or(c.enforce(auditor, nil), missing); err != nil {
			return err
		}
		return association.sendProjects(c)
	})
	r.handle("GET "+endpointFilterRoot+"/projects/{project}/endpoints", func(c *call) error {
		project, err := projects.authorize(c, "project", auditor)
		if err != nil {
			return err
		}
		return c.sendCollection("endpoints", endpoints.documents(c, c.dir.EndpointsOf(project.ID)))
	})
}

// projectAssociation ties endpoints, or endpoint groups, to projects. Its routes name the two {id} and {project}.
type projectAssociation[T any] struct {
	of   *resource[T]
	list func(*identity.EndpointFilter) *[]identity.ID
	// show answers a GET of an association that exists.
	show handler
}

func (a projectAssociation[T]) mount(r routes, path string) {
	for _, method := range []string{http.MethodGet, http.MethodPut, http.MethodDelete} {
		r.handle(method+" "+path, a.serve)
	}
}

func (a projectAssociation[T]) serve(c *call) error {
	project, id := c.id("project"), c.id("id")
	_, noProject := projects.find(c, project)
	_, missing := a.of.find(c, id)
	if err := cmp.Or(c.enforce(adminOrRead(auditor), nil), noProject, missing); err != nil {
		return err
	}
	filter := *cmp.Or(c.dir.EndpointFilters.Get(project), &identity.EndpointFilter{Project: project})
	ids := a.list(&filter)
	switch adding, exists := c.Request.Method == http.MethodPut, slices.Contains(*ids, id); {
	case adding && exists:
		return conflict("project_" + a.of.name)
	case adding:
		*ids = append(slices.Clone(*ids), id)
	case !exists:
		return notFound(a.of.name+" in the project", id)
	case c.reads():
		return a.show(c)
	default:
		*ids = without(*ids, id)
	}
	return cmp.Or(c.dir.EndpointFilters.Put(&filter), c.done())
}

func (a projectAssociation[T]) exists(c *call, project, id identity.ID) bool {
	filter := c.dir.EndpointFilters.Get(project)
	return filter != nil && slices.Contains(*a.list(filter), id) && a.of.table(c.dir).Get(id) != nil
}

func (a projectAssociation[T]) sendProjects(c *call) error {
	associated := where(projectTable{c.dir}.All(), func(p *identity.Project) bool { return a.exists(c, p.ID, c.id("id")) })
	return c.sendCollection("projects", projects.documents(c, associated))
}
