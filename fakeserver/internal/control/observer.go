package control

import (
	"cmp"
	"errors"
	"log/slog"
	"net/http"
	"slices"
	"strings"
	"time"

	"github.com/keystone-conformance/keystone-conformance/fakeserver/internal/redact"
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
	if x.Refusal == nil || !errors.Is(x.Refusal, errReset) {
		o.requests.add(request, callOf(x), x.Request.Header, x.SentBody())
	}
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
	logger, ctx := c.settings.Logger, x.Request.Context()
	if logger == nil || !logger.Enabled(ctx, level) {
		return
	}
	record := slog.NewRecord(time.Now(), level, "request", 0) // Logger.Log would also walk the stack
	record.AddAttrs(slog.String("method", r.Method), slog.String("path", r.Path), slog.Int("status", r.Status))
	if r.User != "" {
		record.AddAttrs(slog.String("user", r.User))
	}
	if r.Reason != "" {
		record.AddAttrs(slog.String("reason", r.Reason))
	}
	_ = logger.Handler().Handle(ctx, record) // a broken log is no reason to fail the request
}

var knownMethods = []string{
	http.MethodGet, http.MethodPost, http.MethodHead, http.MethodDelete, http.MethodPut, http.MethodPatch, http.MethodOptions,
}

// knownMethod returns a constant, or nothing. The request's own string would keep its whole first line in memory.
func knownMethod(x *web.Exchange) string {
	if at := slices.Index(knownMethods, x.Request.Method); at >= 0 {
		return knownMethods[at]
	}
	return ""
}

func callOf(x *web.Exchange) call {
	c := call{method: knownMethod(x), pattern: x.Pattern} // or a client could make up counters without end
	if x.User != nil {
		c.userID, c.userName = x.User.ID, x.User.Name
	}
	return c
}

func recordOf(x *web.Exchange) Request {
	r := Request{
		Time: x.Finished, Method: cmp.Or(knownMethod(x), x.Request.Method), Path: hideTokens(x),
		Query: strings.Clone(x.Request.URL.RawQuery), Status: x.Status,
	}
	if len(r.Method)+len(x.Request.RequestURI) > maxRecordedText {
		r.Method, r.Path, r.Query = bounded(r.Method), bounded(r.Path), bounded(r.Query)
	}
	if x.User != nil {
		r.User = x.User.Name
	}
	if x.Refusal != nil {
		r.Reason = bounded(reasonOf(x))
	}
	return r
}

// reasonOf hides a token that a client sent in place of an id or a name, which a refusal quotes.
func reasonOf(x *web.Exchange) string {
	reason := x.Refusal.Error()
	if !x.Store.MentionsToken(reason) {
		return reason
	}
	words := strings.Fields(reason)
	for i, word := range words {
		if x.Store.MentionsToken(word) {
			words[i] = redact.Token
		}
	}
	return strings.Join(words, " ")
}

// bounded copies, as a part of a string keeps all of it in memory.
func bounded(text string) string { return strings.Clone(plaintext.Shorten(text, maxRecordedText)) }

// hideTokens returns the path without the token that v2.0 puts there, even if the path matched no route.
func hideTokens(x *web.Exchange) string {
	if x.Path == x.Pattern {
		return x.Pattern
	}
	segments := strings.Split(x.Path, "/")
	afterTokens := false
	for i, segment := range segments {
		if afterTokens && segment != "" || x.Store.MentionsToken(segment) {
			segments[i] = redact.Token
		}
		if segment != "" {
			afterTokens = strings.EqualFold(segment, "tokens")
		}
	}
	return "/" + strings.Join(segments[1:], "/")
}
