// Package specs holds the conformance requirements for the Keystone token APIs, and the Ginkgo specs that check them.
// Register adds them to any Ginkgo suite.
package specs

import (
	"context"
	"slices"
	"sync"

	"github.com/keystone-conformance/keystone-conformance/reports"
	"github.com/keystone-conformance/keystone-conformance/specs/hpv2"
	"github.com/keystone-conformance/keystone-conformance/specs/hpv3"
	"github.com/keystone-conformance/keystone-conformance/specs/internal/check"
	"github.com/keystone-conformance/keystone-conformance/specs/openstackv2"
	"github.com/keystone-conformance/keystone-conformance/specs/openstackv3"
	"github.com/keystone-conformance/keystone-conformance/specs/target"
)

var suite = sync.OnceValue(func() *check.Suite {
	s := check.NewSuite()
	openstackv3.Declare(s)
	openstackv2.Declare(s)
	hpv2.Declare(s)
	hpv3.Declare(s)
	return s
})

func requirementsOf(profiles []reports.Profile) []*check.Requirement {
	return slices.DeleteFunc(slices.Clone(suite().Requirements), func(rule *check.Requirement) bool {
		return len(profiles) > 0 && !slices.Contains(profiles, rule.Profile)
	})
}

// Requirements lists the requirements of the profiles, or of all when none is given.
func Requirements(profiles ...reports.Profile) []reports.Requirement {
	var requirements []reports.Requirement
	for _, rule := range requirementsOf(profiles) {
		requirements = append(requirements, rule.Requirement)
	}
	return requirements
}

// Features lists the optional features that a target may declare.
func Features() []reports.Feature {
	var features []reports.Feature
	for _, rule := range suite().Requirements {
		if rule.Feature != "" {
			features = append(features, rule.Feature)
		}
	}
	slices.Sort(features)
	return slices.Compact(features)
}

// Check is one spec: one case of a requirement.
type Check struct {
	Requirement reports.Requirement
	// Name tells the checks of a requirement apart. It is empty when there is only one.
	Name string

	declared *check.Case
}

// Checks lists the specs of the profiles, or of all when none is given.
func Checks(profiles ...reports.Profile) []Check {
	var checks []Check
	for _, rule := range requirementsOf(profiles) {
		for _, declared := range rule.Cases {
			checks = append(checks, Check{rule.Requirement, declared.Name, declared})
		}
	}
	return checks
}

// Session runs checks against one target, one at a time and in any order. It needs no Ginkgo suite, so a process
// can have many.
type Session struct {
	session *check.Session
}

// NewSession starts a session. It sends no request.
func NewSession(t target.Target) *Session { return &Session{check.NewSession(t)} }

// Plan promises that the checks will all be run, best in the order that Checks lists them. Each fault is then charged
// to the requirement that judges it, and the checks that wait for tokens to expire wait together. Without a plan, a
// fault fails the first check that meets it.
func (s *Session) Plan(checks []Check) {
	cases := make([]*check.Case, len(checks))
	for i, c := range checks {
		cases[i] = c.declared
	}
	s.session.Plan(cases)
}

// Run carries out a check.
func (s *Session) Run(ctx context.Context, c Check) (result reports.Case) {
	s.session.Run(ctx, c.declared, func(ended reports.Case) { result = ended })
	return result
}
