package run

import (
	"context"
	"errors"
	"io"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/onsi/ginkgo/v2"
	"github.com/onsi/ginkgo/v2/formatter"
	"github.com/onsi/ginkgo/v2/types"

	"github.com/keystone-conformance/keystone-conformance/reports"
	"github.com/keystone-conformance/keystone-conformance/specs"
)

// runSpecs has Ginkgo run the selected specs, and returns a result for each selected requirement, reached or not.
func runSpecs(
	ctx context.Context, subjects []subject, selects func(reports.Requirement) bool, console *reports.Console,
) ([]reports.Result, error) {
	var (
		mu    sync.Mutex // Ginkgo may abandon a spec that is still running
		cases = map[reports.RequirementID][]reports.Case{}
	)
	report := func(requirement reports.Requirement, result reports.Case) {
		mu.Lock()
		defer mu.Unlock()
		if ctx.Err() == nil { // what an interrupt cut short says nothing about the server
			cases[requirement.ID] = append(cases[requirement.ID], result)
			console.Progress(requirement, result)
		}
	}
	// Within one container, Ginkgo shuffles nothing.
	ginkgo.Describe("Keystone token APIs", cancelledOnlyBy(ctx), func() {
		ginkgo.BeforeEach(func() {
			if ctx.Err() != nil {
				ginkgo.Skip("interrupted") // by a signal that Ginkgo does not watch, or did not yet
			}
		})
		for _, s := range subjects {
			specs.Register(&s.target, specs.Options{Profiles: s.profiles, Select: selects, Report: report})
		}
	})
	var interrupted atomic.Bool
	ginkgo.ReportAfterSuite("interrupts", func(suite ginkgo.Report) {
		interrupted.Store(len(suite.SpecialSuiteFailureReasons) > 0) // no other such reason can arise here
	})
	formatter.ColorableStdOut = io.Discard // Ginkgo's own reporter cannot be replaced
	suite, reporter := ginkgo.GinkgoConfiguration()
	suite.Timeout = 0 // requests and waits have limits of their own
	ginkgo.RunSpecs(ignoreFailure{}, "keystone-conformance", suite, reporter)

	mu.Lock()
	defer mu.Unlock()
	results, err := collect(subjects, selects, cases)
	if interrupted.Load() { // ctx may not know yet
		err = errInterrupted
	}
	return results, err
}

// cancelledOnlyBy ties each spec to the run's context instead of Ginkgo's. Ginkgo watches for signals too, and if it
// were first to cut a spec short, the run would take that for the server's fault.
func cancelledOnlyBy(run context.Context) types.AroundNodeDecorator {
	return ginkgo.AroundNode(func(spec context.Context, body func(context.Context)) {
		spec, cancel := context.WithCancel(context.WithoutCancel(spec))
		defer cancel()
		defer context.AfterFunc(run, cancel)()
		body(spec)
	})
}

// ignoreFailure stands in for a testing.T. The verdict comes from the results, not from Ginkgo.
type ignoreFailure struct{}

func (ignoreFailure) Fail() {}

func collect(
	subjects []subject, selects func(reports.Requirement) bool, reported map[reports.RequirementID][]reports.Case,
) (results []reports.Result, err error) {
	for _, s := range subjects {
		cases := map[reports.RequirementID][]reports.Case{}
		for _, check := range specs.Checks(s.profiles...) {
			id := check.Requirement.ID
			result := reports.Case{Name: check.Name, Status: reports.Skipped, Reason: reports.NotReached}
			if i := slices.IndexFunc(reported[id], func(c reports.Case) bool { return c.Name == check.Name }); i >= 0 {
				result, reported[id] = reported[id][i], slices.Concat(reported[id][:i], reported[id][i+1:])
			} else if selects(check.Requirement) {
				err = errors.New("the run ended before every check had a result")
			}
			cases[id] = append(cases[id], result)
		}
		for _, requirement := range specs.Requirements(s.profiles...) {
			if selects(requirement) {
				results = append(results, reports.NewResult(requirement, cases[requirement.ID]))
			}
		}
	}
	return results, err
}
