package v3

import (
	"errors"
	"maps"
	"net/http"
	"slices"

	"github.com/keystone-conformance/keystone-conformance/fakeserver/internal/identity"
	"github.com/keystone-conformance/keystone-conformance/fakeserver/internal/web"
)

// unsupportedMethod is the name of the fault that lists the login methods on offer.
const unsupportedMethod = "unsupportedMethod"

// WriteFault sends Keystone's error body.
func WriteFault(x *web.Exchange, fault *web.Fault) {
	if receipt, ok := errors.AsType[*identity.Receipt](fault); ok {
		writeReceipt(x, receipt)
		return
	}
	if fault.Status == http.StatusUnauthorized {
		x.Header().Set("WWW-Authenticate", `Keystone uri="`+x.BaseURL()+`/v3"`)
	}
	e := x.Encoder()
	e.Object("", func() {
		e.Object("error", func() {
			e.Value("code", fault.Status)
			e.String("title", http.StatusText(fault.Status))
			e.String("message", fault.Message)
			if fault.Name == unsupportedMethod {
				e.Object("identity", func() { e.Value("methods", offeredMethods(x)) })
			}
		})
	})
	_ = x.Send(fault.Status, web.JSONType, e.Bytes()) // always nil
}

func offeredMethods(x *web.Exchange) []string {
	methods := slices.Sorted(maps.Keys(proofParsers))
	if ServesOAuth1(x) {
		methods = append(methods, identity.OAuth1Method)
	}
	return methods
}

// Unauthorized is the one answer to every bad credential. Only the log learns the cause. A fault, such as an
// injected one, passes through.
func Unauthorized(cause error) error {
	return translate(http.StatusUnauthorized, "The request you have made requires authentication.", cause)
}

// Forbidden is the answer to a caller whom the policy does not allow an action, such as "identity:validate_token".
func Forbidden(action string) error {
	return web.Errorf(http.StatusForbidden, "You are not authorized to perform the requested action: %s.", action)
}

func tokenNotFound(cause error) error {
	return translate(http.StatusNotFound, "Could not find the token.", cause)
}

func translate(status int, message string, cause error) error {
	if web.IsFault(cause) {
		return cause
	}
	return web.Refuse(status, message, cause)
}
