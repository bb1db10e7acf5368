package control

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"net/http"
	"strings"
	"time"

	"github.com/keystone-conformance/keystone-conformance/fakeserver/internal/web"
)

const (
	root       = "/_control"
	healthPath = root + "/health"
)

func (c *Controller) routes() *web.Router {
	r := &web.Router{}
	r.Faults("/", writeFault)
	r.Handle("GET "+healthPath, func(x *web.Exchange) error {
		return x.JSON(http.StatusOK, map[string]string{"status": "ok"})
	})
	for route, handler := range map[string]web.Handler{
		"GET /clock":            c.showClock,
		"POST /clock":           c.moveClock,
		"PATCH /users/{id}":     switchWith(c.SetUserEnabled),
		"PATCH /projects/{id}":  switchWith(c.SetProjectEnabled),
		"PATCH /domains/{id}":   switchWith(c.SetDomainEnabled),
		"POST /seed":            c.seed,
		"GET /dump":             c.showDump,
		"PUT /endpoints/{type}": c.putEndpoint,
		"POST /tokens":          c.issueToken,
		"POST /tokens/expire":   endTokensWith(c.Expire, c.Store.ExpireAll),
		"POST /tokens/revoke":   endTokensWith(c.Revoke, c.Store.RevokeAll),
		"GET /env":              c.showEnv,
		"GET /clouds.yaml":      c.showCloudsYAML,
		"POST /faults":          c.injectFault,
		"DELETE /faults":        just(c.ClearFaults),
		"GET /requests":         c.listRequests,
		"GET /requests/count":   c.countRequests,
		"DELETE /requests":      just(c.ClearRequests),
		"GET /quirks":           c.showQuirks,
		"PUT /quirks":           c.putQuirks,
		"POST /reset":           just(c.Reset),
	} {
		r.Handle(strings.Replace(route, " ", " "+root, 1), c.guarded(handler))
	}
	return r
}

// guarded checks the caller, and tells them in full why a control failed. A handler that sent nothing gives 204.
func (c *Controller) guarded(handler web.Handler) web.Handler {
	return func(x *web.Exchange) error {
		if err := c.guard(x); err != nil {
			return err
		}
		switch err := handler(x); {
		case err == nil && x.Status == 0:
			return x.Empty(http.StatusNoContent)
		case err == nil || web.IsFault(err):
			return err
		case errors.Is(err, ErrNotFound):
			return web.Errorf(http.StatusNotFound, "%v", err)
		default:
			return web.Errorf(http.StatusBadRequest, "%v", err)
		}
	}
}

func writeFault(x *web.Exchange, fault *web.Fault) {
	body := map[string]any{"code": fault.Status, "title": http.StatusText(fault.Status), "message": fault.Message}
	_ = x.JSON(fault.Status, map[string]any{"error": body}) // numbers and strings always encode
}

func just(action func()) web.Handler {
	return func(*web.Exchange) error {
		action()
		return nil
	}
}

// decode reads JSON whatever the Content-Type, so that curl -d needs no header. No body is the empty object.
func decode[T any](x *web.Exchange) (request T, err error) {
	body, err := x.Body()
	if err != nil || len(body) == 0 {
		return request, err
	}
	fields, err := web.DecodeJSON(body)
	if err != nil {
		return request, err
	}
	for key, value := range fields {
		if value == nil {
			return request, fmt.Errorf("%q cannot be null", key)
		}
	}
	body, _ = json.Marshal(fields) // now in UTF-8
	decoder := json.NewDecoder(bytes.NewReader(body))
	decoder.DisallowUnknownFields()
	err = decoder.Decode(&request)
	if mistake, ok := errors.AsType[*json.UnmarshalTypeError](err); ok {
		return request, fmt.Errorf("%q cannot be a JSON %s", strings.ToLower(mistake.Field), mistake.Value)
	}
	return request, err
}

// duration is a time.Duration written as "1h30m".
type duration time.Duration

func (d *duration) UnmarshalText(text []byte) error {
	parsed, err := time.ParseDuration(string(text))
	if err != nil {
		return fmt.Errorf(`%q is not a duration such as "500ms", "90s" or "13h"`, text)
	}
	*d = duration(parsed)
	return nil
}

// replyBody is written as a string, or as the JSON that it is to be.
type replyBody string

func (b *replyBody) UnmarshalJSON(value []byte) error {
	if json.Unmarshal(value, (*string)(b)) != nil {
		*b = replyBody(value)
	}
	return nil
}

// headerValues is written as a string, or as a list of them.
type headerValues []string

func (v *headerValues) UnmarshalJSON(value []byte) error {
	var one *string
	if json.Unmarshal(value, &one) == nil && one != nil {
		*v = headerValues{*one}
	} else if json.Unmarshal(value, (*[]string)(v)) != nil || *v == nil {
		return errors.New("a header's value must be a string or a list of strings")
	}
	return nil
}
