// Package v3 is the token API of OpenStack Identity v3, as Keystone 22 serves it.
package v3

import "github.com/keystone-conformance/keystone-conformance/fakeserver/internal/web"

const tokensPath = "/v3/auth/tokens"

// Mount adds the routes, and makes Keystone's error body the default.
func Mount(r *web.Router) {
	r.Faults("/", WriteFault)
}
