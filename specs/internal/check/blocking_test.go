package check

import (
	"fmt"
	"io"
	"net/http"
	"strings"
	"testing"

	"github.com/onsi/gomega"

	"github.com/keystone-conformance/keystone-conformance/reports"
	"github.com/keystone-conformance/keystone-conformance/specs/schemas"
	"github.com/keystone-conformance/keystone-conformance/specs/target"
)

func newProfile(declare func(*Suite)) *Suite {
	s := NewSuite()
	s.Profile("p", func() { declare(s) })
	return s
}

func casesOf(s *Suite) (cases []*Case) {
	for _, requirement := range s.Requirements {
		cases = append(cases, requirement.Cases...)
	}
	return cases
}

// runAll returns each case's result, and a line such as "failed, skipped by p.a.b, passed".
func runAll(t target.Target, cases []*Case, planned bool) (results []reports.Case, line string) {
	session := NewSession(t)
	if planned {
		session.Plan(cases)
	}
	var ends []string
	for _, declared := range cases {
		result := runCase(session, declared)
		results = append(results, result)
		ends = append(ends, strings.TrimSuffix(fmt.Sprintf("%s by %s", result.Status, result.BlockedBy), " by "))
	}
	return results, strings.Join(ends, ", ")
}

// statusByPath answers /404 with that status, and so on.
func statusByPath(t *testing.T) target.Target {
	return serving(t, func(w http.ResponseWriter, r *http.Request) {
		var status int
		_, _ = fmt.Sscanf(r.URL.Path, "/%d", &status)
		w.WriteHeader(status)
	})
}

func get(path string) Request { return Request{Method: http.MethodGet, Path: path} }

func TestAFaultInASetUpStepIsReportedOnce(t *testing.T) {
	given := func(c *C) { c.Given("p.a.judge", func() { c.Send(get("/500")).ExpectStatus(http.StatusOK) }) }
	aside := func(c *C) {
		reply := c.Send(get("/500"))
		reply.JudgedBy("p.a.judge", func() { reply.ExpectStatus(http.StatusOK) })
	}
	for name, row := range map[string]struct {
		spec      func(*C)
		judgeGets string
		planned   bool
		want      string
	}{
		"blocked by the judge":         {given, "/500", true, "skipped by p.a.judge, skipped by p.a.judge, failed"},
		"the judge passes":             {given, "/200", true, "failed, skipped by p.a.first, passed"},
		"the judge may never run":      {given, "/500", false, "failed, skipped by p.a.first, failed"},
		"left to the judge":            {aside, "/500", true, "passed, passed, failed"},
		"left to a judge that passes":  {aside, "/200", true, "failed, passed, passed"},
		"the judge sees another fault": {aside, "/404", true, "failed, passed, failed"},
	} {
		s := newProfile(func(s *Suite) {
			s.Must("p.a.first", "", "").Specify(row.spec)
			s.Must("p.a.second", "", "").Specify(row.spec)
			s.Must("p.a.judge", "", "").Specify(func(c *C) {
				c.Given("p.a.judge", func() { c.Send(get(row.judgeGets)).ExpectStatus(http.StatusOK) })
			})
		})
		if _, got := runAll(statusByPath(t), casesOf(s), row.planned); got != row.want {
			t.Errorf("%s: got %q, want %q", name, got, row.want)
		}
	}
}

func TestAFailureThatExcusedOthersStandsThoughItDoesNotRepeat(t *testing.T) {
	paths := []string{"/500", "/200"}
	s := newProfile(func(s *Suite) {
		s.Must("p.a.first", "", "").Specify(func(c *C) {
			if !c.Fails("p.a.judge") {
				c.Skip("the judge passed")
			}
		})
		s.Must("p.a.judge", "", "").Specify(func(c *C) {
			path := paths[0]
			paths = paths[1:]
			c.Send(get(path)).ExpectStatus(http.StatusOK)
		})
	})
	if _, got := runAll(statusByPath(t), casesOf(s), true); got != "passed, failed" {
		t.Error(got)
	}
}

func TestAViolationIsChargedToTheRequirementOnItsShape(t *testing.T) {
	server := serving(t, func(w http.ResponseWriter, _ *http.Request) {
		w.Header().Set("Content-Type", "application/json")
		w.WriteHeader(http.StatusNotFound)
		_, _ = io.WriteString(w, `{"error":{"code":404,"title":"t"}}`)
	})
	declare := func(request Request) []*Case {
		return casesOf(newProfile(func(s *Suite) {
			s.Must("p.a.status", "", "").Specify(func(c *C) { c.Send(request).ExpectStatus(http.StatusNotFound) })
			s.Must("p.a.message", "", "").Specify(func(c *C) { c.Send(request).ExpectText("error.message").NotTo(gomega.BeEmpty()) })
			s.Must("p.a.title", "", "").Specify(func(c *C) { c.Send(request).ExpectText("error.title").To(gomega.Equal("another")) })
			s.Must("p.shape.fault", "", "").JudgesBodies(schemas.V3Fault).Specify(func(c *C) { c.Skip("no sample") })
		}))
	}
	g := gomega.NewWithT(t)

	results, line := runAll(server, declare(ping), true)
	g.Expect(line).To(gomega.Equal("passed, skipped by p.shape.fault, failed, failed"))
	g.Expect(results[3].Violations).To(gomega.ConsistOf("$.error.message: is required (3 replies)"))
	g.Expect(results[3].Exchanges).To(gomega.ConsistOf(gomega.HaveField("Culprit", true)))

	_, line = runAll(server, declare(ping)[:3], true)
	g.Expect(line).To(gomega.Equal("failed, skipped by p.a.status, failed"), "without the requirement on the shape")

	tolerant := ping
	tolerant.ReplyShape.Tolerated = func(*Reply, string) bool { return true }
	_, line = runAll(server, declare(tolerant), true)
	g.Expect(line).To(gomega.Equal("passed, failed, failed, warned"))
}

func TestImpactGoesByWhatWasSeen(t *testing.T) {
	for _, row := range []struct {
		path   string
		wanted int
		want   reports.Impact
	}{
		{"/201", http.StatusUnauthorized, reports.ImpactAccess},
		{"/200/tokens", http.StatusNotFound, reports.ImpactAccess},
		{"/401", http.StatusCreated, reports.ImpactClients},
		{"/500", http.StatusUnauthorized, ""},
		{"/201", http.StatusBadRequest, ""},
	} {
		if got := run(statusByPath(t), func(c *C) { c.Send(get(row.path)).ExpectStatus(row.wanted) }); got.Impact != row.want {
			t.Errorf("%s for %d: got %q, want %q", row.path, row.wanted, got.Impact, row.want)
		}
	}
}
