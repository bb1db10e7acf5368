package mutation

import (
	"slices"
	"testing"

	"github.com/keystone-conformance/keystone-conformance/reports"
	"github.com/keystone-conformance/keystone-conformance/specs"
)

// Mutants collects the purpose-built broken servers of one profile.
type Mutants struct {
	families []*MutantGroup
}

// MutantGroup is a bug, or the same bug once in each of several corners.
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
	family := &MutantGroup{breaks, []mutant{{name, bug}}}
	m.families = append(m.families, family)
	return family
}

// OncePer replaces each mutant of the family with one per corner, confined to that corner.
func (f *MutantGroup) OncePer(corners ...Corner) *MutantGroup {
	var narrow []mutant
	for _, wide := range f.mutants {
		for _, corner := range corners {
			narrow = append(narrow, mutant{wide.name + " [" + corner.Name + "]", wide.bug.Only(corner)})
		}
	}
	f.mutants = narrow
	return f
}

// ExpectCaught fails the test unless every mutant is caught by the very requirement that it names, and every check of the
// profile is the only one of its requirement to catch some mutant, which shows that the cell earns its place.
func (m *Mutants) ExpectCaught(t *testing.T, profile reports.Profile) {
	t.Helper()
	checks := map[reports.RequirementID][]specs.Check{}
	for _, check := range specs.Checks(profile) {
		checks[check.Requirement.ID] = append(checks[check.Requirement.ID], check)
	}
	byRequirement := map[reports.RequirementID][]mutant{}
	for _, family := range m.families {
		if checks[family.breaks] == nil {
			t.Errorf("the mutant %q names %s, which is not a requirement of %s", family.mutants[0].name, family.breaks, profile)
		}
		byRequirement[family.breaks] = append(byRequirement[family.breaks], family.mutants...)
	}
	var total Tally
	for _, requirement := range specs.Requirements(profile) {
		t.Run(string(requirement.ID), func(t *testing.T) {
			tally := proveRequirement(t, checks[requirement.ID], byRequirement[requirement.ID])
			tally.print(string(requirement.ID))
			total.add(tally)
		})
	}
	total.print(string(profile) + ": written mutants")
}

func proveRequirement(t *testing.T, checks []specs.Check, mutants []mutant) Tally {
	t.Helper()
	tally := Tally{Checks: len(checks), Mutants: len(mutants)}
	if len(mutants) == 0 {
		t.Fatal("no mutant breaks this requirement")
	}
	inBubble(t, func(t *testing.T) {
		for _, check := range checks {
			requirePass(t, check, try(t, check, nil))
		}
		alone := map[string]bool{}
		for _, mutant := range mutants {
			catchers := slices.DeleteFunc(slices.Clone(checks), func(check specs.Check) bool {
				return !caught(try(t, check, mutant.bug))
			})
			if len(catchers) == 0 {
				t.Errorf("survived: a server that %s", mutant.name)
				continue
			}
			tally.Caught++
			alone[catchers[0].Name] = alone[catchers[0].Name] || len(catchers) == 1
		}
		for _, check := range checks {
			if !alone[check.Name] {
				t.Errorf("no mutant is caught by the cell [%s] alone", check.Name)
			}
		}
	})
	return tally
}
