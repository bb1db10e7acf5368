package v2

import (
	"cmp"
	"net/http"
	"slices"
	"strconv"

	"github.com/keystone-conformance/keystone-conformance/fakeserver/internal/identity"
	"github.com/keystone-conformance/keystone-conformance/fakeserver/internal/web"
)

// ProjectsOf returns the projects on which a token's user has a role, in order of id.
func ProjectsOf(x *web.Exchange, token *identity.Token) (projects []*identity.Project) {
	x.Store.View(func(d *identity.Directory) { projects = d.ProjectsOf(token.User.ID) })
	slices.SortFunc(projects, func(a, b *identity.Project) int { return cmp.Compare(a.ID, b.ID) })
	return projects
}

// Page returns the wanted projects that follow the query's marker, up to its limit or else defaultLimit.
func Page(x *web.Exchange, projects []*identity.Project, wanted func(*identity.Project) bool, defaultLimit int) ([]*identity.Project, error) {
	limit := defaultLimit
	if text := x.Query().Get("limit"); text != "" {
		var err error
		if limit, err = strconv.Atoi(text); err != nil || limit < 0 {
			return nil, web.Errorf(http.StatusBadRequest, "The limit must be a whole number.")
		}
	}
	if marker := identity.ID(x.Query().Get("marker")); marker != "" {
		at := slices.IndexFunc(projects, func(project *identity.Project) bool { return project.ID == marker })
		if at < 0 {
			return nil, web.Errorf(http.StatusBadRequest, "The marker is not the id of an item in the list.")
		}
		projects = projects[at+1:]
	}
	projects = slices.DeleteFunc(projects, func(project *identity.Project) bool { return !wanted(project) })
	return projects[:min(limit, len(projects))], nil
}
