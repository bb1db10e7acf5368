// Package control lets time pass on a target, and disables and enables its users, projects and domains.
package control

import (
	"context"
	"fmt"
	"net/http"
	"net/url"
	"time"

	"github.com/keystone-conformance/keystone-conformance/fixtures"
	"github.com/keystone-conformance/keystone-conformance/runner/internal/rest"
	"github.com/keystone-conformance/keystone-conformance/specs/target"
)

// Routes controls a server through the /_control routes. A route that answers 501 is one that the server lacks.
type Routes struct {
	Client rest.Client
	URL    string
	Token  fixtures.Secret
}

// Advance moves the server's clock.
func (r Routes) Advance(ctx context.Context, by time.Duration) error {
	return r.call(ctx, http.MethodPost, "/clock", map[string]string{"advance": fmt.Sprintf("%ds", wholeSeconds(by))})
}

// SetEnabled enables or disables an entity.
func (r Routes) SetEnabled(ctx context.Context, kind target.Kind, entity target.Named, enabled bool) error {
	path := fmt.Sprintf("/%ss/%s", kind, url.PathEscape(string(entity.ID)))
	return r.call(ctx, http.MethodPatch, path, map[string]bool{"enabled": enabled})
}

func (r Routes) call(ctx context.Context, method, path string, body any) error {
	request := rest.Request{Method: method, URL: r.URL + path, Body: body}
	if r.Token != "" {
		request.Header = http.Header{"Authorization": {"Bearer " + string(r.Token)}}
	}
	reply, err := r.Client.Do(ctx, request)
	switch {
	case err != nil:
		return err
	case reply.Status == http.StatusNotImplemented:
		return fmt.Errorf("%w: %s; implement that route, or give a command for it", target.ErrUnavailable, reply)
	case reply.Status == http.StatusUnauthorized || reply.Status == http.StatusForbidden:
		return fmt.Errorf("%s; check --control-token", reply)
	case reply.IsWebPage():
		return fmt.Errorf("%s with a web page; check --control-url", reply)
	case !reply.OK():
		return fmt.Errorf("%s; check --control-url, which usually ends in /_control", reply)
	}
	return nil
}

func wholeSeconds(d time.Duration) int64 { return int64((d + time.Second - 1) / time.Second) }
