// Package openstackv2 is OpenStack Identity v2.0: the login as it was documented in 2011, and the further routes as
// Keystone's Kilo release had them.
package openstackv2

import (
	"errors"
	"net/http"

	"github.com/keystone-conformance/keystone-conformance/fakeserver/internal/identity"
	v2 "github.com/keystone-conformance/keystone-conformance/fakeserver/internal/v2"
	"github.com/keystone-conformance/keystone-conformance/fakeserver/internal/web"
)

// Mount adds the routes.
func Mount(r *web.Router) {
	r.Faults("/v2.0", writeFault)
	r.Handle("GET /v2.0", v2.ShowVersion)
	r.Handle("GET /v2.0/extensions", listExtensions)
	r.Handle("GET /v2.0/extensions/{alias}", showExtension)
	r.Handle("GET /v2.0/tenants", listTenants)
	r.Handle("POST /v2.0/tokens", login)
	r.Handle("POST /v2.0/ec2tokens", signatureLogin)
	r.Handle("GET /v2.0/tokens/{token}", validate)
	r.Handle("DELETE /v2.0/tokens/{token}", revoke)
	r.Handle("GET /v2.0/tokens/{token}/endpoints", listEndpoints)
}

type kiloFault struct {
	Code    int    `json:"code"`
	Title   string `json:"title"`
	Message string `json:"message"`
}

func writeFault(x *web.Exchange, fault *web.Fault) {
	document := v2.Fault{Code: fault.Status, Message: fault.Message}.Document()
	switch {
	case fault.Status == http.StatusUnauthorized:
		x.Header().Set("WWW-Authenticate", `Keystone uri="`+x.BaseURL()+`"`)
	case fault.Status == http.StatusForbidden && errors.Is(fault, identity.UserDisabled):
		document.Root = "userDisabled"
	}
	if x.Quirk(web.V2ErrorFaults) {
		document.Root, document.Body = "error", kiloFault{fault.Status, http.StatusText(fault.Status), fault.Message}
		_ = document.SendJSON(x, fault.Status) // a fault always encodes
		return
	}
	_ = document.Send(x, fault.Status)
}
