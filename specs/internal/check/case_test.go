package check

import (
	"context"
	"errors"
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/onsi/gomega"

	"github.com/keystone-conformance/keystone-conformance/fixtures"
	"github.com/keystone-conformance/keystone-conformance/reports"
	"github.com/keystone-conformance/keystone-conformance/specs/schemas"
	"github.com/keystone-conformance/keystone-conformance/specs/target"
)

var ping = Request{Method: http.MethodGet, Path: "/", ReplyShape: ReplyShape{Success: schemas.V3Version, Fault: schemas.V3Fault}}

func serving(t *testing.T, handler http.HandlerFunc) target.Target {
	server := httptest.NewServer(handler)
	t.Cleanup(server.Close)
	return target.Target{URL: server.URL, World: fixtures.Conformance()}
}

func answering(t *testing.T, status int, body string) target.Target {
	return serving(t, func(w http.ResponseWriter, _ *http.Request) {
		w.Header().Set("Content-Type", "application/json")
		w.WriteHeader(status)
		_, _ = io.WriteString(w, body)
	})
}

func faultBody(code int) string {
	return fmt.Sprintf(`{"error":{"code":%d,"title":"t","message":"m"}}`, code)
}

func runIn(session *Session, level reports.Level, spec func(*C)) reports.Case {
	requirement := NewSuite().declare(level, "openstack-v3.test.rule", "", "", nil)
	requirement.Specify(spec)
	return runCase(session, requirement.Cases[0])
}

func runCase(session *Session, declared *Case) (result reports.Case) {
	session.Run(context.Background(), declared, func(ended reports.Case) { result = ended })
	return result
}

func run(t target.Target, spec func(*C)) reports.Case {
	return runIn(NewSession(t), reports.Must, spec)
}

func send(c *C) { c.Send(ping) }

func TestRepliesAreJudgedWithoutTheSpecAsking(t *testing.T) {
	for _, row := range []struct {
		status int
		body   string
		want   reports.Status
	}{
		{http.StatusNotFound, faultBody(404), reports.Passed},
		{http.StatusNotFound, faultBody(400), reports.Failed},
		{http.StatusOK, `{}`, reports.Failed},
		{http.StatusServiceUnavailable, faultBody(503), reports.Error},
		{http.StatusServiceUnavailable, `busy`, reports.Error},
		{http.StatusOK, strings.Repeat(" ", maxBody+1), reports.Error},
	} {
		if got := run(answering(t, row.status, row.body), send); got.Status != row.want {
			t.Errorf("%d %.40q is %s (%s), want %s", row.status, row.body, got.Status, got.Reason, row.want)
		}
	}
}

func TestAFailureShowsExpectedAndActualApart(t *testing.T) {
	g := gomega.NewWithT(t)
	spec := func(c *C) { c.Send(ping).ExpectStatus(http.StatusOK, http.StatusNoContent) }
	session := NewSession(answering(t, http.StatusNotFound, "<html>"))

	result := runIn(session, reports.Must, spec)
	g.Expect(result.Status).To(gomega.Equal(reports.Failed))
	g.Expect(result.Expected).To(gomega.HaveSuffix("200 OK or 204 No Content"))
	g.Expect(result.Actual).To(gomega.Equal("404 Not Found"))
	g.Expect(result.Exchanges).To(gomega.ConsistOf(gomega.HaveField("Culprit", true)))
	g.Expect(runIn(session, reports.Should, spec).Status).To(gomega.Equal(reports.Warned))
}

func TestACachedReplyIsInTheEvidenceOfEveryCase(t *testing.T) {
	requests := 0
	session := NewSession(serving(t, func(http.ResponseWriter, *http.Request) { requests++ }))
	for range 2 {
		result := runIn(session, reports.Must, func(c *C) { c.SendCached(ping, KeepAny) })
		if len(result.Exchanges) != 1 {
			t.Errorf("%s with %d exchanges", result.Status, len(result.Exchanges))
		}
	}
	if requests != 1 {
		t.Errorf("%d requests were sent", requests)
	}
}

