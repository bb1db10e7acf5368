// Package hpv3 is HP Cloud's early draft of the v3 API: tokens and the list of projects.
package hpv3

import (
	"github.com/keystone-conformance/keystone-conformance/fakeserver/internal/hp"
	"github.com/keystone-conformance/keystone-conformance/fakeserver/internal/web"
)

const namespace = "http://docs.openstack.org/identity/api/v3.0"

// Mount adds the routes.
func Mount(r *web.Router) {
	hp.Handle(r, "POST /v3/auth/tokens", login)
	hp.Handle(r, "GET /v3/auth/tokens", validate)
	hp.Handle(r, "DELETE /v3/auth/tokens", revoke)
	// The document's curl examples ask for the projects under /v2.0.
	for _, path := range []string{"/v3/projects", "/v2.0/projects"} {
		hp.Handle(r, "GET "+path, listProjects)
		hp.Handle(r, "GET "+path+"/{project}", showProject)
	}
}
