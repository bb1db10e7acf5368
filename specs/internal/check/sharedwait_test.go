package check

import (
	"context"
	"net/http"
	"testing"
	"testing/synctest"
	"time"

	"github.com/onsi/gomega"

	"github.com/keystone-conformance/keystone-conformance/fixtures"
	"github.com/keystone-conformance/keystone-conformance/reports"
	"github.com/keystone-conformance/keystone-conformance/specs/target"
)

// slowServer takes a second for each request.
type slowServer struct{}

func (slowServer) RoundTrip(*http.Request) (*http.Response, error) {
	time.Sleep(time.Second)
	return &http.Response{StatusCode: http.StatusOK, Header: http.Header{}, Body: http.NoBody}, nil
}

func waitingTarget() target.Target {
	return target.Target{World: fixtures.Conformance(), Transport: slowServer{}, Clock: target.RealWait{Budget: 2 * time.Hour}}
}

func TestCasesThatShareWaitsCostOneLifetime(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		g, started := gomega.NewWithT(t), time.Now()
		s := newProfile(func(s *Suite) {
			s.ShareWaits()
			s.Must("p.a.other", "", "").Specify(func(c *C) { c.Send(get("/")); time.Sleep(10 * time.Minute) })
			expiry := s.Must("p.a.expiry", "", "", Clock)
			for _, lifetime := range []time.Duration{time.Hour, 30 * time.Minute, time.Hour} {
				expiry.It("", func(c *C) {
					expires := c.Send(get("/")).Date.Add(lifetime)
					c.WaitPast(expires)
					reply := c.Send(get("/"))
					reply.Expect("the time", reply.Date).To(gomega.BeTemporally("~", expires.Add(5*time.Second), 4*time.Second))
				})
			}
		})
		server := waitingTarget()
		var told []time.Time
		server.Waiting = func(ends time.Time) { told = append(told, ends) }

		_, line := runAll(server, casesOf(s), true)

		g.Expect(line).To(gomega.Equal("passed, passed, passed, passed"))
		g.Expect(time.Since(started)).To(gomega.BeNumerically("~", time.Hour, 10*time.Second))
		g.Expect(told).To(gomega.HaveEach(gomega.BeTemporally("~", time.Now(), 3*time.Second)))
		g.Expect(len(told)).To(gomega.BeNumerically("~", 50, 1))
	})
}

func TestAnInterruptLetsWaitingCasesCleanUp(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		ctx, interrupt := context.WithCancel(t.Context())
		cleaned, started := false, time.Now()
		cases := casesOf(newProfile(func(s *Suite) {
			s.ShareWaits()
			s.Must("p.a.other", "", "").Specify(func(*C) { interrupt() })
			s.Must("p.a.expiry", "", "", Clock).Specify(func(c *C) {
				c.DeferCleanup(func(context.Context) error { cleaned = true; return nil })
				c.Wait(time.Hour)
			})
		}))
		session := NewSession(waitingTarget())
		session.Plan(cases)
		session.Run(ctx, cases[0], func(reports.Case) {})
		if !cleaned || time.Since(started) > 0 {
			t.Errorf("cleaned up: %t, after %s", cleaned, time.Since(started))
		}
	})
}

func TestWaitsAreSharedOnlyWhereTheWorldHasTheUsersForIt(t *testing.T) {
	for user, want := range map[UserName]time.Duration{Member: time.Hour, "nobody": 2 * time.Hour} {
		synctest.Test(t, func(t *testing.T) {
			started := time.Now()
			runAll(waitingTarget(), casesOf(newProfile(func(s *Suite) {
				s.ShareWaitsWith(user)
				wait := func(c *C) { c.Wait(time.Hour) }
				s.Must("p.a.expiry", "", "").It("one", wait, Clock).It("two", wait, Clock)
			})), true)
			if took := time.Since(started); took != want {
				t.Errorf("with %s the waits took %s, not %s", user, took, want)
			}
		})
	}
}
