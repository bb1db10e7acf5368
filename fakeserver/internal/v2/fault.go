package v2

import (
	"cmp"
	"errors"
	"net/http"

	"github.com/keystone-conformance/keystone-conformance/fakeserver/internal/identity"
	"github.com/keystone-conformance/keystone-conformance/fakeserver/internal/web"
)

var faultNames = map[int]string{
	http.StatusBadRequest:            "badRequest",
	http.StatusUnauthorized:          "unauthorized",
	http.StatusForbidden:             "forbidden",
	http.StatusNotFound:              "itemNotFound",
	http.StatusMethodNotAllowed:      "badMethod",
	http.StatusRequestEntityTooLarge: "overLimit",
	http.StatusTooManyRequests:       "overLimit",
	http.StatusServiceUnavailable:    "serviceUnavailable",
}

// Fault is the body of a named fault.
type Fault struct {
	Code    int    `json:"code" xml:"code,attr"`
	Message string `json:"message" xml:"message"`
	Details string `json:"details,omitempty" xml:"details,omitempty"`
}

// Document names the fault after its status.
func (f Fault) Document() Document {
	return Document{Namespace: Namespace, Root: cmp.Or(faultNames[f.Code], "identityFault"), Body: f}
}

// Statuses is one operation's table of refusals.
type Statuses struct {
	For       map[identity.Reason]int
	Otherwise int
}

// Refuse turns a reason into a fault. A 401 does not tell the client what was wrong. A fault, such as an injected
// one, passes through.
func (s Statuses) Refuse(err error) error {
	if web.IsFault(err) {
		return err
	}
	reason, _ := errors.AsType[identity.Reason](err)
	status := cmp.Or(s.For[reason], s.Otherwise)
	if status == http.StatusUnauthorized {
		return web.Refuse(status, "The request is not authorized.", err)
	}
	return web.Refuse(status, "The request is refused: "+err.Error()+".", err)
}
