// Package oslo is what Keystone has from the middleware that all OpenStack services share: an id on every reply, and
// a health check.
package oslo

import (
	"net/http"

	"github.com/keystone-conformance/keystone-conformance/fakeserver/internal/web"
)

// Mount adds both.
func Mount(r *web.Router) {
	r.RequestIDs = true
	r.Handle(web.AnyMethod+" /healthcheck/{rest...}", healthcheck)
}

// healthcheck answers as a Keystone with no health plugins does, whatever the method.
func healthcheck(x *web.Exchange) error {
	x.OmitVary = true
	if x.Request.Method == http.MethodHead {
		return x.Empty(http.StatusNoContent)
	}
	switch x.Negotiate("text/plain", "text/html", web.JSONType) {
	case web.JSONType:
		return x.Send(http.StatusOK, web.JSONType, []byte(`{"detailed": false, "reasons": []}`))
	case "text/html":
		return x.Send(http.StatusOK, "text/html; charset=UTF-8", []byte("<!DOCTYPE html><title>Health</title><p>Healthy.</p>\n"))
	}
	return x.Send(http.StatusOK, "text/plain; charset=UTF-8", nil)
}
