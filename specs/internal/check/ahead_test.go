package check

import (
	"context"
	"errors"
	"net/http"
	"slices"
	"strings"
	"sync"
	"testing"
	"testing/synctest"
	"time"

	"github.com/onsi/gomega"

	"github.com/keystone-conformance/keystone-conformance/fixtures"
	"github.com/keystone-conformance/keystone-conformance/reports"
	"github.com/keystone-conformance/keystone-conformance/specs/target"
)

// watchedServer takes a second for each request, and notes those that it has finished.
type watchedServer struct {
	// takesOneWriter answers 500 to a POST that arrives while another is in flight.
	takesOneWriter bool

	mu       sync.Mutex
	inFlight []string
	finished []string
	// met lists the paths of requests that were in flight together.
	met []string
}

func (s *watchedServer) RoundTrip(request *http.Request) (*http.Response, error) {
	line, status := request.Method+" "+request.URL.Path, http.StatusOK
	s.mu.Lock()
	for _, other := range s.inFlight {
		s.met = append(s.met, other+" and "+line)
		if s.takesOneWriter && strings.HasPrefix(other, http.MethodPost) && request.Method == http.MethodPost {
			status = http.StatusInternalServerError
		}
	}
	s.inFlight = append(s.inFlight, line)
	s.mu.Unlock()

	var err error
	select {
	case <-time.After(time.Second):
	case <-request.Context().Done():
		err = request.Context().Err()
	}

	s.mu.Lock()
	defer s.mu.Unlock()
	at := slices.Index(s.inFlight, line)
	if s.inFlight = slices.Delete(s.inFlight, at, at+1); err != nil {
		return nil, err
	}
	s.finished = append(s.finished, line)
	return &http.Response{StatusCode: status, Header: http.Header{}, Body: http.NoBody}, nil
}

func (s *watchedServer) target() target.Target {
	return target.Target{World: fixtures.Conformance(), Transport: s}
}

func creation(path string) Request { return Request{Method: http.MethodPost, Path: path, Admin: true} }

func sendsTimes(n int, request Request) func(*C) {
	return func(c *C) {
		for range n {
			c.Send(request).ExpectStatus(http.StatusOK)
		}
	}
}

// createsThenReads is a case with three requests in its set-up, and one after it.
func createsThenReads(c *C) func() {
	sendsTimes(3, creation("/throwaway"))(c)
	return func() { c.Send(get("/rest")).ExpectStatus(http.StatusOK) }
}

func casesAfter(first func(*C), setUps ...func(*C) func()) []*Case {
	return casesOf(newProfile(func(s *Suite) {
		s.Must("p.a.first", "", "").Specify(first)
		later := s.Must("p.a.later", "", "")
		for _, setUp := range setUps {
			later.ItAfter("", setUp)
		}
	}))
}

func TestASetUpRunsWhileEarlierCasesDo(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		g, server, started := gomega.NewWithT(t), new(watchedServer), time.Now()

		results, line := runAll(server.target(), casesAfter(sendsTimes(7, get("/first")), createsThenReads, createsThenReads), true)

		g.Expect(line).To(gomega.Equal("passed, passed, passed"))
		g.Expect(time.Since(started)).To(gomega.Equal(9*time.Second), "of 15 requests, the six of the set-ups cost nothing")
		g.Expect(results[2].Exchanges).To(gomega.HaveLen(4), "the set-up is in the evidence")
		g.Expect(server.met).NotTo(gomega.ContainElement(gomega.ContainSubstring("/rest")))
	})
}

func TestWhatASetUpHasDoneOnceServesEarlierCases(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		server := new(watchedServer)
		createOnce := func(c *C) { Once(c, "shared", func() int { return c.Send(creation("/shared")).Status }) }
		first := func(c *C) {
			sendsTimes(2, get("/first"))(c)
			createOnce(c)
		}

		runAll(server.target(), casesAfter(first, func(c *C) func() { createOnce(c); return func() {} }), true)

		gomega.NewWithT(t).Expect(server.finished).To(gomega.ConsistOf("GET /first", "GET /first", "POST /shared"))
	})
}

