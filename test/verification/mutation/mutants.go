package mutation

import (
	"strings"
	"testing"

	"github.com/keystone-conformance/keystone-conformance/reports"
	"github.com/keystone-conformance/keystone-conformance/specs"
)

// Mutants collects the purpose-built broken servers of one profile.
type Mutants struct {
	// Behind, if set, stands between every bug and the fake, whatever the bug is confined to.
	Behind Bug

	groups []*MutantGroup
}

// MutantGroup is a bug, or the same bug once in each of several conditions.
type MutantGroup struct {
	breaks  reports.RequirementID
	mutants []mutant
}

type mutant struct {
	name string
	bug  Bug
}

// Add declares a bug that a requirement must catch. The name says what the server does wrong.
func (m *Mutants) Add(breaks reports.RequirementID, name string, bug Bug) *MutantGroup {
	group := &MutantGroup{breaks, []mutant{{name, bug}}}
	m.groups = append(m.groups, group)
	return group
}

// And adds another bug to the group, so that OncePer narrows both.
func (f *MutantGroup) And(name string, bug Bug) *MutantGroup {
	f.mutants = append(f.mutants, mutant{name, bug})
	return f
}

// OncePer replaces each mutant of the group with one per condition, confined to that condition.
func (f *MutantGroup) OncePer(conditions ...Condition) *MutantGroup {
	var narrow []mutant
	for _, wide := range f.mutants {
		for _, condition := range conditions {
			narrow = append(narrow, mutant{wide.name + " [" + condition.Name + "]", wide.bug.Only(condition)})
		}
	}
	f.mutants = narrow
	return f
}

// ExpectCaught fails the test unless every mutant is caught by the very requirement that it names, and every check of the
// profile is the only one of its requirement to catch some mutant, which shows that the case earns its place.
func (m *Mutants) ExpectCaught(t *testing.T, profile reports.Profile) {
	t.Helper()
	checks := map[reports.RequirementID][]specs.Check{}
	for _, check := range specs.Checks(profile) {
		checks[check.Requirement.ID] = append(checks[check.Requirement.ID], check)
	}
	byRequirement := map[reports.RequirementID][]mutant{}
	for _, group := range m.groups {
		if checks[group.breaks] == nil {
			t.Errorf("the mutant %q names %s, which is not a requirement of %s", group.mutants[0].name, group.breaks, profile)
		}
		for _, each := range group.mutants {
			byRequirement[group.breaks] = append(byRequirement[group.breaks], mutant{each.name, Chain(each.bug, m.Behind)})
		}
	}
	var total Tally
	for _, requirement := range specs.Requirements(profile) {
		t.Run(string(requirement.ID), func(t *testing.T) {
			tally := expectRequirementCatches(t, checks[requirement.ID], byRequirement[requirement.ID])
			tally.print(string(requirement.ID))
			total.add(tally)
		})
	}
	total.print(string(profile) + ": written mutants")
}

func expectRequirementCatches(t *testing.T, checks []specs.Check, mutants []mutant) Tally {
	t.Helper()
	tally := Tally{Checks: len(checks), Mutants: len(mutants)}
	if len(mutants) == 0 {
		t.Fatal("no mutant breaks this requirement")
	}
	inBubble(t, func(t *testing.T) {
		for _, check := range checks {
			requirePass(t, check, runAlone(t, check, nil))
		}
		alone, bugs := map[string]bool{}, map[string]bool{}
		for _, mutant := range mutants {
			bug, _, _ := strings.Cut(mutant.name, " [")
			bugs[bug] = true
			catchers, failed := findCatchers(t, checks, mutant.bug, alone)
			if len(catchers) == 0 {
				t.Errorf("survived: a server that %s", mutant.name)
				continue
			}
			tally.Bugs, tally.Caught = len(bugs), tally.Caught+1
			if !failed {
				tally.Warned++
			}
			alone[catchers[0].Name] = alone[catchers[0].Name] || len(catchers) == 1
		}
		for _, check := range checks {
			if !alone[check.Name] {
				t.Errorf("no mutant is caught by the case [%s] alone", check.Name)
			}
		}
	})
	return tally
}

// findCatchers returns checks that catch a bug, and whether one of them fails rather than warns. More catchers tell
// nothing new once there are two, or the first is known to catch some mutant alone.
func findCatchers(t *testing.T, checks []specs.Check, bug Bug, alone map[string]bool) (catchers []specs.Check, failed bool) {
	t.Helper()
	for _, check := range checks {
		if len(catchers) > 1 || len(catchers) == 1 && alone[catchers[0].Name] {
			break
		}
		if result := runAlone(t, check, bug); caught(result) {
			catchers, failed = append(catchers, check), failed || result.Status == reports.Failed
		}
	}
	return catchers, failed
}
