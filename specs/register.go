package specs

import (
	"fmt"
	"strings"
	"sync"

	"github.com/onsi/ginkgo/v2"

	"github.com/keystone-conformance/keystone-conformance/reports"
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

// Register adds a spec for each check to the Ginkgo tree, labelled with its profile, level and requirement id.
// The target is read when the first of them runs, so a BeforeSuite may fill it in. A warning passes, with a report
// entry, and an unsupported feature is a skip.
//
// The specs move the target's clock and disable its users, so give each parallel process a target of its own.
// The result is always true, for use in a top-level var declaration.
func Register(t *target.Target, options Options) bool {
	session := sync.OnceValue(func() *Session { return NewSession(*t) })
	for _, c := range Checks(options.Profiles...) {
		requirement := c.Requirement
		if options.Select != nil && !options.Select(requirement) {
			continue
		}
		labels := ginkgo.Label(string(requirement.Profile), string(requirement.Level), string(requirement.ID))
		ginkgo.It(c.title(), labels, func(ctx ginkgo.SpecContext) {
			result := session().Run(ctx, c)
			if options.Report != nil {
				options.Report(requirement, result)
			}
			conclude(requirement, result)
		})
	}
	return true
}

func (c Check) title() string {
	if c.Name == "" {
		return fmt.Sprintf("%s: %s", c.Requirement.ID, c.Requirement.Text)
	}
	return fmt.Sprintf("%s [%s]: %s", c.Requirement.ID, c.Name, c.Requirement.Text)
}

func conclude(requirement reports.Requirement, result reports.Case) {
	switch result.Status {
	case reports.Passed:
	case reports.Warned:
		ginkgo.AddReportEntry("warning", explain(requirement, result))
	case reports.Skipped, reports.Unsupported:
		ginkgo.Skip(string(result.Status) + ": " + result.Reason)
	default:
		ginkgo.Fail(explain(requirement, result))
	}
}

// explain quotes what came from the server, so that it cannot drive the terminal.
func explain(requirement reports.Requirement, result reports.Case) string {
	var text strings.Builder
	fmt.Fprintf(&text, "%s %s\n(%s)\n%q\n", requirement.Level, requirement.Text, requirement.Citation, result.Reason)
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
