package hpv3

import (
	"net/http"
	"slices"
	"strconv"

	"github.com/keystone-conformance/keystone-conformance/fakeserver/internal/hp"
	"github.com/keystone-conformance/keystone-conformance/fakeserver/internal/identity"
	v2 "github.com/keystone-conformance/keystone-conformance/fakeserver/internal/v2"
	"github.com/keystone-conformance/keystone-conformance/fakeserver/internal/web"
)

type projectBody struct {
	ID          identity.ID `json:"id" xml:"id,attr"`
	Name        string      `json:"name" xml:"name,attr"`
	Domain      identity.ID `json:"domain_id" xml:"domain_id,attr"`
	Enabled     bool        `json:"enabled" xml:"enabled,attr"`
	Description string      `json:"description,omitempty" xml:"description,attr,omitempty"`
	v2.Extra
}

type projectList struct {
	Projects []projectBody `json:"ArrayList" xml:"project"`
}

func newProjectBody(x *web.Exchange, p *identity.Project) projectBody {
	return projectBody{p.ID, p.Name, p.Domain, !p.Disabled, p.Description, v2.NewExtra(x)}
}

func listProjects(x *web.Exchange) error {
	caller, err := hp.Caller(x)
	if err != nil {
		return refusals.Refuse(err)
	}
	wanted, err := readProjectFilter(x)
	if err != nil {
		return err
	}
	page, err := v2.Page(x, v2.ProjectsOf(x, caller), wanted, hp.DefaultLimit)
	if err != nil {
		return err
	}
	list := projectList{Projects: []projectBody{}}
	for _, project := range page {
		list.Projects = append(list.Projects, newProjectBody(x, project))
	}
	return v2.Document{Namespace: namespace, Root: "projects", Body: list, JSON: list}.Send(x, http.StatusOK)
}

func readProjectFilter(x *web.Exchange) (func(*identity.Project) bool, error) {
	named, err := hp.ReadNameFilter(x)
	if err != nil {
		return nil, err
	}
	state := x.Query().Get("enabled")
	enabled, err := strconv.ParseBool(state)
	if state != "" && err != nil {
		return nil, web.Errorf(http.StatusBadRequest, "The enabled filter must be true or false.")
	}
	return func(p *identity.Project) bool {
		return named(p) && (state == "" || p.Disabled != enabled)
	}, nil
}

func showProject(x *web.Exchange) error {
	caller, err := hp.Caller(x)
	if err != nil {
		return refusals.Refuse(err)
	}
	var project *identity.Project
	x.Store.View(func(d *identity.Directory) { project = d.Projects.Get(identity.ID(x.Param("project"))) })
	if project == nil {
		return web.Errorf(http.StatusNotFound, "There is no such project.")
	}
	if !slices.ContainsFunc(v2.ProjectsOf(x, caller), func(own *identity.Project) bool { return own.ID == project.ID }) {
		return refusals.Refuse(identity.NoRole)
	}
	return v2.Document{Namespace: namespace, Root: "project", Body: newProjectBody(x, project)}.Send(x, http.StatusOK)
}