type instantClock struct{}

func (instantClock) Advance(context.Context, time.Duration) error { return nil }

func TestNoSetUpRunsAhead(t *testing.T) {
	reads := sendsTimes(2, get("/first"))
	for name, row := range map[string]struct {
		first   func(*C)
		clock   target.Clock
		planned bool
	}{
		"without a plan":              {first: reads},
		"with a clock control":        {first: reads, clock: instantClock{}, planned: true},
		"beside a case that is alone": {first: func(c *C) { c.Alone(); reads(c) }, planned: true},
	} {
		synctest.Test(t, func(t *testing.T) {
			server := new(watchedServer)
			described := server.target()
			described.Clock = row.clock

			_, line := runAll(described, casesAfter(row.first, createsThenReads), row.planned)

			if line != "passed, passed" || len(server.met) > 0 || len(server.finished) != 6 {
				t.Errorf("%s: %s, with %q of which %q met", name, line, server.finished, server.met)
			}
		})
	}
}

func TestASetUpThatFailsAheadIsJudgedInItsTurn(t *testing.T) {
	for failures, want := range map[int]string{1: "passed, passed", 2: "passed, failed"} {
		synctest.Test(t, func(t *testing.T) {
			attempts := 0
			flaky := func(c *C) func() {
				attempts++
				c.Send(creation("/throwaway")).Expect("the attempt", attempts).To(gomega.BeNumerically(">", failures))
				return func() {}
			}
			if _, line := runAll(new(watchedServer).target(), casesAfter(sendsTimes(2, get("/")), flaky), true); line != want {
				t.Errorf("after %d failures: got %s, want %s", failures, line, want)
			}
		})
	}
}

func TestWritesThatMeetAreNoFault(t *testing.T) {
	for name, cases := range map[string][]*Case{
		"a case and a set-up": casesAfter(sendsTimes(4, creation("/login")), createsThenReads),
		"those of one case": casesAfter(func(c *C) {
			for _, reply := range c.SendAll(creation("/a"), creation("/b")) {
				reply.ExpectStatus(http.StatusOK)
			}
		}, func(*C) func() { return func() {} }),
	} {
		synctest.Test(t, func(t *testing.T) {
			server := &watchedServer{takesOneWriter: true}
			if _, line := runAll(server.target(), cases, true); line != "passed, passed" || len(server.met) == 0 {
				t.Errorf("%s: %s, where %q met", name, line, server.met)
			}
		})
	}
}

func TestACrashOnALoneRequestIsNotRepeated(t *testing.T) {
	requests := 0
	result := run(serving(t, func(w http.ResponseWriter, _ *http.Request) {
		requests++
		w.WriteHeader(http.StatusInternalServerError)
	}), sendsTimes(1, get("/")))
	if result.Status != reports.Failed || requests != 1 {
		t.Errorf("%s after %d requests", result.Status, requests)
	}
}

func TestAnInterruptSeesCreationsThroughAndStartsNoOther(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		g, server := gomega.NewWithT(t), new(watchedServer)
		ctx, cancel := context.WithTimeoutCause(t.Context(), 1500*time.Millisecond, errors.New("interrupted"))
		defer cancel()
		cases := casesAfter(sendsTimes(9, creation("/own")), createsThenReads, createsThenReads)
		session := NewSession(server.target())
		session.Plan(cases)

		session.Run(ctx, cases[0], func(reports.Case) {})

		g.Expect(server.inFlight).To(gomega.BeEmpty())
		finished := slices.Clone(server.finished)
		g.Expect(finished).To(gomega.ContainElements("POST /own", "POST /own", "POST /throwaway", "POST /throwaway"))
		time.Sleep(time.Minute)
		g.Expect(server.finished).To(gomega.Equal(finished))
	})
}
