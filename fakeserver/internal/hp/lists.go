package hp

import (
	"net/http"

	"github.com/keystone-conformance/keystone-conformance/fakeserver/internal/identity"
	"github.com/keystone-conformance/keystone-conformance/fakeserver/internal/web"
)

// DefaultLimit is the length of a page when the query gives none.
const DefaultLimit = 100

// ReadNameFilter returns the filter of a list's name parameter, which cannot be combined with paging.
func ReadNameFilter(x *web.Exchange) (func(*identity.Project) bool, error) {
	query := x.Query()
	name := query.Get("name")
	if name != "" && query.Get("limit")+query.Get("marker") != "" {
		return nil, web.Errorf(http.StatusBadRequest, "The name filter cannot be combined with limit or marker.")
	}
	return func(project *identity.Project) bool { return name == "" || project.Name == name }, nil
}
