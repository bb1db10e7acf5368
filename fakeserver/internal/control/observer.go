package control

import (
	"log/slog"
	"net/http"
	"slices"
	"strings"

	"github.com/keystone-conformance/keystone-conformance/fakeserver/internal/web"
	"github.com/keystone-conformance/keystone-conformance/internal/plaintext"
)

// maxRecordedText bounds each text of a record that a client chooses.
const maxRecordedText = 512

// apiObserver injects faults into the identity APIs, and records and logs their requests.
type apiObserver struct{ *Controller }

func (o apiObserver) Intercept(x *web.Exchange) error {
	if fault, found := o.faults.take(callOf(x)); found {
		return fault.apply(x)
	}
	return nil
}

func (o apiObserver) Finished(x *web.Exchange) {
	request := recordOf(x)
	o.requests.add(request, callOf(x))
	o.log(x, slog.LevelInfo, request)
}

// controlObserver only logs, so that a test's own steps neither fail nor show up in its counts.
type controlObserver struct{ *Controller }

func (controlObserver) Intercept(*web.Exchange) error { return nil }

func (o controlObserver) Finished(x *web.Exchange) {
	level := slog.LevelInfo
	if x.Pattern == healthPath {
		level = slog.LevelDebug // a container is asked every few seconds
	}
	o.log(x, level, recordOf(x))
}

func (c *Controller) log(x *web.Exchange, level slog.Level, r Request) {
	if c.settings.Logger == nil {
		return
	}
	attributes := []slog.Attr{slog.String("method", r.Method), slog.String("path", r.Path), slog.Int("status", r.Status)}
	if r.User != "" {
		attributes = append(attributes, slog.String("user", r.User))
	}
	if r.Reason != "" {
		attributes = append(attributes, slog.String("reason", r.Reason))
	}
	c.settings.Logger.LogAttrs(x.Request.Context(), level, "request", attributes...)
}

var knownMethods = []string{
	http.MethodGet, http.MethodPost, http.MethodHead, http.MethodDelete, http.MethodPut, http.MethodPatch, http.MethodOptions,
}

func callOf(x *web.Exchange) call {
	c := call{pattern: x.Pattern}
	if slices.Contains(knownMethods, x.Request.Method) { // or a client could make up counters without end
		c.method = x.Request.Method
	}
	if x.User != nil {
		c.userID, c.userName = x.User.ID, x.User.Name
	}
	return c
}

func recordOf(x *web.Exchange) Request {
	r := Request{
		Time: x.Finished, Method: x.Request.Method, Path: hideTokens(x), Query: x.Request.URL.RawQuery, Status: x.Status,
	}
	if len(r.Method)+len(x.Request.RequestURI) > maxRecordedText {
		r.Method, r.Path, r.Query = bounded(r.Method), bounded(r.Path), bounded(r.Query)
	}
	if x.User != nil {
		r.User = x.User.Name
	}
	if x.Refusal != nil {
		r.Reason = bounded(x.Refusal.Error())
	}
	return r
}

// bounded copies, as a part of a string keeps all of it in memory.
func bounded(text string) string { return strings.Clone(plaintext.Shorten(text, maxRecordedText)) }

// hideTokens returns the path without the token that v2.0 puts there, even if the path matched no route.
func hideTokens(x *web.Exchange) string {
	if x.Path == x.Pattern {
		return x.Path
	}
	segments := strings.Split(x.Path, "/")
	afterTokens := false
	for i, segment := range segments {
		if afterTokens && segment != "" || x.Store.MentionsToken(segment) {
			segments[i] = "{token}"
		}
		if segment != "" {
			afterTokens = strings.EqualFold(segment, "tokens")
		}
	}
	return "/" + strings.Join(segments[1:], "/")
}
