// Package hpv2 is HP Cloud's v2.0 token API with its HP-IDM extension.
package hpv2

import (
	"github.com/keystone-conformance/keystone-conformance/fakeserver/internal/hp"
	"github.com/keystone-conformance/keystone-conformance/fakeserver/internal/web"
)

const (
	extensionNamespace = "http://www.hp.com/identity/api/ext/HP-IDM/v1.0"
	extensionPath      = "/v2.0/HP-IDM/v1.0"
)

// Mount adds the routes.
func Mount(r *web.Router) {
	hp.Handle(r, "POST /v2.0/tokens", login)
	hp.Handle(r, "GET /v2.0/tokens/{token}", validate)
	hp.Handle(r, "HEAD /v2.0/tokens/{token}", check)
	hp.Handle(r, "GET /v2.0/tenants", listTenants)
	hp.Handle(r, "POST "+extensionPath+"/tokens/{token}", refresh)
	hp.Handle(r, "DELETE "+extensionPath+"/tokens/{token}", revoke)
	// The document spells this route both ways.
	for _, path := range []string{extensionPath + "/ec2tokens", extensionPath + "/ec2Tokens"} {
		hp.Handle(r, "POST "+path, signatureLogin)
		r.Faults(path, writeJSONFault)
	}
}
