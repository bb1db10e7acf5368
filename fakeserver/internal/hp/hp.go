// Package hp is what HP's APIs share: the faults, the headers, the versions, and who may revoke a token.
package hp

import (
	"maps"
	"net/http"
	"strings"
	"unicode"

	"github.com/keystone-conformance/keystone-conformance/fakeserver/internal/identity"
	v2 "github.com/keystone-conformance/keystone-conformance/fakeserver/internal/v2"
	"github.com/keystone-conformance/keystone-conformance/fakeserver/internal/web"
)

// TimeLayout is how HP writes a time.
const TimeLayout = v2.Milliseconds

// Mount adds the list of versions, and makes HP's fault body the default.
func Mount(r *web.Router) {
	r.Faults("/", func(x *web.Exchange, fault *web.Fault) {
		_ = Fault(x, fault).Send(x, fault.Status) // a fault always encodes
	})
	Handle(r, "GET /", listVersions)
	Handle(r, "GET /v2.0", v2.ShowVersion)
	Handle(r, "GET /v3", func(x *web.Exchange) error { return describeV3(x).Document().Send(x, http.StatusOK) })
}

// Handle adds a route whose replies may not be cached.
func Handle(r *web.Router, route string, handler web.Handler) {
	r.Handle(route, func(x *web.Exchange) error {
		forbidCaching(x)
		return handler(x)
	})
}

func forbidCaching(x *web.Exchange) {
	x.Header().Set("Cache-Control", "no-cache")
	x.Header().Set("Pragma", "no-cache")
	x.Header().Set("Expires", "-1")
}

// Fault sets the headers of a fault, and returns its body.
func Fault(x *web.Exchange, fault *web.Fault) v2.Document {
	forbidCaching(x)
	message := strings.ToUpper(strings.ReplaceAll(http.StatusText(fault.Status), " ", "_"))
	return v2.Fault{Code: fault.Status, Message: message, Details: fault.Message}.Document()
}

// Refusals returns an operation's table. In each one, a disabled user or user's domain is 403.
func Refusals(otherwise int, others map[identity.Reason]int) v2.Statuses {
	statuses := map[identity.Reason]int{
		identity.UserDisabled:       http.StatusForbidden,
		identity.UserDomainDisabled: http.StatusForbidden,
	}
	maps.Copy(statuses, others)
	return v2.Statuses{For: statuses, Otherwise: otherwise}
}

// SetHeader sends text from the world, unless it is empty. A control character, which no header can hold, becomes
// a space.
func SetHeader(x *web.Exchange, name, text string) {
	if text == "" {
		return
	}
	x.Header().Set(name, strings.Map(func(c rune) rune {
		if unicode.IsControl(c) {
			return ' '
		}
		return c
	}, text))
}

// ReadKeyPair reads an access key and its secret.
func ReadKeyPair(credential web.Object) identity.Proof {
	credential.Require("accessKey")
	credential.Require("secretKey")
	return identity.KeyPair{Access: credential.String("accessKey"), Secret: identity.Secret(credential.String("secretKey"))}
}
