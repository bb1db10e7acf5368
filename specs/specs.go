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

var rules = sync.OnceValue(func() []*check.Rule {
	var book check.Book
	openstackv3.Declare(&book)
	openstackv2.Declare(&book)
	hpv2.Declare(&book)
	hpv3.Declare(&book)
	return book.Rules
})

func rulesOf(profiles []reports.Profile) []*check.Rule {
	return slices.DeleteFunc(slices.Clone(rules()), func(rule *check.Rule) bool {
		return len(profiles) > 0 && !slices.Contains(profiles, rule.Profile)
	})
}

// Requirements lists the requirements of the profiles, or of all when none is given.
func Requirements(profiles ...reports.Profile) []reports.Requirement {
	var requirements []reports.Requirement
	for _, rule := range rulesOf(profiles) {
		requirements = append(requirements, rule.Requirement)
	}
	return requirements
}

// Features lists the optional features that a target may declare.
func Features() []reports.Feature {
	var features []reports.Feature
	for _, rule := range rules() {
		if rule.Feature != "" {
			features = append(features, rule.Feature)
		}
	}
	slices.Sort(features)
	return slices.Compact(features)
}

// Check is one spec: a requirement in one cell of its table.
type Check struct {
	Requirement reports.Requirement
	// Name tells the checks of a requirement apart. It is empty when there is only one.
	Name string

	rule *check.Rule
	cell check.Cell
}

// Checks lists the specs of the profiles, or of all when none is given.
func Checks(profiles ...reports.Profile) []Check {
	var checks []Check
	for _, rule := range rulesOf(profiles) {
		for _, cell := range rule.Cells {
			checks = append(checks, Check{rule.Requirement, cell.Name, rule, cell})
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

// Run carries out a check.
func (s *Session) Run(ctx context.Context, c Check) reports.Case {
	return s.session.Run(ctx, c.rule, c.cell)
}
