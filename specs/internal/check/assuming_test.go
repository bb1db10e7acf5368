package check

import (
	"net/http"
	"testing"
)

func TestAControlRunsAfterAFailureAndMayBlockIt(t *testing.T) {
	for name, row := range map[string]struct {
		specGets, controlGets, judgeGets string
		want                             string
		exchanges                        int
	}{
		"the case passes":    {"/200", "/500", "/500", "passed, failed", 1},
		"the control passes": {"/404", "/200", "/500", "failed, failed", 1},
		"the judge passes":   {"/404", "/500", "/200", "failed, passed", 1},
		"all three fail":     {"/404", "/500", "/500", "skipped by p.a.judge, failed", 2},
	} {
		s := newProfile(func(s *Suite) {
			s.Must("p.a.first", "", "").Specify(func(c *C) {
				c.Send(get(row.specGets)).Assuming(func(c *C) {
					c.Given("p.a.judge", func() { c.Send(get(row.controlGets)).ExpectStatus(http.StatusOK) })
				}).ExpectStatus(http.StatusOK)
			})
			s.Must("p.a.judge", "", "").Specify(func(c *C) { c.Send(get(row.judgeGets)).ExpectStatus(http.StatusOK) })
		})
		results, got := runAll(statusByPath(t), casesOf(s), true)
		if got != row.want || len(results[0].Exchanges) != row.exchanges {
			t.Errorf("%s: got %q with %d exchanges, want %q with %d", name, got, len(results[0].Exchanges), row.want, row.exchanges)
		}
	}
}
