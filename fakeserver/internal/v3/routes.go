// Package v3 is the token API of OpenStack Identity v3, as Keystone 22 serves it.
package v3

import "github.com/keystone-conformance/keystone-conformance/fakeserver/internal/web"

const tokensPath = "/v3/auth/tokens"

// Mount adds the routes, and makes Keystone's error body the default.
func Mount(r *web.Router) {
	r.Faults("/", WriteFault)
	r.Vary = []string{"X-Auth-Token"}
	r.Handle("GET /", listVersions)
	r.Handle("GET /v3", showVersion)
	r.Handle("POST "+tokensPath, login)
	r.Handle("GET "+tokensPath, validate)
	r.Handle("DELETE "+tokensPath, revoke)
	r.Handle("GET /v3/auth/system", listSystem)
	r.Handle("GET /v3/auth/catalog", showCatalog)
	r.Handle("POST /v3/ec2tokens", ec2Login)
	r.Handle("POST /v3/s3tokens", s3Login)
}
