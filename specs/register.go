package specs

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"
	"sync"

	"github.com/onsi/ginkgo/v2"

	"github.com/keystone-conformance/keystone-conformance/reports"
	"github.com/keystone-conformance/keystone-conformance/specs/internal/check"
	"github.com/keystone-conformance/keystone-conformance/specs/target"
)

// Options chooses the specs to register and hears their results.
type Options struct {
	// Profiles limits the specs to these. Empty means all.
	Profiles []reports.Profile
	// Select, if set, limits the specs to the requirements that it approves.
	Select func(reports.Requirement) bool
	// Report, if set, is given each result with its evidence. Ginkgo itself knows no warning or unsupported state.
	Report func(reports.Requirement, reports.Case)
}

// Register adds the specs to the Ginkgo tree: a container for each profile, operation and requirement, and a spec for
// each case. They are labelled with their profile, operation, level, feature and requirement id, and each is located
// where it is declared. The target is read when the first of them runs, so a BeforeSuite may fill it in. A warning
// passes, with a report entry, and an unsupported feature is a skip.
//
// The specs move the target's clock and disable its users, so give each parallel process a target of its own.
// The result is always true, for use in a top-level var declaration.
func Register(t *target.Target, options Options) bool {
	selected := slices.DeleteFunc(requirementsOf(options.Profiles), func(r *check.Requirement) bool {
		return options.Select != nil && !options.Select(r.Requirement)
	})
	session := sync.OnceValue(func() *check.Session {
		session := check.NewSession(*t)
		if runsEverySpec() {
			for _, requirement := range selected {
				session.Plan(requirement.Cases)
			}
		}
		return session
	})
	run := func(ctx context.Context, declared *check.Case) {
		requirement := declared.Requirement.Requirement
		session().Run(ctx, declared, func(result reports.Case) {
			if options.Report != nil {
				options.Report(requirement, result)
			}
			conclude(requirement, result)
		})
	}
	for _, profile := range splitBy(selected, func(r *check.Requirement) *check.Container { return r.InProfile }) {
		container := profile[0].InProfile
		ginkgo.Describe(container.Text, container.Location, ginkgo.Label(string(profile[0].Profile)), func() {
			for _, operation := range splitBy(profile, func(r *check.Requirement) *check.Container { return r.InOperation }) {
				describeOperation(operation, run)
			}
		})
	}
	return true
}

// runsEverySpec reports whether this process will run all the specs that were registered.
func runsEverySpec() bool {
	config, _ := ginkgo.GinkgoConfiguration()
	filters := slices.Concat(config.FocusStrings, config.SkipStrings, config.FocusFiles, config.SkipFiles)
	return len(filters) == 0 && config.LabelFilter == "" && config.ParallelTotal <= 1
}

func describeOperation(requirements []*check.Requirement, run func(context.Context, *check.Case)) {
	operation, container := requirements[0].Operation, requirements[0].InOperation
	ginkgo.Describe(operation+": "+container.Text, container.Location, ginkgo.Label(operation), func() {
		for _, requirement := range requirements {
			describeRequirement(requirement, run)
		}
	})
}

func describeRequirement(requirement *check.Requirement, run func(context.Context, *check.Case)) {
	labels := ginkgo.Label(string(requirement.Level), string(requirement.ID))
	if requirement.Feature != "" {
		labels = append(labels, string(requirement.Feature))
	}
	ginkgo.Describe(fmt.Sprintf("%s: %s", requirement.ID, requirement.Text), requirement.Location, labels, func() {
		for _, declared := range requirement.Cases {
			ginkgo.It(cmp.Or(declared.Name, "holds"), declared.Location, func(ctx ginkgo.SpecContext) { run(ctx, declared) })
		}
	})
}

// splitBy cuts the requirements into runs that lie in the same container.
func splitBy(requirements []*check.Requirement, container func(*check.Requirement) *check.Container) (runs [][]*check.Requirement) {
	for i, requirement := range requirements {
		if i == 0 || container(requirement) != container(requirements[i-1]) {
			runs = append(runs, nil)
		}
		runs[len(runs)-1] = append(runs[len(runs)-1], requirement)
	}
	return runs
}

func conclude(requirement reports.Requirement, result reports.Case) {
	switch result.Status {
	case reports.Passed:
	case reports.Warned:
		ginkgo.AddReportEntry("warning", explain(requirement, result))
	case reports.Skipped, reports.Unsupported:
		ginkgo.Skip(string(result.Status) + ": " + result.Reason)
	default:
		ginkgo.Fail(explain(requirement, result), check.SpecFrame())
	}
}

// explain quotes what came from the server, so that it cannot drive the terminal.
func explain(requirement reports.Requirement, result reports.Case) string {
	var text strings.Builder
	fmt.Fprintf(&text, "%s %s\n(%s; %s:%d)\n%q\n",
		requirement.Level, requirement.Text, requirement.Citation, requirement.File, requirement.Line, result.Reason)
	for _, violation := range result.Violations {
		fmt.Fprintf(&text, "  %q\n", violation)
	}
	for _, exchange := range result.Exchanges {
		if exchange.Culprit && exchange.Response != nil {
			request, response := exchange.Request, exchange.Response
			fmt.Fprintf(&text, "> %s %q %q\n< %d %q\n", request.Method, request.URL, request.Body, response.Status, response.Body)
		}
	}
	return text.String()
}