func TestATargetThatHangsIsGivenUpOn(t *testing.T) {
	hanging := serving(t, func(_ http.ResponseWriter, r *http.Request) { <-r.Context().Done() })
	hanging.Timeout = 10 * time.Millisecond
	session := NewSession(hanging)
	for i := range maxStallsInARow + 1 {
		result := runIn(session, reports.Must, send)
		if tried := len(result.Exchanges) > 0; result.Status != reports.Error || tried != (i < maxStallsInARow) {
			t.Errorf("case %d is %s: %s", i, result.Status, result.Reason)
		}
	}
}

type idleClock struct{}

func (idleClock) Advance(context.Context, time.Duration) error { return nil }

func TestAClockThatDoesNotMoveIsNotBlamedOnTheServer(t *testing.T) {
	stuck := answering(t, http.StatusNotFound, faultBody(404))
	stuck.Clock = idleClock{}
	result := run(stuck, func(c *C) {
		c.WaitPast(c.Send(ping).Date.Add(time.Hour))
		c.Send(ping).ExpectStatus(http.StatusUnauthorized)
	})
	if result.Status != reports.Error || !strings.Contains(result.Reason, "clock") {
		t.Errorf("%s: %s", result.Status, result.Reason)
	}
}

type switchboardFunc func(enabled bool) error

func (f switchboardFunc) SetEnabled(_ context.Context, _ target.Kind, _ target.Named, enabled bool) error {
	return f(enabled)
}

func TestWhatWasDisabledIsEnabledAgainOnce(t *testing.T) {
	for name, row := range map[string]struct {
		spec    func(*C)
		refusal error
		want    reports.Status
	}{
		"after a failure": {spec: func(c *C) { c.Disable(c.Account()); send(c) }, want: reports.Failed},
		"by the spec":     {spec: func(c *C) { c.Disable(c.Account())() }, want: reports.Passed},
		"after an error":  {spec: func(c *C) { c.Disable(c.Account()) }, refusal: errors.New("no"), want: reports.Error},
	} {
		var calls []bool
		server := answering(t, http.StatusOK, `{}`)
		server.Switchboard = switchboardFunc(func(enabled bool) error {
			calls = append(calls, enabled)
			return row.refusal
		})
		if result := run(server, row.spec); result.Status != row.want || !slices.Equal(calls, []bool{false, true}) {
			t.Errorf("%s: %s, after the calls %v", name, result.Status, calls)
		}
	}
}

func TestAnUndeclaredNeedCannotHarmAnAccount(t *testing.T) {
	person := target.Target{Account: &target.Account{Password: "their-own"}}
	if result := run(person, func(c *C) { c.WithWrongPassword(c.Account(), "wrong") }); result.Status != reports.Error {
		t.Errorf("%s: %s", result.Status, result.Reason)
	}
}

func TestADeclaredFeatureIsNotProbed(t *testing.T) {
	missing := &Feature{Name: "extra", Absent: func(*C) string { return "no such route" }}
	for declared, want := range map[reports.Feature]reports.Status{"extra": reports.Passed, "other": reports.Unsupported} {
		server := target.Target{World: fixtures.Conformance(), Features: map[reports.Feature]bool{declared: true}}
		if result := run(server, func(c *C) { c.NeedFeature(missing) }); result.Status != want {
			t.Errorf("with %s declared: %s, want %s", declared, result.Status, want)
		}
	}
}

func TestTokensAreHiddenWhereverAServerPutsThem(t *testing.T) {
	const token = "c2VjcmV0LXRva2VuLTAxMjM0NTY3ODk"
	for _, body := range []string{
		`{"access":{"token":{"tenant":{"id":"1"},"id":"TOKEN"}}}`,
		`{"Access":{"Token":{"Id":"TOKEN"}}}`,
		`{"auth_token":"TOKEN"}`,
		`{"access":{"token":{"id":"TOKEN"`,
		`<access><token expires="x" id="TOKEN"/></access>`,
		`<access><token id='TOKEN'>`,
		"\xff\xfe{\x00" + strings.Join(strings.Split(token, ""), "\x00"),
	} {
		result := run(answering(t, http.StatusOK, strings.ReplaceAll(body, "TOKEN", token)), func(c *C) {
			reply := c.Send(ping)
			reply.Expect("the body", reply.At("access.token.id").Text()).To(gomega.Equal("another"))
		})
		if shown := strings.ReplaceAll(MarshalJSON(result), `\u0000`, ""); strings.Contains(shown, token[4:20]) {
			t.Errorf("the token shows for %q: %s", body, shown)
		}
	}
}
